# These can be worked by hand, but are meant for `grader simulate`.
title: Long runs
exercises:
  - id: two-normals
    kind: model
    text: The sum of two independent standard normal variables should be normal with variance 2.
    n: 4
    inputs:
      z1: {distribution: {name: normal, mean: 0, sd: 1}}
      z2: {distribution: {name: normal, mean: 0, sd: 1}}
    columns: {total: z1 + z2}
  - id: uniforms
    kind: model
    text: How many of the numbers reach 0.6, and what do the $e^{-U}$ add up to? Try it with 1,000 numbers.
    n: 5
    inputs:
      U: {distribution: {name: uniform, low: 0, high: 1}}
    columns: {decay: exp(-U)}
    totals: {count_high: count(U >= 0.6), sum_decay: sum(decay)}
  - id: three-variables
    kind: model
    text: A function of independent variables whose distribution is hard to derive.
    n: 4
    inputs:
      a: {distribution: {name: exponential, mean: 1}}
      b: {distribution: {name: uniform, low: 1, high: 3}}
      c: {distribution: {values: 1 2, probabilities: 0.5 0.5}}
    columns: {g: a*b/(b + c)}
    totals: {mean_g: mean(g)}
  - id: binomial
    kind: sample
    text: Replicate this 15 times to see how the mean and the share vary.
    distribution: {name: binomial, n: 100, p: 0.75}
    n: 30
    condition: x >= 75
    ask: [x, mean, share]
  - id: exponential
    kind: sample
    distribution: {name: exponential, rate: 1}
    n: 50
