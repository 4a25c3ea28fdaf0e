"""What undoes a fault, as data, so that it can be written in any language."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from gimbalscope.maths import quaternion
from gimbalscope.maths.arrays import Array
from gimbalscope.maths.euler import EulerOrder


class Invert(NamedTuple):
    pass


class Shuffle(NamedTuple):
    """The new x, y, z and w, each one of the old components with a sign."""

    sources: tuple[int, ...]
    signs: tuple[int, ...]
    result: Array | None = None
    """The quaternion that comes out, for languages that hold a matrix and so have no components to shuffle."""


class Offset(NamedTuple):
    """world · got · body"""

    world: Array | None
    body: Array | None


class FromAngles(NamedTuple):
    """The fault lost information, so the rotation is built afresh from what went in."""

    order: EulerOrder
    angles: Array


class FromAxisAngle(NamedTuple):
    axis: Array
    angle: float


class Scale(NamedTuple):
    """This and the next four change the position. The last two use the rotation as it is by then."""

    factor: float


class Shift(NamedTuple):
    by: Array


class Carry(NamedTuple):
    matrix: Array
    """A rotation, or any relabelling of the axes."""


class Lever(NamedTuple):
    """position + rotation · arm"""

    arm: Array


class OwnTurn(NamedTuple):
    backwards: bool


RotationStep: TypeAlias = Invert | Shuffle | Offset | FromAngles | FromAxisAngle
PositionStep: TypeAlias = Scale | Shift | Carry | Lever | OwnTurn
Step: TypeAlias = RotationStep | PositionStep


def mended(steps: Iterable[Step], quats: Array, positions: Array) -> tuple[Array, Array]:
    """For the steps that a pose's mend is made of."""
    for step in steps:
        match step:
            case Invert():
                quats = quaternion.conjugate(quats)
            case Offset(world, body):
                quats = quats if world is None else quaternion.product(world, quats)
                quats = quats if body is None else quaternion.product(quats, body)
            case Scale(factor):
                positions = positions * factor
            case Shift(by):
                positions = positions + by
            case Carry(matrix):
                positions = positions @ matrix.T
            case Lever(arm):
                positions = positions + quaternion.rotate(quats, arm)
            case OwnTurn(backwards):
                positions = quaternion.rotate(quaternion.conjugate(quats) if backwards else quats, positions)
    return quats, positions
