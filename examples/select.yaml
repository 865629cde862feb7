title: Random samples
exercises:
  - id: invoices
    kind: select
    text: An auditor checks some of 40 invoices.
    labels: {from: 1, to: 40}
    n: 6
  - id: trees
    kind: select
    names: [Alder, Ash, Beech, Birch, Cedar, Elm, Holly, Larch, Oak]
    n: 3
  - id: plots
    kind: select
    text: Eight plots are shared between two fertilisers.
    labels: {from: 1, to: 8}
    groups: {new: 4, standard: 4}
