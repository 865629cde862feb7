title: Distributions from data, and with ends
exercises:
  - {id: classes, kind: sample, n: 4, distribution: {edges: 0 5 10 20 40, frequencies: 12 20 13 5}}
  - {id: interpolated, kind: sample, n: 4, distribution: {data: 2.8 1.1 4.0 1.9 3.3, interpolate: yes}}
  - {id: lognormal, kind: sample, n: 3, distribution: "lognormal(mean=50, sd=20)"}
  - {id: pareto, kind: sample, n: 3, distribution: "pareto(shape=3, scale=200, from=0)"}
  - {id: truncated, kind: sample, n: 3, distribution: {name: exponential, mean: 8, between: {from: 2, to: 12}}}
  - {id: failures, kind: sample, n: 4, distribution: "negative-binomial(r=2, p=0.7)"}
  - {id: polar, kind: sample, n: 4, distribution: "normal(mean=20, sd=3)", method: polar}
  - id: envelope
    kind: sample
    n: 2
    distribution: erlang(k=2, rate=1)
    method: rejection
    envelope: exponential(mean=2)
