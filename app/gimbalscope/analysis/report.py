"""The answer of a diagnosis. These two classes are public."""

from dataclasses import asdict, dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Explanation:
    kinds: tuple[str, ...]
    text: str
    fix: str
    """One line of Python that sets `fixed` from `got`, with SciPy's `Rotation`."""
    residual_deg: float


@dataclass(frozen=True)
class Diagnosis:
    verdict: Literal["same", "explained", "unexplained", "not-a-rotation"]
    summary: str
    angle_deg: float | None = None
    """The mean over the pairs; None if one side has no rotation at all."""
    explanations: tuple[Explanation, ...] = ()
    """Best first."""
    tolerance_deg: float = 0.0
    next_test: str = ""
    """Where several explanations fit, a rotation that would tell them apart."""
    notes: tuple[str, ...] = ()
    """How the input was read, and what was assumed."""

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)

    def __str__(self) -> str:
        lines = [self.summary]
        for rank, each in enumerate(self.explanations, 1):
            lines += [
                "",
                f"{rank}. {each.text}",
                f"   [{', '.join(each.kinds)}] leaves {each.residual_deg:.2g}°",
                f"   {each.fix}",
            ]
        return "\n".join([*lines, *(["", self.next_test] if self.next_test else [])])
