"""Three Euler angles as a physical gimbal: its frames, its axes, and how near it is to lock."""

import math
from typing import NamedTuple

import numpy as np

from gimbalscope.maths import matrix
from gimbalscope.maths.arrays import Array, Vec3, cross
from gimbalscope.maths.euler import EulerOrder

LOCKED = math.radians(0.05)  # rounds to 0.0° on the meter
NEAR_LOCK = math.radians(20)


class Ring(NamedTuple):
    slot: int
    """Which of the three angles turns this ring."""
    axis: int
    """The local axis that it is pivoted on."""
    across: int
    """The other local axis in its plane, where it carries the pivots of the next ring."""
    factor: Array
    frame: Array
    """The product of its factor and those of the rings outside it."""

    @property
    def pivot(self) -> Array:
        return self.frame[:, self.axis]


class Gimbal(NamedTuple):
    rings: tuple[Ring, Ring, Ring]
    """Outer, middle, inner."""
    margin: float
    """The angle left before the outer and inner axes are one line."""

    @classmethod
    def at(cls, order: EulerOrder, angles: Vec3) -> "Gimbal":
        outer, middle, inner = (order.axes[slot] for slot in order.nesting)
        rings, frame = [], np.eye(3)
        for slot, across in zip(order.nesting, (middle, inner, 3 - middle - inner)):
            factor = matrix.about(order.axes[slot], angles[slot])
            frame = frame @ factor
            rings.append(Ring(slot, order.axes[slot], across, factor, frame))
        margin = abs(math.remainder(angles[1] - (0.0 if outer == inner else math.pi / 2), math.pi))
        return cls((rings[0], rings[1], rings[2]), margin)

    @property
    def gain(self) -> float:
        """The most that an angle must turn for each degree that the body turns."""
        return 1 / math.sin(self.margin) if self.margin >= LOCKED else math.inf

    @property
    def sign(self) -> int:
        """+1 where only first + third matters at the nearest lock, −1 where only first − third does."""
        return 1 if self.rings[0].pivot @ self.rings[2].pivot >= 0 else -1

    @property
    def lost_axis(self) -> Array:
        """The direction, at right angles to the outer and middle axes, that nothing turns about at lock."""
        return cross(self.rings[0].pivot, self.rings[1].pivot)
