"""The statistics of the tests of random numbers."""
