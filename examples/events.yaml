title: Disciplines, event lists and networks
exercises:
  - id: triage
    kind: queue
    text: A nurse sees urgent cases (1) before the others (2).
    n: 6
    gaps: {values: 1 2 3 4}
    service: {values: 3 4 6, probabilities: 0.3 0.4 0.3}
    priority: {values: 1 2, probabilities: 0.3 0.7}
  - id: barber
    kind: queue
    text: A barber has one chair to wait in.
    n: 7
    gaps: {values: 5 10 15 20}
    service: {values: 15 20 25, probabilities: 0.3 0.5 0.2}
    capacity: 2
  - id: kiosk
    kind: queue
    table: events
    gaps: {values: 1 2 4 6}
    service: {values: 2 3 5, probabilities: 0.4 0.4 0.2}
    until: departures = 4
  - id: workshop
    kind: network
    text: Parts are machined and then checked. Some go back.
    n: 3
    gaps: {values: 2 3 5, probabilities: 0.3 0.4 0.3}
    stations:
      lathe: {time: {values: 3 4 6, probabilities: 0.5 0.3 0.2}, next: check}
      check: {time: 2, next: {values: out lathe, probabilities: 0.8 0.2}}
  - id: ferries
    kind: network
    stations:
      quay: {servers: 2, time: 4 7 5 6 3 8, next: crossing}
      crossing: {servers: inf, time: 9 12 8 10, next: quay}
    at_start: {quay: 3}
    until: clock >= 18
