"""Named coordinate frames, and the same physical attitude written in another of them."""

from functools import cache
from typing import NamedTuple

import numpy as np

from gimbalscope.maths import matrix, quaternion
from gimbalscope.maths.arrays import AXES, Array, cross


class Axes(NamedTuple):
    """Which coordinate axes, such as "+Z", point forward and up."""

    forward: str
    up: str
    left_handed: bool = False

    @property
    def basis(self) -> Array:
        """Left, up and forward as columns. Its determinant is −1 for left-handed axes."""
        return _basis(self)


@cache
def _basis(axes: Axes) -> Array:
    forward, up = (AXES["XYZ".index(name[1])] * (-1 if name[0] == "-" else 1) for name in axes[:2])
    return np.array([cross(up, forward) * (-1 if axes.left_handed else 1), up, forward]).T + 0.0


class Frame(NamedTuple):
    description: str
    world: Axes
    body: Axes


Y_UP = Axes("+Z", "+Y")
FLU = Axes("+X", "+Z")
FRD = Axes("+X", "-Z")
BLENDER = Axes("-Y", "+Z")
UNITY = Axes("+Z", "+Y", left_handed=True)
UNREAL = Axes("+X", "+Z", left_handed=True)
OPTICAL = Axes("+Z", "-Y")

FRAMES = {
    "gltf": Frame("Y up, Z forward: glTF, three.js, Godot", Y_UP, Y_UP),
    "blender": Frame("Z up, −Y forward", BLENDER, BLENDER),
    "ros": Frame("world east-north-up, body forward-left-up", FLU, FLU),
    # The ROS world's X is east, which is this world's Y.
    "ned": Frame("world north-east-down, body forward-right-down", Axes("+Y", "-Z"), FRD),
    "ros-optical": Frame("the ROS world, body right-down-forward", FLU, OPTICAL),
    "unity": Frame("left-handed, Y up, Z forward", UNITY, UNITY),
    "unreal": Frame("left-handed, Z up, X forward", UNREAL, UNREAL),
    "opengl": Frame("a Y-up world, camera looking along −Z with Y up", Y_UP, Axes("-Z", "+Y")),
    "opencv": Frame("a Y-up world, camera looking along +Z with Y down", Y_UP, OPTICAL),
}


def relabelling(source: Axes, target: Axes) -> Array:
    """The matrix that rewrites a vector from one set of axes into another."""
    return target.basis @ source.basis.T


def convert_quats(quats: Array, source: Frame, target: Frame) -> Array:
    # A mirror on both sides acts as its negative does, and that one is a rotation.
    hand = -1 if source.world.left_handed != target.world.left_handed else 1
    world = matrix.to_quat(hand * relabelling(source.world, target.world))
    body = matrix.to_quat(hand * relabelling(source.body, target.body))
    return quaternion.product(quaternion.product(world, quats), quaternion.conjugate(body))


def convert_matrix(full: Array, source: Frame, target: Frame) -> Array:
    world = matrix.homogeneous(relabelling(source.world, target.world))
    return world @ full @ matrix.homogeneous(relabelling(source.body, target.body)).T
