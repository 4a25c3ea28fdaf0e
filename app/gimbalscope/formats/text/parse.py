"""Any printed rotation, as a `Reading`."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from gimbalscope.errors import InputError, shorten
from gimbalscope.formats.text import forms, grouping, reading, tokens
from gimbalscope.formats.text.forms import Match
from gimbalscope.formats.text.reading import Reading
from gimbalscope.formats.text.tokens import Number
from gimbalscope.maths import axis_angle, notation, quaternion, transform
from gimbalscope.maths.arrays import Array, checked, vec3
from gimbalscope.maths.euler import ORDERS, EulerOrder


class Tool(NamedTuple):
    title: str
    quaternion: str
    matrix: str
    order: str
    unit: str


TOOLS = {
    "unity": Tool("Unity", "xyzw", "matrix", "YXZ", "deg"),
    "unreal": Tool("Unreal", "xyzw", "matrix-columns", "ZYX", "deg"),
    "ros": Tool("ROS", "xyzw", "matrix", "xyz", "rad"),
    "blender": Tool("Blender", "wxyz", "matrix", "xyz", "rad"),
    "threejs": Tool("three.js", "xyzw", "matrix-columns", "XYZ", "rad"),
    "godot": Tool("Godot", "xyzw", "matrix-columns", "YXZ", "rad"),
}
_COUNTS = {
    **dict.fromkeys(("xyzw", "wxyz", "axis-angle"), (4,)),
    **dict.fromkeys(("euler", "rotvec"), (3,)),
    **dict.fromkeys(("matrix", "matrix-columns"), (9, 12, 16)),
    **dict.fromkeys(TOOLS, forms.COUNTS[::-1]),
}
KINDS = tuple(_COUNTS)
_UNITS = {"deg": "degrees", "rad": "radians"}
_COMMON_FACTOR = re.compile(r"^[ \t]*1\.0+e([+-]\d\d) \*[ \t]*$", re.MULTILINE)  # MATLAB's, above a matrix


class Hints(NamedTuple):
    """What the user has said about bare numbers."""

    kind: str = ""
    order: EulerOrder = EulerOrder()
    radians: bool = False
    degrees: bool = False
    """Even labelled angles that are small enough to be radians."""


def read_text(text: str, hints: Hints = Hints()) -> Reading:
    if hints.kind and hints.kind not in KINDS:
        raise InputError(f"'{shorten(hints.kind)}' is no kind of rotation. There are: {', '.join(KINDS)}")
    scan, match, notes = _locate(text)
    position, scale = (forms.companion(scan, match, heading) for heading in (forms.POSITION, forms.SCALE))
    found = interpret(_with_written_unit(scan, match), hints).assuming(*notes)
    for name, numbers in (("translation", position), ("scale", scale)):
        if numbers and len(match.numbers) < 12:
            values = reading.bounded(
                checked([number.value for number in numbers], (3,), f"the {name}"), transform.LARGEST
            )
            found = found._replace(transform=replace(found.transform, **{name: vec3(values)}))  # type: ignore[arg-type]
    if (spare := len(scan.numbers) - len(match.numbers) - len(position) - len(scale)) > 0:
        found = found.assuming(
            f"{notation.counted(spare, 'other number')} in the text {'was' if spare == 1 else 'were'} not used."
        )
    return found


def other_readings(text: str, hints: Hints = Hints()) -> dict[str, Reading]:
    """By kind, each different rotation that the same numbers could be."""
    found: dict[str, Reading] = {}
    for kind in (hints.kind, *KINDS):
        try:
            candidate = read_text(text, hints._replace(kind=kind))
        except InputError:
            continue
        if not any(np.allclose(candidate.full, each.full, rtol=0, atol=1e-9) for each in found.values()):
            found[kind] = candidate
    found.pop(hints.kind, None)
    return found


def _locate(text: str) -> tuple[tokens.Scan, Match, list[str]]:
    tidied, factor = tokens.tidy(text), 1.0
    if common := _COMMON_FACTOR.search(tidied):
        tidied, factor = tidied.replace(common[0], ""), 10.0 ** int(common[1])
    scans = [
        tokens.scan(tidied, commas) for commas in ((True, False) if tokens.has_decimal_commas(tidied) else (False,))
    ]
    for scan in scans:
        if factor != 1:
            shift = round(math.log10(factor))
            scan.numbers[:] = [
                each._replace(value=each.value * factor, decimals=each.decimals and each.decimals - shift)
                for each in scan.numbers
            ]
        if match := forms.find(scan):
            return scan, match, ["Commas between digits were taken as decimal marks."] * (scan is not scans[-1])
    count = len(scans[0].numbers)
    if count in forms.COUNTS:
        raise InputError("the text has a position, a scale or a rate, but no rotation")
    raise InputError(
        f"the text has {notation.counted(count, 'number') if count else 'no numbers'}; a rotation has "
        "3 (angles), 4 (a quaternion), or 9, 12 or 16 (a matrix)"
    )


def _with_written_unit(scan: tokens.Scan, match: Match) -> Match:
    """A unit in the words, such as `RPY (degree)`, outranks the tool's usual one."""
    near = [word for number in match.numbers for word in number.words]
    for words in (near, scan.words if match.unit in ("", "guess") and match.source != "ROS" else []):
        pieces = grouping.keywords(words)
        units = {unit for unit, name in _UNITS.items() if pieces & {unit, name, name[:-1]}}
        if len(units) == 1:
            return match._replace(unit=units.pop())
    return match


