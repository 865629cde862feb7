title: Testing random numbers
exercises:
  - id: even
    kind: test
    test: chi-square
    bins: 5
    n: 40
  - id: ks
    kind: test
    test: ks
    n: 6
    random: {digits: 2}
  - id: up-down
    kind: test
    test: runs-up-down
    n: 14
    random:
      generator: {name: lcg, multiplier: 21, increment: 7, modulus: 100}
  - id: above-below
    kind: test
    test: runs-above-below
    n: 14
    random: {digits: 2}
  - {id: lagged, kind: test, test: autocorrelation, n: 20, first: 2, lag: 3}
  - {id: gaps, kind: test, test: gap, n: 40, between: {from: 0, to: 0.5}}
  - {id: digit-gaps, kind: test, test: gap, n: 40}
  - {id: poker, kind: test, test: poker, n: 30}
  - {id: peas, kind: test, test: chi-square, counts: 88 35 27 10, probabilities: 9/16 3/16 3/16 1/16}
  - {id: from-signs, kind: test, test: runs-above-below, signs: "++-+---++-+--+++-+--"}
