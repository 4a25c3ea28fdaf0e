"""Behind the list of lessons stands the Rotate workspace's picture."""

from gimbalscope.render.shots.rotate import shoot

__all__ = ["shoot"]
