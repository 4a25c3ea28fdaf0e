"""Quaternions to and from an axis and an angle: as a pair, as one vector, and by latitude and longitude."""

import numpy as np

from gimbalscope.maths import quaternion
from gimbalscope.maths.arrays import AXES, Array, cross, dot, length, pack, parts, perpendicular, unit


def to_quat(unit_axis: Array, angle: Array | float) -> Array:
    half = np.asarray(angle) / 2
    x, y, z = parts(unit_axis * np.sin(half)[..., None])
    return pack(x, y, z, np.cos(half) + np.zeros_like(x))


def from_quat(q: Array, idle_axis: Array = AXES[0]) -> tuple[Array, Array]:
    """The axis, and an angle of 0..2π that keeps the sign of q. No turn has no axis: it gets `idle_axis`."""
    x, y, z, w = parts(q)
    sine = np.hypot(np.hypot(x, y), z)
    turning = (sine > 1e-300)[..., None]
    axis = np.where(turning, q[..., :3] / np.where(turning, sine[..., None], 1.0), idle_axis)
    return axis, 2 * np.arctan2(sine, w)


def shortest(q: Array) -> tuple[Array, Array]:
    """The axis, and an angle of 0..π."""
    return from_quat(quaternion.nearest_sign(q, quaternion.IDENTITY))


def rotvec_to_quat(rotvec: Array) -> Array:
    x, y, z = parts(rotvec)
    angle = np.hypot(np.hypot(x, y), z)
    scale = np.where(angle > 1e-8, np.sin(angle / 2) / np.maximum(angle, 1e-8), 0.5)
    return pack(x * scale, y * scale, z * scale, np.cos(angle / 2))


def quat_to_rotvec(q: Array) -> Array:
    axis, angle = shortest(q)
    return axis * angle[..., None]


def direction(latitude: Array | float, longitude: Array | float) -> Array:
    """Latitude rises towards +Y; longitude runs from +Z towards +X."""
    lat, lon = np.broadcast_arrays(latitude, longitude)
    return pack(np.cos(lat) * np.sin(lon), np.sin(lat), np.cos(lat) * np.cos(lon))


def latitude_longitude(unit_axis: Array) -> tuple[Array, Array]:
    x, y, z = parts(unit_axis)
    return np.arctan2(y, np.hypot(x, z)), np.arctan2(x, z + 0.0)


def spherical_to_quat(spherical: Array) -> Array:
    latitude, longitude, angle = parts(spherical)
    return to_quat(direction(latitude, longitude), angle)


def between_vectors(start: Array, end: Array) -> Array:
    """The shortest rotation that turns one direction into another. Opposite ones get a half turn."""
    a, b = np.broadcast_arrays(unit(start, "the first vector"), unit(end, "the second vector"))
    # a × b cancels badly for nearly parallel or opposite vectors; crossing a with their small difference does not.
    normal = cross(a, b - np.where((dot(a, b) < 0)[..., None], -a, a))
    normal = normal - a * dot(a, normal)[..., None]
    sine = length(normal)
    clear = (sine > 1e-16)[..., None]
    axis = np.where(clear, normal / np.where(clear, sine[..., None], 1.0), perpendicular(a))
    return to_quat(axis, np.arctan2(sine, dot(a, b)))
