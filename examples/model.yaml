title: Models of your own
exercises:
  - id: newspapers
    kind: model
    text: A seller buys 70 papers a day at 0.33 and sells them at 0.50. Those left fetch 0.05 as scrap.
    n: 8
    row: Day
    inputs:
      news:
        distribution: {values: good fair poor, probabilities: 0.35 0.45 0.2}
      demand:
        depends_on: news
        distributions:
          good: {values: 60 70 80 90, probabilities: 0.2 0.25 0.35 0.2}
          fair: {values: 50 60 70 80, probabilities: 0.25 0.45 0.2 0.1}
          poor: {values: 40 50 60, probabilities: 0.5 0.3 0.2}
    columns:
      sold: min(demand, 70)
      profit: 0.50*sold + 0.05*(70 - sold) - 0.33*70
    totals: {total_profit: sum(profit), share_sold_out: mean(sold = 70)}
  - id: product
    kind: model
    text: Demand, margin and the cost of the launch are all uncertain.
    n: 6
    row: Trial
    inputs:
      demand:
        distribution: {values: 20000 30000 40000, probabilities: 0.3 0.5 0.2}
      margin:
        distribution: {values: 3 5 7 9, probabilities: 0.1 0.3 0.4 0.2}
      launch:
        distribution: {values: 100000 150000, probabilities: 0.6 0.4}
    columns: {profit: demand*margin - launch}
    totals: {mean_profit: mean(profit), losses: count(profit < 0)}
  - id: backlog
    kind: model
    text: Requests that a help desk cannot finish wait for the next day.
    n: 7
    row: Day
    inputs:
      requests:
        distribution: {values: 2 3 4 5 6, probabilities: 0.1 0.2 0.3 0.25 0.15}
      capacity:
        distribution: {values: 3 4 5, probabilities: 0.5 0.3 0.2}
    columns:
      waiting: max(0, prev(waiting) + requests - capacity)
    start: {waiting: 0}
    totals: {mean_waiting: mean(waiting)}
