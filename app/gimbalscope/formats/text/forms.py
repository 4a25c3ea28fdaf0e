"""The table of printed forms: which numbers in a text are the rotation, and what the text says they are."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gimbalscope.formats.text import grouping
from gimbalscope.formats.text.grouping import Group
from gimbalscope.formats.text.tokens import Number, Scan
from gimbalscope.maths.euler import ORDERS, EulerOrder

POSITION = frozenset({"position", "translation", "translate", "pos", "location", "loc", "xyz", "origin", "t", "tvec"})
SCALE = frozenset({"scale"})
_DECOYS = POSITION | SCALE | {"covariance", "velocity", "acceleration", "linear", "angular", "time", "stamp"}
_ROTATION = frozenset({"rotation", "orientation", "rot", "quaternion", "quat", "euler", "rpy", "rotator", "attitude"})
COUNTS = (16, 12, 9, 4, 3)


class Match(NamedTuple):
    numbers: Sequence[Number]
    kind: str = ""
    """Empty for bare numbers."""
    source: str = ""
    order: EulerOrder | None = None
    unit: str = ""
    certain: bool = False
    """The components are labelled, so no other reading makes sense."""
    assumption: str = ""


class Rule(NamedTuple):
    """A count of numbers and the words before them. Each entry of `words` is a set that must be there in full."""

    counts: tuple[int, ...]
    words: str
    kind: str
    source: str
    order: str = ""
    unit: str = ""

    def fits(self, block: Group) -> bool:
        return len(block.numbers) in self.counts and any(
            set(each.split("+")) <= block.heading for each in self.words.split()
        )


_MATRIX = (9, 12, 16)
RULES = (
    Rule((4,), "wxyz", "wxyz", "marked wxyz"),
    Rule((4,), "xyzw coeffs", "xyzw", "marked xyzw"),
    Rule((4,), "quaternion+angle+axis", "angle-axis", "Unity", unit="deg"),
    Rule((4,), "angleaxisd angleaxisf angleaxis", "angle-axis", "Eigen, GLM", unit="rad"),
    Rule((4,), "rotate3d", "axis-angle", "CSS", unit="deg"),
    Rule((4,), "axang from+axis+angle", "axis-angle", "source code", unit="rad"),
    Rule((4,), "axis+angle", "axis-angle", "marked so"),
    Rule((4,), "quaterniond quaternionf eigen", "wxyz", "Eigen"),
    Rule((4,), "glm dquat", "wxyz", "GLM"),
    Rule((4,), "mathutils rotation_quaternion", "wxyz", "Blender"),
    Rule((4,), "quat2rotm quat2eul quat2dcm", "wxyz", "MATLAB"),
    Rule((4,), "quatf quatd", "wxyz", "USD"),
    Rule((4,), "from_quat", "xyzw", "SciPy"),
    Rule((4,), "fquat", "xyzw", "Unreal"),
    Rule((4,), "three", "xyzw", "three.js"),
    Rule((4,), "tf tf2 in+quaternion", "xyzw", "ROS"),
    Rule((4,), "quat+values", "xyzw", "gl-matrix"),
    Rule(_MATRIX, "mat3 mat4 mat3x3 mat4x4 dmat3 dmat4 dmat3x3 dmat4x4", "matrix-columns", "GLSL, GLM"),
    Rule(_MATRIX, "elements fromarray", "matrix-columns", "three.js"),
    Rule(_MATRIX, "matrix3d+transform column+major", "matrix-columns", "CSS, OpenGL"),
    Rule((16,), "matrix3d", "matrix-columns", "CSS"),
    Rule((16,), "matrix4x4 fmatrix xplane", "matrix-columns", ".NET, Unity, Unreal"),
    Rule(_MATRIX, "from_matrix", "matrix", "SciPy"),
    Rule((3,), "basis+euler rotation_degrees from_euler+vector3", "godot", "Godot"),
    Rule((3,), "eulerangles localeulerangles", "unity", "Unity"),
    Rule((3,), "rotation+vector3", "godot", "Godot"),
    Rule((3,), "glm+quat", "euler", "GLM", "xyz", "rad"),
    Rule((3,), "rotvec rvec rodrigues rotation+vector", "rotvec", "marked so", unit="rad"),
    Rule((3,), "from_spherical", "spherical", "marked so", unit="rad"),
    Rule((3,), "rpy quaternion_from_euler", "ros", "ROS"),
    Rule((3,), "ypr eul2rotm eul2quat angle2dcm angle2quat", "euler", "MATLAB", "ZYX", "rad"),
    Rule((3,), "yaw+pitch+roll+create", "euler", ".NET", "YXZ", "rad"),
    Rule((3,), "rotator", "unreal", "Unreal"),
    Rule((3,), "from_euler", "euler", "SciPy", unit="rad"),
    Rule((3,), "three iseuler rotation+set", "threejs", "three.js"),
    Rule((3,), "quaternion+euler euler+hint", "unity", "Unity"),
    Rule((3,), "mathutils rotation_euler", "blender", "Blender"),
)


def is_decoy(group: Group) -> bool:
    """Judged by the words nearest to it: `pose.position` is one, `Transform.rotation` is not."""
    nearest = [word for word in group.numbers[0].words if not grouping.component(word)]
    for word in reversed(nearest):
        pieces = grouping.keywords([word])
        if (pieces & _DECOYS and word not in ORDERS) or (word == "xyz" and nearest[-2:-1] == ["origin"]):
            return True
        if pieces & _ROTATION:
            return False
    return False


def _written_order(scan: Scan) -> EulerOrder | None:
    return next((ORDERS[word] for word in reversed(scan.words) if word in ORDERS), None)


def _imaginary_parts(scan: Scan, _: list[Group]) -> Iterator[Match]:
    units = [number.unit for number in scan.numbers]
    for start in range(len(units) - 2):
        if sorted(units[start : start + 3]) == ["i", "j", "k"]:
            parts = sorted(scan.numbers[start : start + 3], key=lambda number: number.unit)
            same_line = (
                at for at in (start - 1, start + 3) if 0 <= at < len(units) and scan.numbers[at].line == parts[0].line
            )
            real = min(
                same_line,
                key=lambda at: at < start and bool(scan.numbers[start].words or scan.numbers[start].assigned),
                default=None,
            )
            yield Match(
                [*parts, Number(0.0) if real is None else scan.numbers[real]],
                "xyzw",
                "written with i, j, k",
                certain=True,
            )


def _labelled_quaternion(scan: Scan, _: list[Group]) -> Iterator[Match]:
    for group in grouping.labelled_groups(scan.numbers):
        if (
            group.has(*"xyzw")
            and len({number.brackets for number in group.numbers}) <= 2
            and not _are_vectors(scan, group)
        ):
            yield Match(group.named(*"xyzw"), "xyzw", "labelled", certain=True)


def _are_vectors(scan: Scan, group: Group) -> bool:
    """In `X: (1, 0, 0)` the label names three numbers."""
    after = scan.numbers[scan.numbers.index(group.numbers[0]) + 1 :][:1]
    return bool(after) and not after[0].words and after[0] not in group.numbers and len(scan.numbers) in _MATRIX


def _labelled_matrix(scan: Scan, _: list[Group]) -> Iterator[Match]:
    for group in grouping.labelled_groups(scan.numbers):
        if len(group.names) in _MATRIX and all(name[-1].isdigit() for name in group.names):
            entries = group.named(*sorted(group.names))
            if group.has("m11", "m44") and not any(number.value for number in entries[3:12:4]):
                yield Match(entries, "matrix-columns", ".NET, which multiplies row vectors")
            else:
                yield Match(entries, "matrix", "labelled entries")


def _labelled_angles(scan: Scan, _: list[Group]) -> Iterator[Match]:
    words = set(scan.words)
    for group in grouping.labelled_groups(scan.numbers):
        if group.has(*"xyz", "angle"):
            yield Match(group.named(*"xyz", "angle"), "axis-angle", "labelled", unit="guess", certain=True)
        elif group.has("lat", "lon", "angle"):
            yield Match(group.named("lat", "lon", "angle"), "spherical", "labelled", certain=True)
        elif group.names == ("p", "y", "r"):
            yield Match(group.numbers, "unreal", "Unreal")
        elif group.has(*"rpy"):
            yield Match(group.named(*"rpy"), "euler", "roll, pitch, yaw", ORDERS["xyz"], "guess")
        elif group.has("roll", "pitch", "yaw"):
            if "rotator" in group.heading or (group.names[:3] == ("pitch", "yaw", "roll") and "Pitch" in words):
                yield Match(group.named("pitch", "yaw", "roll"), "unreal", "Unreal")
            else:
                assumption = "Roll, pitch and yaw were taken as in ROS and aerospace: Rz(yaw)·Ry(pitch)·Rx(roll)."
                yield Match(
                    group.named("roll", "pitch", "yaw"),
                    "euler",
                    "roll, pitch, yaw",
                    ORDERS["xyz"],
                    "guess",
                    False,
                    assumption,
                )


def _chain(scan: Scan, blocks: list[Group]) -> Iterator[Match]:
    """`rotateX(30deg) rotateY(45deg)`, `Rz(90°)`, or a product of Eigen's AngleAxis."""
    steps: list[Number] = []
    for block in blocks:
        callee = "".join(block.callees[-1:]).lower()
        axis = "z" if callee == "rotate" else callee[-1:] if callee[:-1] in ("r", "rot", "rotate") else ""
        if len(block.numbers) == 1 and axis in tuple("xyz"):
            steps += [*(Number(float(axis == letter)) for letter in "xyz"), block.numbers[0]]
        elif len(block.numbers) == 4 and len(blocks) > 1 and block.heading & {"angleaxisd", "angleaxisf"}:
            steps += [*block.numbers[1:], block.numbers[0]._replace(unit="rad")]
    if steps:
        yield Match(steps, "chain", "turns multiplied from left to right", certain=True)


