"""Ways to turn random numbers into one value of a distribution."""
