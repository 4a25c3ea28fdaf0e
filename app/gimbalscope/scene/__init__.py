"""What is shown: immutable data and the edits on it."""
