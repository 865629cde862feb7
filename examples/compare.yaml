title: Policies compared on the same numbers
exercises:
  - id: bakery
    kind: model
    text: A baker makes {q} loaves a day at 2 each, and sells them at 5.
    row: Day
    n: 6
    inputs: {demand: {values: 10 20 30 40, probabilities: 0.2 0.3 0.3 0.2}}
    columns: {sold: "min(demand, q)", profit: 5 sold - 2 q}
    totals: {mean_profit: mean(profit)}
    compare: {q: 20 30}
    best: {max: mean_profit}
  - id: tellers
    kind: queue
    n: 5
    gaps: {values: 1 2 3 4}
    service: {values: 3 5 7, probabilities: 0.3 0.4 0.3}
    compare: {servers: 1 2}
    ask: [gap, arrival, service, start_1, end_1, wait_1, mean_wait_1, start_2, end_2, wait_2, mean_wait_2]
