"""The animation that belongs to a scene's workspace, where it has one."""

from gimbalscope.formats.library import Library
from gimbalscope.scene.animation import Animation
from gimbalscope.scene.scene import Scene


def timeline_of(scene: Scene, library: Library) -> Animation | None:
    if scene.workspace == "interpolate":
        start, end = scene.interpolate.span
        return Animation(
            end - start, lambda now, time: now.with_interpolate(time=start + time), scene.interpolate.speed, start
        )
    return None
