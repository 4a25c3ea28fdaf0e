"""COLMAP's images.txt. Each image has a line for its pose, and one for its points."""

from pathlib import Path

from gimbalscope.analysis.track import Log
from gimbalscope.maths.forms import Form
from gimbalscope.recordings import cells
from gimbalscope.recordings.raw import Raw
from gimbalscope.recordings.records import Records, numbers
from gimbalscope.recordings.samples import make_log
from gimbalscope.recordings.source import LogSource
from gimbalscope.recordings.text_files import numbered_lines
from gimbalscope.storage import files


def read_colmap(path: Path, source: LogSource, progress: files.Progress) -> Log:
    images = Records(7)
    for number, line in numbered_lines(path, source, progress):
        if words := image_fields(line):
            images.add(number, numbers(words[1:8]))
    raw = Raw(
        "images", Form.WXYZ, images.values[:, :4], "QW, QX, QY, QZ", lines=images.lines, positions=images.values[:, 4:]
    )
    note = (
        "Read as COLMAP's images, as they are stored: from world to camera. For the cameras' poses, take the inverse."
    )
    return make_log([raw], [note])


def image_fields(line: str) -> list[str] | None:
    """The ten of an image's line. None for any other."""
    words = line.split(maxsplit=9)
    is_image = len(words) == 10 and words[0].isdecimal() and words[8].isdecimal() and not _are_points(words[9])
    return words if is_image else None


def _are_points(rest: str) -> bool:
    """They come in threes of numbers, where an image has one name."""
    words = rest.split(maxsplit=2)
    return len(words) > 1 and cells.number(words[0]) is not None and cells.number(words[1]) is not None
