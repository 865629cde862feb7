title: Bernoulli, binomial, geometric and Poisson
exercises:
  - id: bernoulli
    kind: sample
    distribution: {name: bernoulli, p: 0.3}
    n: 8
  - id: bernoulli-low
    kind: sample
    distribution: {name: bernoulli, p: 0.3}
    conventions: {bernoulli: low}
    n: 8
  - id: by-trials
    kind: sample
    distribution: {name: binomial, n: 5, p: 0.4}
    method: bernoulli-sum
    n: 1
    random: {numbers: 775 130 382 086 895}
  - id: by-cdf
    kind: sample
    distribution: {name: binomial, n: 5, p: 0.4}
    n: 4
    random: {numbers: 775 130 382 683}
  - id: ten-trials
    kind: sample
    distribution: {name: binomial, n: 10, p: 0.25}
    n: 5
  - id: geometric
    kind: sample
    distribution: {name: geometric, p: 0.3}
    n: 5
  - id: poisson
    kind: sample
    distribution: {name: poisson, mean: 2}
    n: 6
  - id: poisson-product
    kind: sample
    distribution: {name: poisson, mean: 2}
    method: product
    n: 4
