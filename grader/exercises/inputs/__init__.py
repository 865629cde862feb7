"""The columns of values that an exercise starts from, given or drawn."""
