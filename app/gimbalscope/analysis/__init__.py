"""Why two rotations differ, and what happens in a recorded track."""
