"""Paths from one rotation to the next: nlerp, slerp, and a spline with continuous angular velocity."""

import numpy as np

from gimbalscope.maths import axis_angle, quaternion
from gimbalscope.maths.arrays import AXES, Array, Indices, cross, dot, length


def locate(key_times: Array, times: Array) -> tuple[Indices, Array]:
    """For each time, its segment and how far along it is, 0..1. Needs two or more rising key times."""
    segment = np.clip(np.searchsorted(key_times, times, side="right") - 1, 0, len(key_times) - 2)
    start, end = key_times[segment], key_times[segment + 1]
    return segment, np.clip((times - start) / (end - start), 0.0, 1.0)


def nlerp(start: Array, end: Array, fraction: Array) -> Array:
    """The path of slerp, but faster in the middle than at the ends."""
    end = quaternion.nearest_sign(end, start)
    return quaternion.normalised(start + (end - start) * fraction[..., None])


def slerp(start: Array, end: Array, fraction: Array, long_way: bool = False) -> Array:
    """A steady turn about one axis. The long way from a rotation to itself is a whole turn about Y."""
    step = quaternion.product(quaternion.conjugate(start), quaternion.nearest_sign(end, start))
    axis, angle = axis_angle.from_quat(step)
    if long_way:
        axis = np.where((angle < 1e-12)[..., None], -AXES[1], axis)
        angle = angle - 2 * np.pi
    return quaternion.product(start, axis_angle.to_quat(axis, angle * fraction))


def spline(key_times: Array, keys: Array, times: Array) -> Array:
    """A cubic in the rotation vector of each segment, matched in body angular velocity at every key."""
    keys = quaternion.continuous_signs(keys)
    spans = np.diff(key_times)[:, None]
    steps = axis_angle.quat_to_rotvec(quaternion.product(quaternion.conjugate(keys[:-1]), keys[1:]))
    rates = steps / spans
    # A step is along its own axis, so it reads the same in the frames at both of its ends.
    inner = (rates[:-1] * spans[1:] + rates[1:] * spans[:-1]) / (spans[:-1] + spans[1:])
    velocities = np.vstack([rates[:1], inner, rates[-1:]])
    leaving, arriving = velocities[:-1] * spans, _rotvec_rate(steps, velocities[1:]) * spans

    segment, fraction = locate(key_times, times)
    turn = hermite(np.zeros(3), leaving[segment], steps[segment], arriving[segment], fraction)
    return quaternion.product(keys[segment], axis_angle.rotvec_to_quat(turn))


def hermite(start: Array, leaving: Array, end: Array, arriving: Array, fraction: Array) -> Array:
    """The cubic between two points that has the given slopes at them."""
    t = fraction[..., None]
    point: Array = start + (end - start) * t * t * (3 - 2 * t) + t * (1 - t) * (leaving * (1 - t) - arriving * t)
    return point


def _rotvec_rate(rotvec: Array, body_velocity: Array) -> Array:
    """How fast a rotation vector must change to give a body angular velocity (the inverse right Jacobian)."""
    angle = np.maximum(length(rotvec), 1e-4)  # the weight below is flat near zero, but 0/0 at it
    weight = (1 - angle / 2 / np.tan(angle / 2)) / angle**2
    swept = cross(rotvec, body_velocity)
    rate: Array = body_velocity + swept / 2 + weight[..., None] * cross(rotvec, swept)
    return rate


def chord_angles(start: Array, end: Array) -> Array:
    """The angles between two (N, 4) batches, from their chords, which is cheaper than a product."""
    chord = length(end - start * np.copysign(1.0, dot(start, end))[:, None])
    return 4 * np.arcsin(chord / 2)
