title: Stored quiz
exercises:
  - id: sales
    kind: sample
    distribution: {values: 0 1 2 3 4 5, probabilities: 0.10 0.30 0.25 0.15 0.14 0.06}
    n: 4
    random: {table: table.txt}
    ask: [numbers, x, mean]
  - id: calls
    kind: sample
    vary: {m: 2 4 5}
    distribution: {name: exponential, mean: m}
    n: 3
    ask: [x]
  - id: lcg
    kind: generator
    generator: {name: lcg, multiplier: 21, increment: 37, modulus: 256}
    n: 3
    ask: [x]
    points: 6
