title: Sampling designs
exercises:
  - {id: with-replacement, kind: select, labels: {to: 25}, n: 6, replace: yes}
  - {id: systematic, kind: select, method: systematic, labels: {to: 240}, n: 6}
  - {id: remainder, kind: select, method: remainder, labels: {to: 30}, n: 5, conventions: {fractions: reject}}
  - {id: shuffle, kind: select, method: shuffle, labels: {to: 6}}
  - id: villages
    kind: select
    names: [North, South, East, West, Centre]
    sizes: 120 45 310 80 195
    n: 3
  - id: strata
    kind: select
    strata:
      - {name: Staff, labels: {to: 60}, n: 3}
      - {name: Students, labels: {to: 850}, n: 4}
