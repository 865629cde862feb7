"""Exercises as graphs of steps."""
