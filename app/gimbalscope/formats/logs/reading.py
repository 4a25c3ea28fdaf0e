"""Any log, by the reader that its first bytes call for."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from gimbalscope.analysis.track import Log
from gimbalscope.errors import InputError
from gimbalscope.formats import files
from gimbalscope.formats.logs import binary_files
from gimbalscope.formats.logs.bvh import read_bvh
from gimbalscope.formats.logs.text_files import path_of, read_text_log
from gimbalscope.scene.logs import LIVE, LogSource

LARGEST_TEXT = 8 << 30
_BAGS = (b"#ROSBAG", b"\x89MCAP", b"SQLite format")


def read_log(source: LogSource, progress: files.Progress = files.no_progress, positions: bool = False) -> Log:
    """A text table's positions are read only on request: they are a third of the work, and only export needs them."""
    if source.path == LIVE:
        raise InputError("this scene shows a live stream, and a stream's samples are not kept")
    path = path_of(source)
    with files.reading(path):
        return _reader_for(path, positions)(path, source, progress)


def _reader_for(path: Path, positions: bool) -> Callable[[Path, LogSource, files.Progress], Log]:
    if (path / "metadata.yaml").is_file() or path.name == "metadata.yaml":  # a ROS 2 bag is a folder
        return binary_files.read_bag
    files.require_size(path, 1 << 60, "log")
    with path.open("rb") as stream:
        head = stream.read(256)
    if head.startswith(_BAGS):
        return binary_files.read_bag
    files.require_size(path, LARGEST_TEXT, "log")
    if head.startswith(b"\x93NUMPY"):
        return binary_files.read_npy
    if head.startswith(b"ULog"):
        return binary_files.read_ulog
    if head.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise InputError("it is an archive or a workbook; unpack it, or save it as CSV")
    is_bvh = path.suffix.lower() == ".bvh" or files.decode(head).lstrip().upper().startswith("HIERARCHY")
    return read_bvh if is_bvh else partial(read_text_log, positions=positions)
