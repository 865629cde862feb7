"""Marks, follow-through and diagnosis, the same for every kind."""
