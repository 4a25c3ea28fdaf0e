"""The window: panels, mouse and keys, which turn input into edits."""
