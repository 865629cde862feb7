"""Real handwritten digits, and the ways in which people correct what they wrote."""
