title: Monte Carlo estimates
exercises:
  - id: cosine
    kind: integral
    f: 1 + cos(πx)
    from: 0
    to: 1
    n: 4
    random: {uniforms: 0.419 0.109 0.732 0.893}
  - id: bell
    kind: integral
    f: e^(-x^2)
    from: 0
    to: 2
    n: 6
    confidence: 0.95
  - id: pi
    kind: darts
    n: 10
    random: {digits: 2}
  - id: counted
    kind: darts
    n: 1000
    hits: 753
    confidence: 0.95
  - id: area
    kind: darts
    region: y <= x^2
    x: {from: 0, to: 2}
    y: {from: 0, to: 4}
    n: 8
    random: {digits: 2}
  - id: how-many
    kind: runs
    pilot: 4 7 5 9 6 5
    target_variance: 0.03
  - id: own-pilot
    kind: runs
    pilot:
      distribution: {values: 2 4 6 8, probabilities: 0.2 0.3 0.4 0.1}
    n: 6
    half_width: 0.25
