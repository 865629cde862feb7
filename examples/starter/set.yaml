# yaml-language-server: $schema=set.schema.json
# A starter set. Lines that begin with # are comments. Indent with spaces.
title: Quiz 1
# Each student's numbers follow from the seed. Keep it secret, and change it for a new term.
seed: made-by-grader-new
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
    # points: 10                                  # one point a box if left out
    # random: {numbers: 15 45 23 72 90 04 61 38}  # the same for all; leave out for own numbers

  - id: repairs
    kind: sample
    text: The time to repair an umbrella, in minutes, is exponential.
    distribution: {name: exponential, mean: 4}
    n: 4

# Other kinds: read, select, trials, generator, integral, darts, runs, queue, network, inventory, model, test.
