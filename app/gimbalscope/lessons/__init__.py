"""Lesson files, and judging their tasks."""
