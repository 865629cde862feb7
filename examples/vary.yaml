title: A different question for everyone
instructions: |
  Work **by hand**, and show:

  - the random numbers that you read,
  - each value, as $x = F^{-1}(u)$.
exercises:
  - id: calls
    kind: sample
    vary:
      m: {from: 2, to: 6, step: 0.5}
      place: [a bank, a clinic, a garage]
    text: The time between calls to {place} is {m} minutes on average.
    distribution: {name: exponential, mean: m}
    n: 4
    model_row: yes
  - id: power
    kind: sample
    vary: {k: 2 3 4}
    distribution:
      pdf: [{formula: k x^(k - 1), from: 0, to: 1}]
    n: 3
  - id: table
    kind: sample
    vary:
      p: {probabilities: 4, step: 0.05}
    distribution: {values: 1 2 3 4, probabilities: p}
    n: 6
    random: {digits: 2}
