# Five discrete exercises of ten draws each.
title: Speed
exercises:
  - {id: a, kind: sample, n: 10, distribution: {values: 0 1 2 3 4 5, probabilities: 0.10 0.30 0.25 0.15 0.14 0.06}}
  - {id: b, kind: sample, n: 10, distribution: {values: 0 15 25 35 45 50, probabilities: 0.01 0.15 0.2 0.5 0.12 0.02}}
  - {id: c, kind: sample, n: 10, distribution: {values: 0 1 2 3 4 5, frequencies: 10 20 40 60 40 30}}
  - {id: d, kind: sample, n: 10, distribution: {values: 0.1 9 -3 17, probabilities: 0.13 0.45 0.22 0.20}}
  - {id: e, kind: sample, n: 10, distribution: {values: 1 2 3 4, probabilities: 0.25 0.4 0.2 0.15}}
