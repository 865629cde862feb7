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
