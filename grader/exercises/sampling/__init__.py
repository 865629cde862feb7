"""The designs by which `select` chooses a sample."""
