# yaml-language-server: $schema=set.schema.json
# A starter set. Lines that begin with # are comments. Indent with spaces.
title: Quiz 1
# Each student's numbers follow from the seed. Keep it secret, and change it for a new term.
seed: made-by-grader-new
scheme: exam            # each exercise is worth 10, mostly for method. `cells` gives a point a box
# course: Statistics 101
# paper: letter         # A4 if left out
# instructions: Work by hand. A calculator is allowed.

exercises:
  - id: sales           # names the columns of the answers table: sales.x.1, sales.mean...
    kind: sample
    text: A stall sells this many umbrellas in a day.
    distribution:
      values:        0    1    2    3    4
      probabilities: 0.15 0.30 0.25 0.20 0.10     # or frequencies, cumulative, groups
    n: 8
    ask: [groups, numbers, x, mean]               # the steps that are answered and marked
    call: {x: Umbrellas sold, row: Day}           # your own names for a step, and for the rows
    # points: 20
    # random: {numbers: 15 45 23 72 90 04 61 38}  # the same for all; leave out for own numbers

  - id: repairs
    kind: sample
    text: The stall also mends umbrellas.
    distribution: exponential(mean=4)
    n: 4
    call: {x: Repair time}
    units: {x: minutes}
    parts:
      - {text: Simulate four repair times., ask: numbers x}
      - {text: Estimate the mean repair time., ask: mean}
      # - {text: Explain why it is not exactly 4., lines: 3}   # in words, for you to mark

# Other kinds: read, select, trials, generator, integral, darts, runs, queue, network, inventory, model, test.
