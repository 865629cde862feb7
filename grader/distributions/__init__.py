"""Probability distributions, their allocations and their inverses."""
