title: Repeated, conditional and chained draws
exercises:
  - id: claims
    kind: model
    text: Each month brings some claims, and the insurer pays what each has above 100.
    row: Month
    n: 5
    inputs:
      number: {values: 0 1 2 3, probabilities: 0.2 0.4 0.3 0.1}
      size: {values: 50 200 500 1000, probabilities: 0.4 0.3 0.2 0.1, times: number}
    columns: {paid: "sum(max(size - 100, 0))"}
    totals: {mean_paid: mean(paid)}
  - id: visits
    kind: model
    text: A salesperson may find no one at home.
    row: House
    n: 8
    inputs:
      door: {values: opens shut, probabilities: 0.7 0.3}
      order: {values: 0 20 50, probabilities: 0.5 0.3 0.2, when: door = opens}
    columns: {sale: order > 0}
    totals: {takings: sum(order)}
  - id: machine
    kind: model
    text: A broken machine is always mended by the next day.
    row: Day
    n: 10
    inputs:
      state:
        depends_on: prev(state)
        distributions:
          good: {values: good worn broken, probabilities: 0.6 0.3 0.1}
          worn: {values: worn broken, probabilities: 0.6 0.4}
          broken: good
    start: {state: good}
    totals: {days_good: count(state = good)}
  - id: raffle
    kind: model
    text: Three of six tickets are drawn.
    n: 4
    inputs: {ticket: {data: 1 2 5 10 20 50, times: 3, replace: no}}
    columns: {prize: sum(ticket), middle: median(ticket)}
    conventions: {fractions: reject}
    random: {digits: 1}
