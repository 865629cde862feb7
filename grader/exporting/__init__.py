"""Exercises as the quiz questions of a course site."""