def _axis_and_angle(scan: Scan, blocks: list[Group]) -> Iterator[Match]:
    axes = [block for block in blocks if len(block.numbers) == 3 and block.heading & {"axis", "about", "around"}]
    angles = [
        each.numbers[0]
        for each in blocks
        if len(each.numbers) == 1 and ("angle" in each.heading or each.numbers[0].unit)
    ]
    letters = [word.lower() for word in scan.words if word.lower() in tuple("xyz")]
    if axes and angles:
        yield Match([*axes[0].numbers, angles[0]], "axis-angle", "marked so", unit="guess", certain=True)
    elif len(scan.numbers) == len(angles) == len(letters) == 1:
        yield Match(
            [*(Number(float(letters[0] == each)) for each in "xyz"), *angles], "axis-angle", "in words", certain=True
        )
    elif len(scan.numbers) == 4 and [bool(number.unit) for number in scan.numbers] in (
        [False] * 3 + [True],
        [True] + [False] * 3,
    ):
        yield Match(
            sorted(scan.numbers, key=lambda number: bool(number.unit)), "axis-angle", "one has a unit", certain=True
        )


def _known_block(scan: Scan, blocks: list[Group]) -> Iterator[Match]:
    for block in sorted(blocks, key=lambda each: len(each.numbers) == 3):  # angles are printed with fewer digits
        if match := _by_rule(scan, block) or _by_shape(scan, block):
            yield match


