"""The ways of getting from key to key: a curve through numbers, and a choice of which numbers."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from gimbalscope.maths import axis_angle, euler, geodesics, matrix
from gimbalscope.maths.arrays import Array, Mask
from gimbalscope.maths.euler import EulerOrder


class Keys(NamedTuple):
    """Two or more, at rising times."""

    order: EulerOrder
    times: Array
    quats: Array
    euler: Array
    spherical: Array
    positions: Array
    tension: float = 0.0


class Motion(NamedTuple):
    quats: Array
    matrices: Array
    """What is drawn. Only blended matrices differ from the rotation of `quats`."""
    euler: Array | None = None
    """Where the method works on Euler angles, the ones that it worked out."""


Curve: TypeAlias = Callable[[Keys, Array, Array], Array]
"""From the keys, a row of values for each, and times, to a row for each time."""


def line(keys: Keys, values: Array, times: Array) -> Array:
    segment, fraction = geodesics.locate(keys.times, times)
    return values[segment] * (1 - fraction[:, None]) + values[segment + 1] * fraction[:, None]


def four_point_cubic(keys: Keys, values: Array, times: Array) -> Array:
    """One polynomial through each run of four keys, or through all of them if there are fewer."""
    size = min(4, len(keys.times))
    segment, _ = geodesics.locate(keys.times, times)
    run = np.minimum(segment // 3 * 3, len(keys.times) - size)[:, None] + np.arange(size)
    nodes, at = keys.times[run], np.clip(times, keys.times[0], keys.times[-1])[:, None]
    result = np.zeros((len(times), values.shape[1]))
    for index in range(size):
        others = np.delete(nodes, index, axis=1)
        lagrange = np.prod((at - others) / (nodes[:, index : index + 1] - others), axis=1)
        result += lagrange[:, None] * values[run[:, index]]
    return result


def cardinal(keys: Keys, values: Array, times: Array) -> Array:
    """At each key the slope is that of the line between its neighbours, times 1 − tension."""
    index = np.arange(len(values))
    before, after = np.maximum(index - 1, 0), np.minimum(index + 1, index[-1])
    slopes = (1 - keys.tension) * (values[after] - values[before]) / (keys.times[after] - keys.times[before])[:, None]
    segment, fraction = geodesics.locate(keys.times, times)
    span = np.diff(keys.times)[segment, None]
    leaving, arriving = slopes[segment] * span, slopes[segment + 1] * span
    return geodesics.hermite(values[segment], leaving, values[segment + 1], arriving, fraction)


def _of_quats(quats: Array, angles: Array | None = None) -> Motion:
    return Motion(quats, matrix.from_quat(quats), angles)


def _on_euler(curve: Curve, keys: Keys, times: Array) -> Motion:
    angles = curve(keys, keys.euler, times)
    return _of_quats(euler.to_quat(keys.order, angles), angles)


def _on_spherical(curve: Curve, keys: Keys, times: Array) -> Motion:
    latitude, longitude, angle = keys.spherical.T
    # No turn has no axis, and a pole has no longitude: such keys borrow a neighbour's, which costs no motion.
    has_axis = np.abs(np.sin(angle / 2)) > 1e-12
    latitude = _borrowed(latitude, has_axis)
    longitude = np.unwrap(_borrowed(longitude, has_axis & (np.abs(np.cos(latitude)) > 1e-12)))
    return _of_quats(axis_angle.spherical_to_quat(curve(keys, np.array([latitude, longitude, angle]).T, times)))


def _borrowed(values: Array, meaningful: Mask) -> Array:
    donor = np.maximum.accumulate(np.where(meaningful, np.arange(len(values)), np.argmax(meaningful)))
    return values[donor] if meaningful.any() else values


def _on_entries(curve: Curve, keys: Keys, times: Array) -> Motion:
    blended = curve(keys, matrix.from_quat(keys.quats).reshape(-1, 9), times).reshape(-1, 3, 3)
    return Motion(matrix.to_quat(matrix.nearest_rotation(blended)), blended)


def _pairwise(between: Callable[[Array, Array, Array], Array], _: Curve, keys: Keys, times: Array) -> Motion:
    segment, fraction = geodesics.locate(keys.times, times)
    return _of_quats(between(keys.quats[segment], keys.quats[segment + 1], fraction))


def _spline(_: Curve, keys: Keys, times: Array) -> Motion:
    return _of_quats(geodesics.spline(keys.times, keys.quats, times))


class Method(NamedTuple):
    title: str
    summary: str
    curve: Curve
    """Moves the position too."""
    turn: Callable[[Curve, Keys, Array], Motion]

    def motion(self, keys: Keys, times: Array) -> Motion:
        return self.turn(self.curve, keys, times)

    def positions(self, keys: Keys, times: Array) -> Array:
        return self.curve(keys, keys.positions, times)


METHODS = {
    "euler": Method("Euler, linear", "Each angle moves at a steady rate, exactly as it was typed.", line, _on_euler),
    "slerp": Method(
        "Slerp", "One steady turn about one axis: the shortest path.", line, partial(_pairwise, geodesics.slerp)
    ),
    "slerp-long": Method(
        "Slerp, the long way",
        "What slerp does when the two quaternions have opposite signs and nobody checks.",
        line,
        partial(_pairwise, partial(geodesics.slerp, long_way=True)),
    ),
    "nlerp": Method(
        "Nlerp",
        "Blend the quaternions and normalise: slerp's path, faster midway.",
        line,
        partial(_pairwise, geodesics.nlerp),
    ),
    "matrix": Method("Matrix, linear", "Blend the nine entries. The result is no rotation.", line, _on_entries),
    "spherical": Method("Spherical, linear", "The axis' latitude and longitude, and the angle.", line, _on_spherical),
    "euler-cubic": Method(
        "Euler, cubic", "One cubic through each four keys. It overshoots.", four_point_cubic, _on_euler
    ),
    "spherical-cubic": Method(
        "Spherical, cubic", "One cubic through each four keys, on spherical angles.", four_point_cubic, _on_spherical
    ),
    "euler-cardinal": Method("Euler, Cardinal", "A spline through the angles, with a tension.", cardinal, _on_euler),
    "spherical-cardinal": Method("Spherical, Cardinal", "A spline through spherical angles.", cardinal, _on_spherical),
    "spline": Method(
        "Quaternion spline", "Angular velocity never jumps, however the keys are spaced.", cardinal, _spline
    ),
}
