"""The marking desk and the practice server."""