def _by_rule(scan: Scan, block: Group) -> Match | None:
    rule = next((rule for rule in RULES if rule.fits(block)), None)
    if rule is None:
        return None
    everywhere = grouping.keywords(scan.words)
    kind = (
        "wxyz"
        if rule.source == "SciPy" and len(block.numbers) == 4 and {"scalar_first", "true"} <= everywhere
        else rule.kind
    )
    order = (_written_order(scan) if rule.kind != "ros" else None) or ORDERS.get(rule.order)
    unit = "deg" if {"degrees", "true"} <= everywhere else rule.unit
    return Match(block.numbers, kind, rule.source, order, unit)


def _by_shape(scan: Scan, block: Group) -> Match | None:
    """Forms that only their brackets or their capitals tell apart."""
    numbers, callees = block.numbers, block.callees
    count, nested = len(numbers), len(callees) > 1 and not callees[-1]
    callee = callees[-2] if nested else "".join(callees[-1:])
    if count == 4 and callee == "quat":
        doubt = "quat(…) was taken as GLM's w, x, y, z; gl-matrix prints x, y, z, w."
        return Match(numbers, "wxyz", "GLM", assumption="" if block.shape == [1, 3] else doubt)
    if count == 4 and callee == "quaternion":
        return Match(numbers, "wxyz", "MATLAB, numpy-quaternion")
    if count == 4 and block.shape == [3, 1] and "Quaternion" in callees:
        return Match(numbers, "axis-angle", "Godot, Blender", unit="rad")
    if count == 4 and callee == "Quaternion":
        doubt = "Quaternion(…) was taken as x, y, z, w, as in Unity, Godot and .NET; pyquaternion puts w first."
        return (
            Match(numbers, "wxyz", "Blender")
            if nested
            else Match(numbers, "xyzw", "Unity, Godot, .NET", assumption=doubt)
        )
    if count == 3 and callee == "Euler":
        blender = nested or (numbers[0].words[-1] == "x" and "order" in scan.words)
        return Match(numbers, *(("blender", "Blender") if blender else ("threejs", "three.js")), _written_order(scan))
    if count in (9, 12) and (
        [each.label for each in numbers[:9:3]] == list("xyz") or (block.heading >= {"basis", "vector3"})
    ):
        return Match(numbers, "matrix-columns", "Godot")
    if count == 12 and callee in ("Transform3D", "Transform"):  # in a scene file the basis is written by rows
        return Match([numbers[at] for at in (0, 1, 2, 9, 3, 4, 5, 10, 6, 7, 8, 11)], "matrix", "a Godot scene")
    if count == 6 and callee == "matrix":
        a, b, c, d, x, y = numbers
        zero, one = Number(0.0), Number(1.0)
        return Match([a, c, zero, x, b, d, zero, y, zero, zero, one, zero], "matrix", "CSS, in the plane", certain=True)
    if count == 6 and "pose" in block.heading:
        return Match(numbers[3:], "ros", "the roll, pitch and yaw of a pose")
    return None


