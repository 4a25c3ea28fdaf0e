"""The mend of a pose as one line of Python, with SciPy's `Rotation` or ours."""

from collections.abc import Sequence

import numpy as np

from gimbalscope.analysis.faults import code_for
from gimbalscope.analysis.mends import Carry, Invert, Lever, Offset, OwnTurn, Scale, Shift, Step
from gimbalscope.maths import matrix, notation
from gimbalscope.maths.arrays import Array


def scipy_line(steps: Sequence[Step]) -> str:
    """It sets `fixed` and `fixed_position` from `got` and `got_position`."""
    rotation, position = "got", "got_position"
    last_turn = max((place for place, step in enumerate(steps) if isinstance(step, Invert | Offset)), default=-1)
    for place, step in enumerate(steps):
        now = "fixed" if place > last_turn else _operand(rotation)
        match step:
            case Invert():
                rotation = f"{_operand(rotation)}.inv()"
            case Offset(world, body):
                factors = ("" if world is None else code_for(world), rotation, "" if body is None else code_for(body))
                rotation = " * ".join(filter(None, factors))
            case Scale(factor):
                position = _scaled(_operand(position), factor)
            case Shift(by):
                position = f"{position} + [{notation.listed(by, 9)}]"
            case Carry(turn):
                position = _carried(position, turn)
            case Lever(arm):
                position = f"{position} + {now}.apply([{notation.listed(arm, 9)}])"
            case OwnTurn(backwards):
                position = f"{now}{'.inv()' if backwards else ''}.apply({position})"
    return f"fixed = {rotation}; fixed_position = {position}"


def _operand(code: str) -> str:
    """In brackets, if it has a sign or an operator outside any of its own."""
    depth = 0
    for letter in code:
        depth += (letter in "([") - (letter in ")]")
        if not depth and letter in " -":
            return f"({code})"
    return code


def _scaled(position: str, factor: float) -> str:
    if factor == -1:
        return f"-{position}"
    return f"{position} * {factor:.9g}" if factor > 1 else f"{position} / {1 / factor:.9g}"


def shuffle_of(turn: Array) -> tuple[list[int], list[int]] | None:
    """If it only relabels the axes: which old component each new one is, and its sign."""
    if (turn != np.rint(turn)).any():
        return None
    sources = np.abs(turn).argmax(axis=1)
    return sources.tolist(), turn[range(3), sources].astype(int).tolist()


def _carried(position: str, turn: Array) -> str:
    shuffle = shuffle_of(turn)
    if shuffle:
        sources, signs = shuffle
        picked = _operand(position) + ("" if sources == [0, 1, 2] else f"[..., {sources}]")
        return f"{picked} * {signs}" if min(signs) < 0 else picked
    hand = np.sign(matrix.determinant(turn))
    return f"{'-' if hand < 0 else ''}{code_for(matrix.to_quat(hand * turn))}.apply({position})"
