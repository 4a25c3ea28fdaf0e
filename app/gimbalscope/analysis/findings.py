"""What is odd in a track, and whether it was the body that moved or only its numbers."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gimbalscope.analysis.track import Track
from gimbalscope.maths import euler, matrix
from gimbalscope.maths.arrays import Array, Indices, Mask, dot
from gimbalscope.maths.euler import EulerOrder
from gimbalscope.maths.notation import brief, degrees

MIRRORED = "a mirrored matrix"
"""The cause under which readers skip such rows."""
MOST_OF_A_KIND = 200  # listed; all are counted
_WORTH_REPORTING = math.radians(10)  # of lock
_JUMP, _JUMP_RATIO = math.radians(15), 6  # a step of both this size, and this many times those around it
_GAP_RATIO = 5
_NORM_ERROR, _MATRIX_ERROR = 0.002, 0.005
_MERGED_WITHIN = 5  # rows

TITLES = {
    "sign_flip": "Sign flip",
    "near_lock": "Near gimbal lock",
    "euler_wrap": "Euler wrap",
    "jump": "Jump",
    "norm_drift": "Norm drift",
    "scaled_matrix": "Scaled matrix",
    "mirrored_matrix": "Mirrored matrix",
    "gap": "Gap",
    "time_stall": "Time stalls",
    "time_backwards": "Time runs backwards",
}
HARMLESS = ("near_lock", "euler_wrap")
"""These belong to the choice of Euler angles, and are no fault of the recording."""
_STRETCHES = ("near_lock", "norm_drift", "scaled_matrix")  # counted once for each run of samples


class Finding(NamedTuple):
    kind: str
    first: int
    last: int
    """Rows of the track."""
    text: str


class Survey(NamedTuple):
    order: EulerOrder
    events: dict[str, int]
    findings: list[Finding]
    margin: float
    """The closest that the motion comes to lock in `order`."""
    safest_order: EulerOrder
    safest_margin: float

    @property
    def has_faults(self) -> bool:
        return any(count for kind, count in self.events.items() if kind not in HARMLESS)

    @property
    def advice(self) -> str:
        own = f"In {self.order.label} it comes within {degrees(self.margin)} of gimbal lock"
        if self.safest_margin < self.margin + 1e-6:
            return f"{own}, and no order does better."
        return f"{own}; {self.safest_order.label} stays furthest away, {degrees(self.safest_margin)}."


class _Sign(NamedTuple):
    """Where one kind occurs, how bad it is there, and the sentence for the worst of a run."""

    kind: str
    rows: Indices
    sizes: Array
    sentence: str


def survey(track: Track, order: EulerOrder) -> Survey:
    events, findings, margins = dict.fromkeys(TITLES, 0), [], track.margins(order)
    for kind, rows, sizes, sentence in (*_of_motion(track, order, margins), *_of_numbers(track), *_of_time(track)):
        if not len(rows):
            continue
        starts = np.flatnonzero(np.diff(rows, prepend=-np.inf) > _MERGED_WITHIN)
        events[kind] = len(starts) if kind in _STRETCHES else len(rows)
        ends = np.append(starts[1:], len(rows))
        for start, end in zip(starts[:MOST_OF_A_KIND].tolist(), ends[:MOST_OF_A_KIND].tolist()):
            worst = float(sizes[start:end].min() if kind == "near_lock" else sizes[start:end].max())
            text = sentence.format(angle=degrees(worst), size=brief(worst), times=_how_often(end - start))
            findings.append(Finding(kind, int(rows[start]), int(rows[end - 1]), text))
    return Survey(
        order, events, sorted(findings, key=lambda each: each.first), float(margins.min()), *_safest_order(track)
    )


def _how_often(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")


def _at_steps(kind: str, found: Mask, sizes: Array, sentence: str) -> _Sign:
    return _Sign(kind, np.flatnonzero(found) + 1, sizes[found], sentence)


def _of_motion(track: Track, order: EulerOrder, margins: Array) -> Iterator[_Sign]:
    steps, near = track.steps, margins < _WORTH_REPORTING
    flips = dot(track.quats[1:], track.quats[:-1]) < 0
    yield _at_steps(
        "sign_flip", flips, steps, "q became −q {times}. That is only in the numbers; the body's own step was {angle}."
    )
    sentence = f"The body moved normally, but within {{angle}} of lock in {order.label}, where the outer angles race."
    yield _Sign("near_lock", np.flatnonzero(near), margins[near], sentence)

    jumps = _jumps(track)
    yield _at_steps(
        "jump", jumps, steps, "The orientation itself changed by {angle} in one step: a real jolt, or a glitch."
    )
    leaps = np.abs(np.diff(track.euler_angles(order), axis=0)) > 0.9 * np.pi
    wraps = (leaps[:, 0] | leaps[:, 1] | leaps[:, 2]) & ~jumps & (steps < np.pi / 2)
    sentence = "An Euler angle wrapped {times}. That is only in the numbers; the body's own step was {angle}."
    yield _at_steps("euler_wrap", wraps, steps, sentence)


def _jumps(track: Track) -> Mask:
    """Steps are judged by speed, so that what the body did during a gap is no jump."""
    found = track.steps > _JUMP
    suspects = np.flatnonzero(found)
    if len(suspects):
        speeds = track.steps / np.maximum(np.diff(track.clock), track.usual_step)
        around = np.pad(speeds, 3, constant_values=np.median(speeds))[suspects[:, None] + np.array([0, 1, 2, 4, 5, 6])]
        found[suspects] = speeds[suspects] > _JUMP_RATIO * np.median(around, axis=1)
    return found


def _of_numbers(track: Track) -> Iterator[_Sign]:
    for kind, errors, limit, sentence in (
        ("norm_drift", track.norm_errors, _NORM_ERROR, "the norm is off 1 by up to {size}. It was normalised."),
        (
            "scaled_matrix",
            track.matrix_errors,
            _MATRIX_ERROR,
            "MᵀM is off I by up to {size}. The nearest rotation is used.",
        ),
    ):
        if errors is not None:
            off = errors > max(limit, 1.5 * track.tolerance)
            yield _Sign(kind, np.flatnonzero(off), errors[off], f"Only the numbers are wrong: {sentence}")
    if MIRRORED in track.skipped:
        rows = np.minimum(np.searchsorted(track.lines, track.skipped[MIRRORED]), len(track) - 1)
        sentence = "Only the numbers are wrong, since no body can mirror itself: the determinant is negative {times}."
        yield _Sign("mirrored_matrix", rows, np.zeros(len(rows)), sentence)


def _of_time(track: Track) -> Iterator[_Sign]:
    if track.times is None or track.timed_by_arrival:
        return
    spans = np.diff(track.times)
    usual = brief(track.usual_step * 1000, 2)
    sentence = f"No samples for {{size}} s, where {usual} ms is usual. How the body moved meanwhile is unknown."
    yield _at_steps("gap", spans > _GAP_RATIO * track.usual_step, spans, sentence)
    sentence = "Only the clock stood still, {times}; the body turned up to {angle} under one time stamp."
    yield _at_steps("time_stall", spans == 0, track.steps, sentence)
    yield _at_steps(
        "time_backwards",
        spans < 0,
        -spans,
        "Only the clock jumped: it went back by {size} s. The rows keep their order.",
    )


def _safest_order(track: Track) -> tuple[EulerOrder, float]:
    """The cosine between an order's outer and inner axes is one entry of the matrix, so nine maxima decide all."""
    entries = np.zeros(9)
    for start in range(0, len(track), 2048):
        entries = np.maximum(
            entries, np.abs(matrix.from_quat(track.quats[start : start + 2048])).reshape(-1, 9).max(axis=0)
        )
    intrinsic = sorted(
        (order for order in euler.ORDERS.values() if order.intrinsic), key=lambda order: order.repeats_axis
    )
    best = min(intrinsic, key=lambda order: entries[3 * order.axes[0] + order.axes[2]])
    return best, math.acos(min(entries[3 * best.axes[0] + best.axes[2]], 1.0))
