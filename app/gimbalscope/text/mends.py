"""A mend as source code, in the user's own language. It reads `got` and sets `fixed`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from gimbalscope.analysis.mends import (
    Carry,
    FromAngles,
    FromAxisAngle,
    Invert,
    Lever,
    Offset,
    PositionStep,
    RotationStep,
    Scale,
    Shift,
    Shuffle,
    Step,
)
from gimbalscope.analysis.poses.code import shuffle_of
from gimbalscope.analysis.report import Diagnosis
from gimbalscope.maths import axis_angle, euler, matrix
from gimbalscope.maths.arrays import AXES, Array
from gimbalscope.maths.notation import plain
from gimbalscope.maths.tools import TOOLS
from gimbalscope.text.languages import LANGUAGES, VECTORS


def written_for(diagnosis: Diagnosis, name: str) -> Diagnosis:
    if name == "scipy":
        return diagnosis
    explanations = (
        replace(each, fix_tool=name, fix_code=_Writer(name).code(each._working.steps))
        for each in diagnosis.explanations
    )
    pose = diagnosis.pose
    if pose:
        whole = (
            replace(each, fix_tool=name, fix_code=_PoseWriter(name).code(each._working.steps))
            for each in pose.explanations
        )
        pose = replace(pose, explanations=tuple(whole))
    return replace(diagnosis, explanations=tuple(explanations), pose=pose)


class _Writer:
    def __init__(self, name: str) -> None:
        self._language, self._tool = LANGUAGES[name], TOOLS.get(name)
        self._lines: list[str] = []
        self._names: set[str] = set()

    def code(self, steps: Sequence[Step]) -> str:
        afresh = [index for index, step in enumerate(steps) if self._starts_afresh(step)]
        first = afresh[-1] if afresh else 0
        if afresh:
            self._lines.append(f"{self._language.comment} Mend it where it is built, from the numbers that went in:")
        value = "got"
        for index, step in enumerate(steps[first:]):
            value = self._after(step, self._named("partly", value) if index else value)
        self._named(self._language.result, value)
        return "\n".join(self._lines)

    def _starts_afresh(self, step: Step) -> bool:
        moves_w = isinstance(step, Shuffle) and step.sources[3] != 3
        return isinstance(step, FromAngles | FromAxisAngle) or (moves_w and not self._language.turn)

    def _named(self, name: str, value: str, declaration: str = "") -> str:
        stem, number = name, 1
        while name in self._names:
            number += 1
            name = f"{stem}{number}"
        self._names.add(name)
        self._lines.append((declaration or self._language.declaration).format(name=name, value=value))
        return name

    def _after(self, step: Step, value: str) -> str:
        assert isinstance(step, RotationStep)
        language = self._language
        if isinstance(step, Invert):
            return language.inverse.format(value)
        if isinstance(step, Offset):
            world = [] if step.world is None else [self._named("world", self._constant(step.world))]
            body = [] if step.body is None else [self._named("body", self._constant(step.body))]
            return reduce(language.product.format, [*world, value, *body])
        if isinstance(step, FromAngles) and language.own_angles and self._tool:
            angles = euler.as_written(self._tool.order, step.order, step.angles)
            if angles is not None:
                x, y, z = map(self._degrees, angles[np.argsort(self._tool.order.axes)] * self._tool.signs)
                return language.own_angles.format(x=x, y=y, z=z)
        if isinstance(step, FromAngles):
            turns = [(step.order.axes[slot], step.angles[slot]) for slot in step.order.nesting]
            turns = [(axis, angle) for axis, angle in turns if abs(angle) > 1e-9] or turns[:1]
            names = [self._named(f"about{'XYZ'[axis]}", self._turn(AXES[axis], angle)) for axis, angle in turns]
            return reduce(language.product.format, names)
        return self._shuffled(step, value) if isinstance(step, Shuffle) else self._turn(step.axis, step.angle)

    def _shuffled(self, step: Shuffle, value: str) -> str:
        language = self._language
        if language.turn:
            parts = {}
            for place, source, sign in zip("xyzw", step.sources, step.signs):
                part = language.component.format(of=value, letter="xyzw"[source], capital="XYZW"[source])
                parts[place] = f"-{part}" if sign < 0 else part
            return language.quaternion.format(**parts)
        if step.sources[3] != 3:
            assert step.result is not None
            return self._constant(step.result)
        axes = self._named("swap", self._matrix(np.eye(3)[list(step.sources[:3])] * np.array(step.signs[:3])[:, None]))
        return reduce(language.product.format, [axes, value, language.inverse.format(axes)])

    def _constant(self, quat: Array) -> str:
        axis, angle = axis_angle.shortest(quat)
        return self._turn(axis, float(angle))

    def _turn(self, axis: Array, angle: float) -> str:
        if not self._language.turn:
            return self._matrix(matrix.from_quat(axis_angle.to_quat(axis, angle)))
        x, y, z = map(self._number, axis)
        return self._language.turn.format(x=x, y=y, z=z, degrees=self._degrees(angle))

    def _degrees(self, angle: float) -> str:
        """66.99994 was 67 before its quaternion was rounded."""
        degrees = math.degrees(angle)
        return self._number(round(degrees, 1) if abs(degrees - round(degrees, 1)) < 5e-4 else degrees, 6)

    def _matrix(self, rows: Array) -> str:
        before, between, after = self._language.matrix
        return before + between.join(", ".join(plain(value, 9) for value in row) for row in rows) + after

    def _number(self, value: float, decimals: int = 9) -> str:
        """Always with a point, or C++ would divide whole numbers."""
        text = plain(value, decimals)
        return (text if "." in text else f"{text}.0") + self._language.float_suffix


class _PoseWriter(_Writer):
    """It also reads the position of `got`, and sets that of `fixed`."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._vectors = VECTORS[name]

    def code(self, steps: Sequence[Step]) -> str:
        result, placed = self._language.result, self._vectors.name.format
        turns = [step for step in steps if isinstance(step, RotationStep)]
        moves = [step for step in steps if isinstance(step, PositionStep)]
        rotation, position = "got", placed("got")
        if not turns:
            rotation = self._named(result, rotation)
        for step in steps:
            if isinstance(step, RotationStep):
                rotation = self._named(result if step is turns[-1] else "partly", self._after(step, rotation))
            else:
                name = placed(result if step is moves[-1] else "partly")
                position = self._named(name, self._moved(step, rotation, position), self._vectors.declaration)
        if not moves:
            self._named(placed(result), position, self._vectors.declaration)
        return "\n".join(self._lines)

    def _moved(self, step: PositionStep, rotation: str, position: str) -> str:
        vectors = self._vectors
        if isinstance(step, Scale):
            return vectors.scaled.format(position, self._number(step.factor, 12))
        if isinstance(step, Shift):
            return vectors.added.format(position, self._vector(step.by))
        if isinstance(step, Lever):
            return vectors.added.format(position, vectors.rotated.format(rotation, self._vector(step.arm)))
        if isinstance(step, Carry):
            return self._carried(step.matrix, position)
        return vectors.rotated.format(self._language.inverse.format(rotation) if step.backwards else rotation, position)

    def _carried(self, turn: Array, position: str) -> str:
        vectors, shuffle = self._vectors, shuffle_of(turn)
        if shuffle is None:
            hand = float(np.sign(matrix.determinant(turn)))
            turned = vectors.rotated.format(self._named("carry", self._constant(matrix.to_quat(hand * turn))), position)
            return turned if hand > 0 else vectors.scaled.format(turned, self._number(-1.0))
        parts = []
        for index, sign in zip(*shuffle):
            names = {"letter": "xyz"[index], "capital": "XYZ"[index], "index": index, "number": index + 1}
            parts.append(("-" if sign < 0 else "") + vectors.component.format(of=position, **names))
        return vectors.vector.format(**dict(zip("xyz", parts)))

    def _vector(self, values: Array) -> str:
        return self._vectors.vector.format(**dict(zip("xyz", map(self._number, values))))
