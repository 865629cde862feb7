"""Formulas as people type them: one grammar, one tree, no eval."""
