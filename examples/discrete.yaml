# Take out an exercise's `random` line, and each student gets numbers of their own.
title: Discrete distributions
exercises:
  - id: coin
    title: Odd and even digits
    kind: sample
    distribution:
      values: head tail
      groups: ['1,3,5,7,9', '0,2,4,6,8']
    n: 5
    random: {table: course, row: 1, column: 1}
  - id: coin-by-u
    kind: sample
    distribution: {values: H T, probabilities: 0.5 0.5}
    n: 4
    random: {uniforms: 0.12 0.52 0.73 0.05}
  - id: sales
    kind: sample
    text: The table gives the number of licences that an agent sells in a day. Estimate the expected number.
    distribution: {values: 0 1 2 3 4 5, probabilities: 0.10 0.30 0.25 0.15 0.14 0.06}
    n: 5
    random: {numbers: 15 45 23 72 90}
  - id: four-values
    kind: sample
    distribution: {values: 1 2 3 4, probabilities: 0.2 0.1 0.4 0.3}
    n: 8
    condition: x >= 3
    random: {digits: 2}
    ask: [groups, numbers, x, mean, variance, share]
  - id: unsorted
    kind: sample
    distribution: {values: 0.1 9 -3 17, probabilities: 0.13 0.45 0.22 0.20}
    n: 6
  - id: three-values
    kind: sample
    distribution: {values: -1 2.3 7, probabilities: 0.3 0.6 0.1}
    n: 1
    random: {uniforms: 0.4}
  - id: sixths
    kind: sample
    distribution: {values: 1 2 3, probabilities: 2/6 3/6 1/6}
    n: 6
  - id: sixths-exactly
    title: Sixths, by skipping numbers
    kind: sample
    distribution: {values: 1 2 3, probabilities: 2/6 3/6 1/6}
    conventions: {fractions: reject}
    n: 6
    random: {digits: 1}
  - id: tyres
    title: From frequencies, numbered from 01
    kind: sample
    distribution: {values: 0 1 2 3 4 5, frequencies: 10 20 40 60 40 30}
    conventions: {groups: from-one}
    n: 10