def printed_step(numbers: Sequence[Number]) -> float:
    """The place value of the last digit, whether decimals or significant digits were fixed. Zero if exact."""
    rounded = [number for number in numbers if number.decimals is not None and math.isfinite(number.value)]
    if not rounded:
        return 0.0
    place, largest = -max(number.decimals or 0 for number in rounded), max(abs(number.value) for number in rounded)
    if largest:
        place = max(place, math.floor(math.log10(largest)) + 1 - max(number.digits for number in rounded))
    return 10.0 ** max(min(place, 0), -17)


def interpret(match: Match, hints: Hints) -> Reading:
    count = len(match.numbers)
    if hints.kind and not match.certain and hints.kind != match.kind:
        if count not in _COUNTS[hints.kind]:
            wanted = " or ".join(map(str, _COUNTS[hints.kind]))
            raise InputError(f"{hints.kind} takes {wanted} numbers, and the text has {count}")
        if match.kind == "unreal" or match.source == "roll, pitch, yaw":  # the labels still say which is which
            roles = ("roll", "pitch", "yaw") if match.kind == "euler" else ("pitch", "yaw", "roll")
            wanted_roles = {
                "unreal": "pitch yaw roll",
                "unity": "pitch yaw roll",
                "godot": "pitch yaw roll",
                "threejs": "pitch yaw roll",
            }
            match = match._replace(
                numbers=[
                    match.numbers[roles.index(role)] for role in wanted_roles.get(hints.kind, "roll pitch yaw").split()
                ]
            )
        kind = "slots" if (match.kind, hints.kind) == ("slots", "euler") else hints.kind
        match = Match(
            match.numbers,
            kind,
            order=match.order if kind in ("euler", "slots") else None,
            unit="" if match.source else match.unit,
        )
    elif not match.kind:
        match = _settle_bare(match, hints)
    if tool := TOOLS.get(match.kind):
        match = _as_tool(match, tool)
    found = _build(match, hints)
    source = f" ({match.source})" if match.source else ""
    return found._replace(read_as=found.read_as + source).assuming(*filter(None, [match.assumption]))


def _settle_bare(match: Match, hints: Hints) -> Match:
    values = [number.value for number in match.numbers]
    if len(values) == 3:
        kind, taken = (
            "euler",
            "" if match.order else f"Three bare numbers were taken as Euler angles, {hints.order.label}.",
        )
    elif len(values) == 4:
        kind, taken = "xyzw", "Four bare numbers were taken as a quaternion x, y, z, w."
    elif len(values) == 16 and any(values[12:15]) and not any(values[3:12:4]):
        kind, taken = "matrix-columns", "The translation is in the last row, so the numbers were taken as columns."
    elif len(values) == 12 and grouping.Group(tuple(match.numbers), frozenset()).shape == [3] * 4:
        kind, taken = "matrix-columns", "Four triples were taken as three axes and a position."
    else:
        kind, taken = "matrix", "The matrix was taken row by row, acting on column vectors."
    return match._replace(kind=kind, assumption=f"{match.assumption} {taken}".strip())


