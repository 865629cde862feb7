"""Slips that nobody listed: one small change to the rule of a step, made throughout."""
