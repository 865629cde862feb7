"""Simulated pupils who work the exercises of `class.yaml` by hand.

Nothing here imports grader: this is a second, separate account of each method, habit and slip.
"""
