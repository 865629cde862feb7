title: Waiting for something to happen
exercises:
  - id: cards
    kind: trials
    text: Each packet holds one of four cards. How many packets does a full set take?
    distribution:
      values: A B C D
      groups: [0-1, 2-3, 4-5, 6-7]
    until: all-seen
    n: 3
  - id: free-throws
    kind: trials
    distribution: {values: hit miss, probabilities: 0.7 0.3}
    until: {value: miss, times: 2}
    n: 5
