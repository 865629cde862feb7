title: Tables that end on a condition
exercises:
  - id: calls
    kind: model
    text: Calls reach a switchboard at a rate of 3 an hour. Count those of the first two hours.
    row: Call
    inputs: {gap: exponential(rate=3)}
    columns: {time: prev(time) + gap}
    start: {time: 0}
    until: time > 2
    totals: {calls: count(time <= 2)}
  - id: ruin
    kind: model
    text: A player with 3 chips bets one at a time, and stops with none or with 6.
    row: Bet
    inputs: {gain: {values: -1 1, probabilities: 55 45}}
    columns: {chips: prev(chips) + gain}
    start: {chips: 3}
    until: chips = 0 or chips = 6
    totals: {bets: n}
  - id: first-shortage
    kind: inventory
    stock: 9
    demand: {values: 1 2 3 4}
    lead_time: {values: 1 2, probabilities: 0.6 0.4}
    policy: {reorder_at: 4, quantity: 6}
    until: short > 0
    n: 15
  - id: morning
    kind: queue
    gaps: {values: 2 4 6 8}
    service: {values: 3 5 7}
    until: end >= 30
