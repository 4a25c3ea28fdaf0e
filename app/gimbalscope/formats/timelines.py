"""The animation that belongs to a scene's workspace, where it has one."""

from gimbalscope.formats.library import Library
from gimbalscope.scene.animation import Animation, eased
from gimbalscope.scene.double_turn import double_turn
from gimbalscope.scene.scene import Scene

MEND = Animation(2.4, lambda scene, time: scene.with_compare(mended=eased((time - 0.3) / 1.6)))


def timeline_of(scene: Scene, library: Library) -> Animation | None:
    if scene.workspace == "interpolate":
        start, end = scene.interpolate.span
        return Animation(
            end - start,
            lambda now, time: now.with_interpolate(time=start + time),
            scene.interpolate.speed,
            scene.interpolate.time - start,
        )
    if scene.workspace == "logs" and (tracks := library.tracks(scene)):
        track = tracks[min(scene.logs.followed, len(tracks) - 1)]
        return Animation(
            track.duration / track.pace,
            lambda now, time: now.with_logs(time=time * track.pace, keeps_up=False),
            scene.logs.speed,
            scene.logs.time / track.pace,
        )
    if scene.workspace == "quaternions":
        return double_turn(scene)
    return MEND if scene.workspace == "compare" else None