def _bare(scan: Scan, blocks: list[Group]) -> Iterator[Match]:
    whole = (
        [Group(tuple(scan.numbers), frozenset())]
        if len(blocks) > 1 and not any(map(is_decoy, grouping.blocks(scan.numbers)))
        else []
    )
    parts = [part for block in blocks if len(block.numbers) not in COUNTS for part in grouping.bracketed_parts(block)]
    candidates = [block for block in (*blocks, *whole, *parts) if len(block.numbers) in COUNTS]
    for block in sorted(candidates, key=lambda each: (not each.heading & _ROTATION, COUNTS.index(len(each.numbers)))):
        labels = tuple(grouping.component(number.label) for number in block.numbers)
        if sorted(labels) == list("xyz"):
            yield Match(block._replace(names=labels).named(*"xyz"), "slots", order=_written_order(scan))
        else:
            yield Match(block.numbers, order=_written_order(scan) if len(block.numbers) == 3 else None)
    for block in blocks:
        if (
            len(block.numbers) in (7, 8)
            and abs(math.hypot(*(number.value for number in block.numbers[-4:])) - 1) < 0.02
        ):
            lead = "a position" if len(block.numbers) == 7 else "a time and a position"
            yield Match(block.numbers[-4:], assumption=f"The numbers before the last four were taken as {lead}.")


_FORMS: tuple[Callable[[Scan, list[Group]], Iterator[Match]], ...] = (
    _imaginary_parts,
    _labelled_quaternion,
    _labelled_matrix,
    _chain,
    _known_block,
    _labelled_angles,
    _axis_and_angle,
    _bare,
)


def find(scan: Scan) -> Match | None:
    """The first form that fits. They are tried from the most explicit to the least."""
    blocks = [block for block in grouping.blocks(scan.numbers) if len(block.numbers) > 4 or not is_decoy(block)]
    return next((match for form in _FORMS for match in form(scan, blocks)), None)


def companion(scan: Scan, match: Match, heading: frozenset[str]) -> list[Number]:
    """The position or the scale that is printed with a rotation."""
    used = set(map(id, match.numbers))
    for block in (*grouping.labelled_groups(scan.numbers), *grouping.blocks(scan.numbers)):
        spare = [number for number in block.numbers if id(number) not in used]
        if len(spare) == len(block.numbers) == 3 and block.heading & heading and is_decoy(block):
            return block.named(*"xyz") if block.has(*"xyz") else spare
        if heading is POSITION and len(block.numbers) in (6, 7, 8) and len(spare) + len(used) == len(block.numbers):
            return spare[-3:] if len(spare) >= 3 else []
    return []
