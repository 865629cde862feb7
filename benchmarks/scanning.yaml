# Groups, random numbers, whole numbers, decimals and signs: about 50 boxes a page.
title: Scanning
exercises:
  - {id: a, kind: sample, n: 10, distribution: {values: 0 1 2 3 4 5, probabilities: 0.10 0.30 0.25 0.15 0.14 0.06}}
  - {id: b, kind: sample, n: 8, distribution: exponential(mean=4)}
  - id: c
    kind: queue
    n: 7
    gaps: {values: 1 3 6 8}
    service: {values: 2 4 7 9}
    ask: [gap, arrival, start, service, end, wait, mean_wait]
  - {id: d, kind: sample, n: 5, distribution: {values: -3 0.5 9 17}, ask: [x, mean]}
