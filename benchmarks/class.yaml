# Every kind, for the simulated class. pupils/exercises.py works these exercises by itself.
title: Simulated class
exercises:
  - {id: read, kind: read, n: 6}
  - id: sales
    kind: sample
    distribution: &sales {values: 0 1 2 3 4 5, probabilities: 0.10 0.30 0.25 0.15 0.14 0.06}
    n: 8
    ask: groups numbers x mean variance
  - {id: values, kind: sample, distribution: *sales, n: 10, ask: x mean}
  - {id: repairs, kind: sample, distribution: {name: exponential, mean: 4}, n: 5, ask: x mean}
  - id: triangle
    kind: sample
    distribution:
      pdf: [{formula: x - 1, from: 1, to: 2}, {formula: 3 - x, from: 2, to: 3}]
    n: 5
    ask: x mean
  - {id: normal, kind: sample, distribution: {name: normal, mean: 10, variance: 9}, n: 4, ask: x mean}
  - {id: pairs, kind: sample, distribution: {name: normal, mean: 0, sd: 1}, method: box-muller, n: 4, ask: x}
  - {id: calls, kind: sample, distribution: {name: poisson, mean: 2}, n: 6, ask: x}
  - {id: lives, kind: sample, distribution: {name: exponential, mean: 12}, n: 5, ask: x mean}
  - {id: wear, kind: sample, distribution: {name: weibull, shape: 3, scale: 5}, n: 4, ask: x mean}
  - {id: falling, kind: sample, distribution: {pdf: [{formula: (6 - x)/18, from: 0, to: 6}]}, n: 5, ask: x mean}
  - {id: claims, kind: sample, distribution: {pdf: [{formula: 3(1 + x)^(-4), from: 0, to: inf}]}, n: 4, ask: x mean}
  - id: interval
    kind: sample
    distribution: {name: normal, mean: 50, sd: 10}
    n: 5
    ask: z x mean standard_error lower upper
  - {id: tries, kind: sample, distribution: {name: geometric, p: 0.2}, n: 6, ask: x}
  - {id: stages, kind: sample, distribution: {name: erlang, k: 2, rate: 0.3}, method: product, n: 4, ask: x}
  - id: rejection
    kind: sample
    distribution: {pdf: [{formula: 6x(1 - x), from: 0, to: 1}]}
    method: rejection
    n: 4
    ask: x
  - {id: bell, kind: integral, f: x e^(-x^2/3), from: 0.5, to: 3, n: 6, ask: y estimate}
  - {id: lcg, kind: generator, generator: {name: lcg, multiplier: 21, increment: 37, modulus: 256}, n: 6}
  - {id: integral, kind: integral, f: sin x, from: 0, to: 2, n: 5, ask: x y estimate}
  - {id: darts, kind: darts, n: 8, random: {digits: 2}}
  - {id: runs, kind: runs, pilot: {distribution: *sales}, n: 6, target_variance: 0.03, ask: pilot variance runs remaining}
  - {id: select, kind: select, labels: {from: 1, to: 25}, n: 7}
  - id: trials
    kind: trials
    distribution: {values: hit miss, probabilities: 0.7 0.3}
    until: {value: miss, times: 2}
    n: 5
    ask: length mean
  - id: queue
    kind: queue
    n: 8
    gaps: {distribution: {values: 1 2 3 4, probabilities: 0.25 0.40 0.20 0.15}}
    service: {distribution: {values: 1 3 4, probabilities: 0.30 0.45 0.25}}
    ask: gap service arrival start end wait mean_wait
  - id: clinic
    kind: queue
    n: 5
    gaps: {distribution: {name: exponential, mean: 6}}
    service: {distribution: {name: uniform, low: 3, high: 7}}
    ask: gap service arrival start end wait mean_wait
  - id: stock
    kind: inventory
    n: 12
    stock: 8
    policy: {reorder_at: 4, quantity: 8}
    demand: {distribution: {values: 1 2 3 4, probabilities: 0.15 0.35 0.30 0.20}}
    lead_time: {distribution: {values: 1 2, probabilities: 0.55 0.45}}
    ask: demand ending short order total_ending
  - id: backlog
    kind: model
    n: 8
    inputs:
      jobs: {distribution: {values: 2 3 5 6, probabilities: 0.15 0.25 0.35 0.25}}
    columns:
      waiting: max(0, prev(waiting) + jobs - 4)
    start: {waiting: 0}
    totals: {average: mean(waiting)}
    ask: jobs waiting average
  - id: papers
    kind: model
    n: 8
    inputs:
      demand: {distribution: {values: 400 550 700 850 990, probabilities: 0.15 0.20 0.30 0.25 0.10}}
    columns:
      sold: min(demand, 700)
      profit: 4.5 sold - 2100 + 0.25 (700 - sold)
    totals: {average: mean(profit)}
    ask: demand sold profit average
  - id: journey
    kind: model
    n: 5
    inputs:
      minutes: {distribution: {name: uniform, low: 20, high: 50}}
    columns:
      hours: minutes/60
      cost: 18 hours + 7 hours^2 + 2.5
    totals: {total: sum(cost)}
    ask: minutes cost total
  - {id: even, kind: test, test: chi-square, bins: 5, n: 30}
  - {id: ks, kind: test, test: ks, n: 6, random: {digits: 2}, ask: sorted above d_plus d_minus statistic critical}
  - {id: updown, kind: test, test: runs-up-down, n: 12, ask: sign runs statistic critical}
