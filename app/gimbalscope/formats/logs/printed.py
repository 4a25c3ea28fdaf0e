"""A program's output as a log: one printed rotation after another, in any form that can be pasted."""

import re

import numpy as np

from gimbalscope.analysis.track import Log
from gimbalscope.errors import InputError
from gimbalscope.formats.logs.samples import Raw, make_log
from gimbalscope.formats.text.parse import Hints, read_text
from gimbalscope.maths.arrays import Array
from gimbalscope.maths.euler import EulerOrder
from gimbalscope.scene.logs import LogSource

_YAML_LINE = re.compile(r"\s*(?:\w+:\s*(?:[^\s,:]*|'[^']*'|\"[^\"]*\"|\[[^\]]*\])|- \S+)\s*")
_MOST_LINES = 200  # of one record
_UNREADABLE = (np.nan,) * 4


class PrintedReader:
    """Gathers lines into records, which brackets or YAML can spread over several, and reads each."""

    def __init__(self, source: LogSource) -> None:
        self._hints = Hints(
            source.form, source.order or EulerOrder(), source.angle_unit == "rad", source.angle_unit == "deg"
        )
        self._pending: list[str] = []
        self._first_line = self._depth = 0
        self._notes: dict[str, None] = {}
        self._read_as = ""

    def feed(self, lines: list[str], first_line: int) -> list[tuple[float, ...]]:
        """A row of line number, x, y, z, w for each record that is complete."""
        rows = []
        for number, line in enumerate(lines, first_line):
            if line.strip() in ("", "---") or line.startswith("#"):
                rows += self.flush()
                continue
            if not self._pending:
                self._first_line = number
            self._pending.append(line)
            self._depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
            in_yaml = _YAML_LINE.fullmatch(line) and (len(self._pending) > 1 or line.count(",") < 2)
            if not (self._depth > 0 or in_yaml) or len(self._pending) > (_MOST_LINES if in_yaml else 8):
                rows += self.flush()
        return rows

    def flush(self) -> list[tuple[float, ...]]:
        text, self._pending, self._depth = "\n".join(self._pending), [], 0
        if not text:
            return []
        try:
            reading = read_text(text, self._hints)
        except InputError:
            return [(self._first_line, *_UNREADABLE)]
        self._read_as = self._read_as or reading.read_as
        if len(self._notes) < 5:
            self._notes |= dict.fromkeys(each for each in reading.assumptions if "taken as" in each)
        if reading.euler and reading.read_as.endswith("(roll, pitch, yaw)") and "degrees" in reading.read_as:
            self._hints = self._hints._replace(degrees=True)  # one large angle settles the unit for the small ones too
        return [(self._first_line, *reading.quat)]

    def log(self, rows: Array, name: str, times: Array | None = None) -> Log:
        log = make_log(
            [Raw(name, "xyzw", rows[:, 1:], "the text", times, rows[:, 0].astype(np.intp))], list(self._notes)
        )
        log.tracks[0].read_as = f"{self._read_as}, printed as text"
        return log
