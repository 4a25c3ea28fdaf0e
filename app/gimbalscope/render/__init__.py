"""From a scene to pixels, for the window and for files alike."""
