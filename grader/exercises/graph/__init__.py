"""The graph of an exercise: its steps, their forms, the slips in their rules, and one pass through them."""
