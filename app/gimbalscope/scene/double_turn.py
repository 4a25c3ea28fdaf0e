"""The 720° turn: the model comes home twice, and its quaternion only once."""

import math
from dataclasses import replace

from gimbalscope.scene.animation import Animation, eased
from gimbalscope.scene.scene import Scene

_LAP, _PAUSE = 5.0, 2.5


def double_turn(start: Scene) -> Animation:
    axis = start.quaternions.axis

    def at(scene: Scene, time: float) -> Scene:
        turns = eased(time / _LAP) + eased((time - _LAP - _PAUSE) / _LAP)
        caption = {
            1.0: "360°: the model is home, but the quaternion is −1. Every rotation has both q and −q.",
            2.0: "720°: only now is the quaternion back at +1.",
        }.get(turns, f"{360 * turns:.0f}°: at a half turn the point leaves the ball, and comes in again opposite.")
        return replace(scene, quaternions=scene.quaternions.turned(axis, math.tau * turns)).captioned(caption)

    return Animation(2 * (_LAP + _PAUSE), at)
