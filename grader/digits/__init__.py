"""Random digit tables and generators."""
