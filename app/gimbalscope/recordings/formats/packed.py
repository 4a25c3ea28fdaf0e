"""Files that hold another: gzip, and a workbook's sheet. Each is unpacked to a temporary file, which is then read."""

import csv
import gzip
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Any

from gimbalscope.errors import InputError, missing_extra, shorten
from gimbalscope.storage import files
from gimbalscope.storage.damage import as_damage

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"
LARGEST_UNPACKED = 2 << 30
_BLOCK = 1 << 22


def members(path: Path) -> list[str]:
    """Of a zip archive."""
    with as_damage("archive"), zipfile.ZipFile(path) as archive:
        _require_room(sum(each.file_size for each in archive.infolist()))
        return archive.namelist()


def _require_room(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise InputError(f"it unpacks to more than {LARGEST_UNPACKED >> 20:,} MB; unpack it yourself")


@contextmanager
def unpacked(path: Path, progress: files.Progress = files.no_progress) -> Iterator[tuple[Path, list[str]]]:
    """The file inside, with notes; or the file itself, if it holds none."""
    with path.open("rb") as stream:
        head = stream.read(4)
    is_workbook = head == ZIP and "xl/workbook.xml" in members(path)
    if not (is_workbook or head.startswith(GZIP)):
        yield path, []
        return
    with tempfile.TemporaryDirectory() as folder:
        inner = Path(folder, f"{path.stem}.csv" if is_workbook else path.stem or "log")
        yield inner, (_from_workbook if is_workbook else _from_gzip)(path, inner, progress)


def _from_gzip(path: Path, inner: Path, progress: files.Progress) -> list[str]:
    with as_damage("gzip file"), gzip.open(path) as packed, inner.open("wb") as plain:
        while block := packed.read(_BLOCK):
            plain.write(block)
            _require_room(plain.tell())
            progress(0.0)
    return []


def _from_workbook(path: Path, inner: Path, progress: files.Progress) -> list[str]:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("A workbook", "logs", "openpyxl") from None
    with (
        as_damage("workbook"),
        warnings.catch_warnings(action="ignore"),
        path.open("rb") as stream,
        closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as book,
        inner.open("w", encoding="utf-8", newline="") as plain,
    ):
        sheet, writer = max(book.worksheets, key=_numbers_at_the_top), csv.writer(plain)
        for number, row in enumerate(sheet.iter_rows(values_only=True)):
            writer.writerow(cell.isoformat() if isinstance(cell, datetime) else cell for cell in row)
            if not number % 2000:
                _require_room(plain.tell())
                progress(0.0)
        others = ", which has the most numbers" if book.worksheets[1:] else ""
        return [f"Read from the sheet {shorten(sheet.title)}{others}."]


def _numbers_at_the_top(sheet: Any) -> int:
    sheet.reset_dimensions()  # some programs write them wrong
    return sum(isinstance(cell, int | float) for row in islice(sheet.iter_rows(values_only=True), 200) for cell in row)
