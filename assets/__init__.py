"""Built-in models, fonts, lessons, examples and sample logs."""
