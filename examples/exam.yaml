title: Midterm examination
course: Example course in simulation
seed: write a long secret of your own here
instructions: You have 60 minutes. Answer all four exercises. A calculator is allowed.
scheme: exam
exercises:
  - id: repairs
    title: Repair times
    kind: sample
    text: A cycle shop wants to know how long its mechanic is kept busy.
    distribution: exponential(mean=12)
    n: 6
    call: {x: Repair time, row: Bicycle}
    units: {x: minutes}
    parts:
      - {text: Derive the formula that turns $u$ into a repair time., ask: inverse, points: 2}
      - {text: Simulate the repair times of six bicycles., ask: numbers x, points: 5}
      - {text: Estimate the mean repair time., ask: mean, points: 1}
      - text: Why is your estimate not 12 minutes, and how could you bring it closer?
        lines: 3
        points: 2
        answer: Six draws are a small sample. Its standard error is $12/\sqrt{n}$, so more draws bring it closer.
  - id: papers
    title: The news stand
    kind: model
    text: >-
      A news stand buys 70 papers a day at \$0.33 each and sells them at \$0.50. Those left over are sold as scrap for
      \$0.05.
    row: Day
    n: 8
    inputs:
      demand: {values: 40 50 60 70 80 90, probabilities: 0.05 0.10 0.20 0.35 0.20 0.10}
    columns:
      sold: min(demand, 70)
      profit: 0.50 sold + 0.05 (70 - sold) - 0.33 * 70
    totals: {mean_profit: mean(profit), sold_out: mean(sold = 70)}
    show_formulas: no
    units: {profit: $}
    call: {sold: Papers sold, sold_out: Share of days sold out}
    parts:
      - {text: "Simulate eight days, and find the profit on each.", ask: demand_numbers demand sold profit}
      - {text: Estimate the mean daily profit and the chance of selling out., ask: mean_profit sold_out}
  - id: bank
    title: At the bank
    kind: queue
    text: A bank opens at nine with one teller.
    task: Follow the first six customers, and find their mean wait and the teller's utilisation.
    gaps: 2 4 1 3 6 2
    service: {values: 2 3 4 6, probabilities: 0.2 0.4 0.3 0.1}
    clock: "9:00"
    units: {wait: min}
    ask: arrival service start end wait mean_wait utilisation
  - id: uniform
    title: Testing a generator
    kind: test
    text: A new generator is on trial.
    test: chi-square
    counts: 14 27 22 19 18
    points: 5
    parts:
      - {text: Work out the statistic., ask: term statistic}
      - {text: "Is there evidence that the numbers are not uniform?", ask: critical reject}
