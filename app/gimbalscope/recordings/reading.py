"""Any log, by the reader that its first bytes call for."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gimbalscope.analysis.track import Log
from gimbalscope.errors import InputError
from gimbalscope.recordings import patterns
from gimbalscope.recordings.formats import (
    aem,
    ardupilot,
    colmap,
    dji_subtitles,
    g2o,
    nerf,
    opensim,
    qualisys,
    vectornav,
)
from gimbalscope.recordings.formats.bags import read_bag
from gimbalscope.recordings.formats.bvh import read_bvh
from gimbalscope.recordings.formats.npy import read_npy, read_npz
from gimbalscope.recordings.formats.packed import ZIP, unpacked
from gimbalscope.recordings.formats.ulog import read_ulog
from gimbalscope.recordings.source import LIVE, LogSource
from gimbalscope.recordings.text_files import read_text_log
from gimbalscope.storage import encodings, files

LARGEST_FILE = 8 << 30
_ANY_SIZE = 1 << 60
_HEAD_BYTES = 1 << 14


class Reader(NamedTuple):
    read: Callable[[Path, LogSource, files.Progress], Log]
    signatures: tuple[bytes, ...] = ()
    pattern: str = ""
    """Near the start of a text format, in any encoding."""
    suffix: str | None = None
    largest: int = LARGEST_FILE
    may_be_a_table: bool = False
    """The flags that pick columns have it read as one."""

    def recognises(self, path: Path, head: bytes, text: str) -> bool:
        if head.startswith(self.signatures) or path.suffix.lower() == self.suffix:
            return True
        return bool(self.pattern and re.search(self.pattern, text))


READERS = (
    Reader(read_bag, signatures=(b"#ROSBAG", b"\x89MCAP", b"SQLite format"), largest=_ANY_SIZE),
    Reader(read_npy, signatures=(b"\x93NUMPY",)),
    Reader(read_npz, signatures=(ZIP,)),
    Reader(read_ulog, signatures=(b"ULog",)),
    Reader(ardupilot.read_ardupilot_binary, signatures=(ardupilot.SIGNATURE,)),
    Reader(read_bvh, pattern=r"(?i)\A\s*HIERARCHY", suffix=".bvh"),
    Reader(nerf.read_nerf, pattern=patterns.NERF),
    Reader(ardupilot.read_ardupilot_text, pattern=ardupilot.PATTERN, may_be_a_table=True),
    Reader(aem.read_aem, pattern=aem.PATTERN, may_be_a_table=True),
    Reader(colmap.read_colmap, pattern=patterns.COLMAP_IMAGES, may_be_a_table=True),
    Reader(dji_subtitles.read_subtitles, pattern=dji_subtitles.PATTERN, may_be_a_table=True),
    Reader(g2o.read_g2o, pattern=g2o.PATTERN, may_be_a_table=True),
    Reader(opensim.read_opensim, pattern=opensim.PATTERN, may_be_a_table=True),
    Reader(qualisys.read_qualisys, pattern=qualisys.PATTERN, may_be_a_table=True),
    Reader(vectornav.read_vectornav, pattern=vectornav.PATTERN, may_be_a_table=True),
)
"""What none of them recognises is tried as a table, or as printed text."""
_UNREADABLE = {
    rb"\x89HDF": "an HDF5 file; save its orientations as .npy or CSV",
    rb"MATLAB \d": "a MATLAB file; save its orientations with writematrix",
    rb"PAR1": "a Parquet file; save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or CSV",
    rb"\x80[\x02-\x05]": "a Python pickle, which is never loaded; save it as .npy or CSV",
    rb"H Product:Blackbox": "a Betaflight blackbox log; export it as CSV with blackbox_decode --simulate-imu",
    rb"Kaydara FBX|; FBX": "an FBX file; export its animation as BVH",
    rb"[\x02-\x10]P[\x00-\xff]\x00": "a C3D file, which holds markers; export its rigid bodies as text",
    rb"BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd|\x1f\x8b": "an archive; unpack it first",
}


def read_log(source: LogSource, progress: files.Progress = files.no_progress, positions: bool = False) -> Log:
    """A text table's positions are read only on request: they are a third of the work, and `check` needs none."""
    if source.path == LIVE:
        raise InputError("this scene shows a live stream, and a stream's samples are not kept")
    path = source.file
    with files.reading(path):
        if (path / "metadata.yaml").is_file() or path.name == "metadata.yaml":  # a ROS 2 bag is a folder
            return _as_asked(read_bag(path, source, progress), source)
        files.require_size(path, _ANY_SIZE, "log")
        with unpacked(path, progress) as (inner, notes):
            reader = _reader_for(inner, source) or Reader(partial(read_text_log, positions=positions))
            files.require_size(inner, reader.largest, "log")
            log = reader.read(inner, source, progress)
    log.notes[:0] = notes
    return _as_asked(log, source)


def _reader_for(path: Path, source: LogSource) -> Reader | None:
    with path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
    for signature, what in _UNREADABLE.items():
        if re.match(signature, head):
            raise InputError(f"it is {what}")
    text = head.decode("ascii") if head.isascii() and b"\0" not in head else encodings.decode(head)
    readers = (each for each in READERS if not (each.may_be_a_table and source.wants_a_table))
    return next((reader for reader in readers if reader.recognises(path, head, text.replace("\r", "\n"))), None)


def _as_asked(log: Log, source: LogSource) -> Log:
    if source.direction == "inverse":
        for track in log.tracks:
            track.invert()
    if source.rate:
        log.tracks = [
            replace(track, times=np.arange(len(track)) / source.rate) if track.times is None else track
            for track in log.tracks
        ]
    return log
