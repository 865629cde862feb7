"""One exercise, worked once for each policy on the same random numbers."""
