"""Why two whole poses differ: their rotations and positions together."""
