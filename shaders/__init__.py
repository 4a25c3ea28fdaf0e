"""Every GLSL program."""
