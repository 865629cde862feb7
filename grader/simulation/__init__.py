"""Exercises at computer scale, on NumPy."""
