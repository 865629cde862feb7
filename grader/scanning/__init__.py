"""From pictures of paper to what each box says. It needs the `scan` extra, and never sees a key."""
