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
        captions = (
            (turns < 0.5, "The point travels along the axis, out to the surface, where the half turns lie."),
            (turns < 1, "It came in again at the opposite side. Now w is negative."),
            (turns == 1, "The model is home, but the quaternion is −1. Every rotation has both q and −q."),
            (turns < 2, "The same rotations again, each with the other sign."),
            (True, "Only now is the quaternion back at +1."),
        )
        caption = f"{360 * turns:.0f}°   {next(text for applies, text in captions if applies)}"
        return replace(scene, quaternions=scene.quaternions.turned(axis, math.tau * turns)).captioned(caption)

    return Animation(2 * (_LAP + _PAUSE), at)
