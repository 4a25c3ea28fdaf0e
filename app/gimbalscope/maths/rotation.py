"""The public value type: one rotation or a batch, immutable."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gimbalscope.errors import InputError
from gimbalscope.maths import axis_angle, euler, geodesics, matrix, quaternion
from gimbalscope.maths.arrays import Array, blockwise, checked, unit
from gimbalscope.maths.euler import EulerOrder


class Rotation:
    """An active, right-handed rotation of column vectors, or a batch of N of them.

    Make one with a `from_…` method. Angles are radians unless `degrees=True`. Bad input raises `InputError`.
    """

    __slots__ = ("_quat",)
    __array_ufunc__ = None  # so that `array * rotation` is an error, not an array of products
    _quat: Array

    def __init__(self) -> None:
        raise TypeError("make a Rotation with Rotation.identity() or a Rotation.from_… method")

    @classmethod
    def _of(cls, unit_quat_xyzw: Array) -> "Rotation":
        rotation = object.__new__(cls)
        rotation._quat = unit_quat_xyzw
        return rotation

    @classmethod
    def identity(cls) -> "Rotation":
        return cls._of(quaternion.IDENTITY)

    @classmethod
    def from_quat_xyzw(cls, quat: ArrayLike) -> "Rotation":
        """From a quaternion of any non-zero norm. Its sign is kept."""
        return cls._of(np.asfortranarray(quaternion.normalised(checked(quat, (4,), "the quaternion"))))

    @classmethod
    def from_quat_wxyz(cls, quat: ArrayLike) -> "Rotation":
        return cls.from_quat_xyzw(checked(quat, (4,), "the quaternion")[..., quaternion.FROM_WXYZ])

    @classmethod
    def from_matrix(cls, rows: ArrayLike) -> "Rotation":
        """The rotation nearest to a 3×3 matrix, which may have drifted but may not be mirrored or singular."""
        return cls._of(matrix.to_quat(checked(rows, (3, 3), "the matrix")))

    @classmethod
    def from_euler(cls, order: str, angles: ArrayLike, degrees: bool = False) -> "Rotation":
        """`XYZ` is intrinsic and `xyz` extrinsic; the angles are in the order of the letters."""
        formula = partial(euler.to_quat, EulerOrder.parse(order))
        return cls._of(blockwise(formula, _radians(checked(angles, (3,), "the Euler triple"), degrees)))

    @classmethod
    def from_rotvec(cls, rotvec: ArrayLike, degrees: bool = False) -> "Rotation":
        vectors = _radians(checked(rotvec, (3,), "the rotation vector"), degrees)
        return cls._of(blockwise(axis_angle.rotvec_to_quat, vectors))

    @classmethod
    def from_axis_angle(cls, axis: ArrayLike, angle: ArrayLike, degrees: bool = False) -> "Rotation":
        axes, angles = unit(checked(axis, (3,), "the axis"), "the axis"), checked(angle, (), "the angle")
        _match(axes.shape[:-1], angles.shape)
        return cls._of(axis_angle.to_quat(axes, _radians(angles, degrees)))

    @classmethod
    def from_spherical(cls, spherical: ArrayLike, degrees: bool = False) -> "Rotation":
        """From the axis' latitude (towards +Y) and longitude (from +Z towards +X), and the angle about it."""
        angles = _radians(checked(spherical, (3,), "the spherical triple"), degrees)
        return cls._of(blockwise(axis_angle.spherical_to_quat, angles))

    @classmethod
    def between_vectors(cls, start: ArrayLike, end: ArrayLike) -> "Rotation":
        """The shortest rotation that turns the direction `start` into the direction `end`."""
        a, b = checked(start, (3,), "the first vector"), checked(end, (3,), "the second vector")
        _match(a.shape[:-1], b.shape[:-1])
        return cls._of(axis_angle.between_vectors(a, b))

    @classmethod
    def between_frames(cls, start: ArrayLike, end: ArrayLike) -> "Rotation":
        """The rotation that carries one frame onto another. The axes of a frame are its matrix's columns."""
        return cls.from_matrix(end) * cls.from_matrix(start).inv()

    def as_quat_xyzw(self) -> Array:
        return self._quat.copy(order="C")

    def as_quat_wxyz(self) -> Array:
        return np.ascontiguousarray(self._quat[..., quaternion.TO_WXYZ])

    def as_matrix(self) -> Array:
        return matrix.from_quat(self._quat)

    def as_euler(self, order: str, degrees: bool = False) -> Array:
        """The middle angle is in −90°..90°, or 0°..180° where an axis repeats. At lock the third is zero."""
        parsed = EulerOrder.parse(order)
        return blockwise(lambda q: _angles(euler.from_quat(parsed, q), degrees), self._quat, order="C")

    def as_rotvec(self, degrees: bool = False) -> Array:
        return blockwise(lambda q: _angles(axis_angle.quat_to_rotvec(q), degrees), self._quat, order="C")

    def as_axis_angle(self, degrees: bool = False) -> tuple[Array, Array]:
        """A unit axis and an angle of 0°..180°. The identity gets the X axis."""
        axis, angle = axis_angle.shortest(self._quat)
        return np.ascontiguousarray(axis), _angles(angle, degrees)

    def as_spherical(self, degrees: bool = False) -> Array:
        axis, angle = axis_angle.shortest(self._quat)
        return _angles(np.stack([*axis_angle.latitude_longitude(axis), angle], axis=-1), degrees)

    def magnitude(self, degrees: bool = False) -> Array:
        """The angle turned, 0°..180°."""
        return _angles(quaternion.angle(self._quat), degrees)

    def lock_margin(self, order: str, degrees: bool = False) -> Array:
        """How far the middle Euler angle is from gimbal lock, 0°..90°."""
        return _angles(euler.lock_margin(EulerOrder.parse(order), self._quat), degrees)

    def inv(self) -> "Rotation":
        return self._of(quaternion.conjugate(self._quat))

    def __mul__(self, other: "Rotation") -> "Rotation":
        """`a * b` applies b first."""
        if not isinstance(other, Rotation):
            return NotImplemented
        _match(self._batch, other._batch)
        return self._of(blockwise(quaternion.compose, self._quat, other._quat))

    def apply(self, vectors: ArrayLike) -> Array:
        points = checked(vectors, (3,), "the vector")
        _match(self._batch, points.shape[:-1])
        if not self._batch:
            return points @ self.as_matrix().T
        return blockwise(quaternion.rotate, self._quat, points, order="C")

    def slerp(self, other: "Rotation", fractions: ArrayLike, long_way: bool = False) -> "Rotation":
        """Turn at a steady speed from this rotation, at 0, to the other, at 1."""
        if not isinstance(other, Rotation):
            raise InputError(f"slerp needs another Rotation, not {type(other).__name__}")
        along = checked(fractions, (), "the fraction")
        _match(self._batch, other._batch, along.shape)
        return self._of(geodesics.slerp(self._quat, other._quat, along, long_way))

    def spline(self, key_times: ArrayLike, times: ArrayLike) -> "Rotation":
        """Pass through this batch at `key_times` with continuous angular velocity; hold outside them."""
        knots, at = checked(key_times, (), "the key time"), checked(times, (), "the time")
        if knots.shape != self._batch or knots.size < 2:
            raise InputError("a spline needs a batch of two or more rotations, and one key time for each")
        if not (np.diff(knots) > 0).all():
            raise InputError("the key times must rise strictly")
        return self._of(geodesics.spline(knots, self._quat, at))

    @property
    def _batch(self) -> tuple[int, ...]:
        return self._quat.shape[:-1]

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        if not self._batch:
            raise TypeError("a single rotation has no length")
        return len(self._quat)

    def __getitem__(self, index: Any) -> "Rotation":
        len(self)
        picked = self._quat[index, :]
        if picked.ndim > 2:
            raise IndexError("a batch of rotations has one dimension")
        return self._of(picked)

    def __iter__(self) -> Iterator["Rotation"]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        prefix = "Rotation.from_quat_xyzw("
        return f"{prefix}{np.array2string(self._quat, separator=', ', precision=12, prefix=prefix)})"


def _radians(angles: Array, degrees: bool) -> Array:
    return np.radians(angles) if degrees else angles


def _angles(radians: Array, degrees: bool) -> Array:
    result: Array = (np.degrees(radians) if degrees else radians) + 0.0  # which clears −0.0
    return result


def _match(*batches: tuple[int, ...]) -> None:
    sizes = sorted({batch[0] for batch in batches if batch} - {1})
    if len(sizes) > 1:
        raise InputError(f"batches of {sizes[0]} and {sizes[1]} do not match; use equal sizes, or a single one")
