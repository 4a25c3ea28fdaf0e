"""Which recording to read, and how."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

from gimbalscope.maths.euler import EulerOrder
from gimbalscope.maths.forms import Form
from gimbalscope.storage.assets import asset
from gimbalscope.storage.fields import Count, IsPath, OneOf, Within

LIVE = "live:"
SAMPLES = ("sample:aerobatics", "sample:aerobatics-imu", "sample:route", "sample:route-estimate")
RATE = Within(1e-6, 1e9)
TimeUnit: TypeAlias = Literal["", "s", "ms", "us", "ns"]
Direction: TypeAlias = Literal["", "as-written", "inverse"]
Separator: TypeAlias = Literal["", "comma", "semicolon", "tab", "bar", "space"]


@dataclass(frozen=True)
class LogSource:
    """A file, and whichever of the reader's guesses the user has overruled. Columns go by name or from 1."""

    path: Annotated[str, IsPath((LIVE, *SAMPLES)), Count(1, 4096)]
    columns: Annotated[tuple[str, ...], Count(0, 16)] = ()
    form: Annotated[str, OneOf(("", *Form))] = ""
    order: EulerOrder | None = None
    angle_unit: Literal["", "deg", "rad"] = ""
    direction: Direction = ""
    time_column: str = ""
    """Or `none`."""
    time_unit: TimeUnit = ""
    rate: Annotated[float, RATE] | None = None
    separator: Separator = ""
    encoding: Annotated[str, Count(0, 40)] = ""
    skip_lines: Annotated[int, Within(0, 1_000_000)] = 0

    @property
    def wants_a_table(self) -> bool:
        """Whoever speaks of columns means the file to be read as one, whatever format it is in."""
        return bool(self.columns or self.form or self.separator or self.skip_lines or self.time_column)

    @property
    def name(self) -> str:
        return "live" if self.path == LIVE else self.path.replace("\\", "/").rpartition("/")[2].removeprefix("sample:")

    @property
    def file(self) -> Path:
        return asset("samples", f"{self.name}.csv") if self.path in SAMPLES else Path(self.path)
