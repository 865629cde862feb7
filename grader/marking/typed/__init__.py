"""Answers as people type them. Reading is apart from marking: what is not understood in full is not called wrong."""
