"""The parts of a queue and of a network of queues."""
