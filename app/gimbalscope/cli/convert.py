"""`gimbalscope convert`"""

import math
from dataclasses import replace
from typing import Any

import click
import numpy as np

from gimbalscope.cli import output
from gimbalscope.cli.options import RotationFlags, json_option, rotation_options
from gimbalscope.errors import InputError
from gimbalscope.formats.text import reading
from gimbalscope.formats.text.reading import Reading
from gimbalscope.maths import axis_angle, euler, matrix, quaternion
from gimbalscope.maths.arrays import Array
from gimbalscope.maths.euler import EulerOrder
from gimbalscope.maths.notation import listed, plain
from gimbalscope.maths.transform import judge


@click.command()
@rotation_options
@json_option
def command(as_json: bool, **options: Any) -> None:
    """Print one rotation in every form.

    \b
    Examples:
      gimbalscope convert --euler 30 90 10
      gimbalscope convert --quat 0 0 0.707 0.707 --order ZYX --json
    """
    flags = RotationFlags.take(options)
    order = flags.order or EulerOrder()
    found = _from_flags(flags, order)
    found = found._replace(transform=replace(found.transform, **flags.transform_changes))
    if as_json:
        output.json_result(_as_json(found, order))
        return
    output.result(_as_table(found, order, flags.radians))
    for assumption in found.assumptions:
        output.note(f"note: {assumption}")


def _from_flags(flags: RotationFlags, order: EulerOrder) -> Reading:
    unit = "radians" if flags.radians else "degrees"
    if flags.euler:
        angles = np.array([flags.angle(angle) for angle in flags.euler])
        return reading.of_euler(order, angles, f"Euler angles, {order.label}, in {unit}")
    if flags.quat:
        return reading.of_quaternion(np.array(flags.quat), "quaternion x, y, z, w")
    if flags.axis_angle:
        axis, angle = np.array(flags.axis_angle[:3]), flags.angle(flags.axis_angle[3])
        return reading.of_axis_angle(axis, angle, f"axis and angle in {unit}")
    if flags.transform_changes:
        return Reading("no rotation", quaternion.IDENTITY)
    raise InputError("give a rotation: text, - for standard input, --euler, --quat or --axis-angle")


def _euler_angles(found: Reading, order: EulerOrder) -> Array:
    """As they were written, if they were: at lock, no other triple would be recognised."""
    return found.euler[1] if found.euler and found.euler[0] == order else euler.from_quat(order, found.quat)


def _as_json(found: Reading, order: EulerOrder) -> dict[str, Any]:
    axis, angle = axis_angle.shortest(found.quat)
    full, transform = found.full + 0.0, found.transform
    verdict = judge(full)
    return {
        "quat_xyzw": (found.quat + 0.0).tolist(),
        "matrix": (matrix.from_quat(found.quat) + 0.0).tolist(),
        "gl_column_major": full.T.ravel().tolist(),
        "euler_order": str(order),
        "euler_deg": (np.degrees(_euler_angles(found, order)) + 0.0).tolist(),
        "axis": (axis + 0.0).tolist(),
        "angle_deg": math.degrees(angle),
        "lock_margin_deg": math.degrees(euler.lock_margin(order, found.quat)),
        "translation": transform.translation,
        "scale": transform.scale,
        "shear": transform.shear,
        "compose": transform.stack,
        "determinant": verdict.determinant,
        "verdict": verdict.words,
        "read_as": found.read_as,
        "assumptions": found.assumptions,
    }


def _as_table(found: Reading, order: EulerOrder, radians: bool) -> str:
    def angles(*values: Any) -> str:
        return listed(values) + " rad" if radians else ", ".join(f"{plain(math.degrees(each), 4)}°" for each in values)

    def grid(rows: Array) -> str:
        return "\n".join("  ".join(f"{value: z.6f}" for value in row) for row in rows)

    axis, angle = axis_angle.shortest(found.quat)
    rows = [
        ("Read as", found.read_as),
        ("Quaternion xyzw", listed(found.quat)),
        ("Quaternion wxyz", listed(found.quat[quaternion.TO_WXYZ])),
        (f"Euler {order}", f"{angles(*_euler_angles(found, order))}   {order.full_label}"),
        ("To gimbal lock", angles(euler.lock_margin(order, found.quat))),
        ("Axis, angle", f"({listed(axis)}), {angles(angle)}"),
        ("Rotation vector", angles(*axis * angle)),
        ("Lat, long, angle", angles(*axis_angle.latitude_longitude(axis), angle)),
        ("Matrix", grid(matrix.from_quat(found.quat))),
    ]
    if not (transform := found.transform).is_neutral:
        rows += [
            ("Translation", listed(transform.translation)),
            ("Scale", listed(transform.scale)),
            ("Shear", listed(transform.shear)),
            (f"4x4 ({transform.stack})", grid(found.full)),
            ("Verdict", judge(found.full).sentence),
        ]
    return output.table([*rows, ("OpenGL order", listed(found.full.T.ravel()))])