def _as_tool(match: Match, tool: Tool) -> Match:
    match, numbers = match._replace(source=match.source or tool.title), match.numbers
    if len(numbers) != 3:
        return match._replace(kind=tool.quaternion if len(numbers) == 4 else tool.matrix)
    order = ORDERS[tool.order]
    if match.order and tool.title in ("Blender", "three.js", "Godot"):
        order = match.order._replace(intrinsic=order.intrinsic)  # they write capitals whichever they mean
    if tool.title == "Unreal":
        pitch, yaw, roll = numbers
        numbers = [roll._replace(value=-roll.value), pitch._replace(value=-pitch.value), yaw]
    return match._replace(numbers=numbers, kind="slots", order=order, unit=match.unit or tool.unit)


def _angles(numbers: Sequence[Number], unit: str, hints: Hints) -> tuple[Array, float, str, list[str]]:
    """In radians, with their printed step, the unit's name, and the assumption if there was one."""
    written = {number.unit for number in numbers} & _UNITS.keys()
    assumed = not written and unit in ("", "guess") and not hints.radians
    if written and not (unit in _UNITS and len(written) == 1 and any(n.value and not n.unit for n in numbers)):
        unit = min(written)
    elif unit not in _UNITS:
        small = all(abs(number.value) <= 3.1416 for number in numbers) and printed_step(numbers) > 0
        unit = "rad" if hints.radians or (unit == "guess" and small and not hints.degrees) else "deg"
    factors = np.array([math.radians(1) if (number.unit or unit) == "deg" else 1.0 for number in numbers])
    values = np.array([number.value for number in numbers]) * factors
    notes = [f"The angles were taken as {_UNITS[unit]}."] * assumed
    return values, printed_step(numbers) * float(factors.max()), _UNITS[unit], notes


def _build(match: Match, hints: Hints) -> Reading:
    kind, numbers = match.kind, list(match.numbers)
    values, step = np.array([number.value for number in numbers]), printed_step(numbers)
    if kind in ("xyzw", "wxyz"):
        name = "quaternion" if match.certain else f"quaternion {', '.join(kind)}"
        return reading.of_quaternion(values[quaternion.FROM_WXYZ] if kind == "wxyz" else values, name, step)
    if kind in ("matrix", "matrix-columns"):
        height = 4 if len(values) == 16 else 3
        rows = values.reshape(height, -1) if kind == "matrix" else values.reshape(-1, height).T
        return reading.of_matrix(
            rows, f"{height}×{rows.shape[1]} matrix by {'rows' if kind == 'matrix' else 'columns'}", step
        )
    if kind == "chain":
        turns = [
            _build(match._replace(kind="axis-angle", numbers=numbers[at : at + 4]), hints)
            for at in range(0, len(numbers), 4)
        ]
        quat = quaternion.normalised(reduce(quaternion.product, (turn.quat for turn in turns)))
        notes = tuple(dict.fromkeys(note for turn in turns for note in turn.assumptions))
        return Reading(notation.counted(len(turns), "turn"), quat, notes, sum(turn.tolerance for turn in turns))
    if kind in ("axis-angle", "angle-axis"):
        angle = numbers.pop(-1 if kind == "axis-angle" else 0)
        (turned,), angle_step, unit, assumed = _angles([angle], match.unit, hints)
        axis = np.array([number.value for number in numbers])
        return reading.of_axis_angle(
            axis, turned, f"axis and angle in {unit}", printed_step(numbers), angle_step
        ).assuming(*assumed)

    angles, step, unit, assumed = _angles(numbers, match.unit, hints)
    reading.bounded(checked(angles, (3,), "the angle triple"))
    if kind == "rotvec":
        found = reading.of_axis_angle(angles, math.hypot(*angles), f"rotation vector in {unit}", angle_step=step)
    elif kind == "spherical":
        name = f"latitude, longitude and angle in {unit}"
        found = reading.of_axis_angle(axis_angle.direction(*angles[:2]), angles[2], name, angle_step=3 * step)
    else:
        order = match.order or hints.order
        if kind == "slots" and not order.repeats_axis:  # x, y and z name axes, whatever the order
            angles = angles[list(order.axes)]
        if match.order is None and not match.assumption and not hints.kind:
            assumed.append(f"The angles were taken as Euler angles, {order.label}.")
        found = reading.of_euler(order, angles, f"Euler angles, {order.label}, in {unit}", step)
    return found.assuming(*assumed)
