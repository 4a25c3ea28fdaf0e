"""The controls of each workspace."""
