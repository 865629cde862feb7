"""A set file, and each student's variant of it."""
