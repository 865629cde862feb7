"""Made-up paper, for the demo, the tests and the benchmark."""
