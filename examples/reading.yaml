title: Reading a random number table
exercises:
  - id: digits
    kind: read
    n: 10
    random: {table: course, digits: 1}
  - id: across
    kind: read
    n: 6
    random: {digits: 3}
  - id: down
    kind: read
    n: 6
    random: {digits: 2, direction: column}
  - id: down-by-digit
    kind: read
    n: 4
    random: {table: course, digits: 2, direction: column-digits}
  - id: blocks
    kind: read
    n: 6
    random: {digits: 3, direction: blocks}
