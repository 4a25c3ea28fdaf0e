"""Rotations, transforms, interpolation and matrix algebra, on numpy alone."""
