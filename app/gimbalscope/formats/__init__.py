"""Text, logs, meshes and scene files, in and out."""
