"""Marks on scene fields that tell the file reader what is allowed, so that each limit is stated once."""

from collections.abc import Collection
from typing import Annotated, NamedTuple, TypeAlias


class Within(NamedTuple):
    low: float
    high: float

    def clamp(self, value: float) -> float:
        return min(max(value, self.low), self.high)


class OneOf(NamedTuple):
    choices: Collection[str]


class Count(NamedTuple):
    """Bounds on the length of a tuple or a text."""

    low: int
    high: int


class InDegrees:
    """Radians in the scene; degrees, under the name plus `_deg`, in a file."""


class IsPath:
    """An absolute path in the scene and a relative one in a file, unless it names a built-in."""


class NonZero:
    """A vector that must have a direction."""


Angle: TypeAlias = Annotated[float, InDegrees]
LARGEST_ANGLE = 1e6  # radians
SPEED = Within(0.01, 1000.0)  # of playback
LONGEST_TEXT = 20_000  # for one rotation
