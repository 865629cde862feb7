"""Where random numbers come from, and how they are read."""
