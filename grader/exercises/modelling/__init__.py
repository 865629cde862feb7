"""The parts of an instructor's own model: its names, its drawn inputs and its formulas."""
