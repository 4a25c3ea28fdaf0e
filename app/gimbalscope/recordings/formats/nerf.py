"""The transforms.json of NeRF and its successors."""

import json
from pathlib import Path
from typing import Any

from gimbalscope.analysis.track import Log
from gimbalscope.errors import InputError, shorten
from gimbalscope.maths.forms import Form
from gimbalscope.recordings.raw import Raw
from gimbalscope.recordings.records import Records
from gimbalscope.recordings.samples import make_log
from gimbalscope.recordings.source import LogSource
from gimbalscope.storage import files

LARGEST_FILE = 256 << 20


def read_transforms(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(files.read_text(path, LARGEST_FILE, "list of cameras"))
    except InputError:
        raise
    except (ValueError, RecursionError) as fault:
        raise InputError(f"it is not valid JSON: {shorten(fault, 100)}") from None
    if not isinstance(document, dict) or not isinstance(document.get("frames"), list):
        raise InputError("it has a transform_matrix, but no list of frames")
    return document


def read_nerf(path: Path, source: LogSource, _: files.Progress) -> Log:
    frames = read_transforms(path)["frames"]
    cameras = Records(12)
    for number, frame in enumerate(frames, 1):
        cameras.add(number, _cells(frame))
    raw = Raw("cameras", Form.MATRIX, cameras.values, "transform_matrix", row_word="frame")
    return make_log([raw], ["Read as NeRF's cameras: from camera to world, looking along −Z."])


def _cells(frame: Any) -> list[float]:
    try:
        return [float(cell) for row in frame["transform_matrix"][:3] for cell in row]
    except (TypeError, KeyError, ValueError, OverflowError):
        return []
