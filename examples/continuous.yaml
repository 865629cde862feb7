title: Named continuous distributions
exercises:
  - id: uniform
    kind: sample
    distribution: {name: uniform, low: 4, high: 7}
    n: 3
    random: {numbers: 235 789 178}
  - id: exponential
    kind: sample
    distribution: {name: exponential, mean: 2}
    n: 2
    random: {numbers: 54 09}
  - id: by-ln-u
    kind: sample
    distribution: {name: exponential, rate: 0.5}
    conventions: {log: u}
    n: 4
  - id: unit-exponential
    kind: sample
    distribution: {name: exponential, rate: 1}
    n: 1
    random: {uniforms: 0.1}
  - id: triangular
    kind: sample
    distribution: {name: triangular, low: 0, mode: 1, high: 4}
    n: 4
  - id: weibull
    kind: sample
    distribution: {name: weibull, shape: 3, scale: 5, shift: 5.5}
    n: 3
  - id: gamma
    kind: sample
    distribution: {name: erlang, k: 3, rate: 2}
    method: product
    n: 2
    random: {digits: 2}
  - id: stages
    kind: sample
    distribution: {name: erlang, k: 2, rate: 0.5}
    method: sum
    n: 3
  - id: normal-table
    kind: sample
    distribution: {name: normal, mean: 1, variance: 4}
    conventions: {z: up}
    n: 1
    random: {numbers: 72}
  - id: normal
    kind: sample
    distribution: {name: normal, mean: 50, sd: 10}
    n: 5
    confidence: 95%
  - id: box-muller
    kind: sample
    distribution: {name: normal, mean: 0, sd: 1}
    method: box-muller
    n: 4
  - id: twelve
    kind: sample
    distribution: {name: normal, mean: 1, sd: 2}
    method: twelve-uniforms
    n: 2
    random: {digits: 2}
  - id: mixture
    kind: sample
    distribution:
      mixture:
        - {name: exponential, mean: 1.5}
        - {name: uniform, low: 2, high: 6}
      weights: 0.7 0.3
    n: 4
