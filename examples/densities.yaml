title: The inverse transform
exercises:
  - id: two-pieces
    kind: sample
    distribution:
      pdf:
        - {formula: x - 1, from: 1, to: 2}
        - {formula: 3 - x, from: 2, to: 3}
    n: 4
    random: {numbers: 24 94 50 36}
  - id: three-pieces
    kind: sample
    distribution:
      pdf:
        - {formula: -x^3, from: -1, to: 0}
        - {formula: x/2, from: 0, to: 1}
        - {formula: 1/2, from: 1, to: 2}
    n: 4
    random: {digits: 2}
    ask: [cdf, inverse, numbers, x]
  - id: heavy-tail
    kind: sample
    distribution:
      pdf: [{formula: 3(1 + x)^(-4), from: 0, to: inf}]
    n: 3
  - id: weibull
    kind: sample
    text: Give the distribution function and its inverse, then the values.
    distribution:
      pdf: [{formula: 10x^4 e^(-2x^5), from: 0, to: inf}]
    n: 3
    random: {uniforms: 0.7432 0.6545 0.2110}
    ask: [cdf, inverse, x]
  - id: constant
    kind: sample
    distribution:
      pdf: [{formula: cx^2, from: 1, to: 2}]
      constant: c
    n: 3
  - id: claims
    kind: sample
    text: Most policies make no claim, so $F$ jumps at 0.
    distribution:
      cdf: [{formula: 1 - 0.3e^(-x/10000), from: 0, to: inf}]
    n: 5
  - id: rejection
    kind: sample
    distribution:
      pdf: [{formula: 60x^3 (1 - x)^2, from: 0, to: 1}]
    method: rejection
    n: 3
