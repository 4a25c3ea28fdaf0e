"""What a scene can say of a tree, and which reader a file calls for. It imports none of them."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gimbalscope.recordings.patterns import COLMAP_IMAGES, NERF
from gimbalscope.recordings.source import LIVE
from gimbalscope.storage import encodings
from gimbalscope.storage.assets import asset

SAMPLES = {"sample:arm": "arm.urdf", "sample:figure": "figure.bvh", "sample:cameras": "cameras.json"}
MENDS = {
    "axes": "negate each camera's Y and Z",
    "inverse": "invert each pose",
    "both": "invert each pose, then negate its Y and Z",
}
"""Of a set of cameras."""
LONGEST_NAME = 1000
_HEAD_BYTES = 1 << 14
_COLMAP_FILES = r"(?:images|cameras|points3d)\.(?:txt|bin)"


class TreeSource(NamedTuple):
    path: str

    @property
    def file(self) -> Path:
        return asset("samples", SAMPLES[self.path]) if self.path in SAMPLES else main_file(Path(self.path))

    @property
    def name(self) -> str:
        return "live" if self.path == LIVE else self.file.name


class Format(NamedTuple):
    module: str
    """In `formats`."""
    file_name: str
    pattern: str = ""
    """Near the start of its text."""


FORMATS = (
    Format("gltf", r".*\.gl(?:b|tf)"),
    Format("urdf", r".*\.(?:urdf|xacro)", r"(?s)\A\s*(?=<).*<robot[\s>]"),
    Format("bvh", r".*\.bvh", r"(?i)\A\s*HIERARCHY"),
    Format("nerf", "", NERF),
    Format("colmap", r"(?:images|cameras|points3d)\.bin", f"{COLMAP_IMAGES}|CAMERA_ID, MODEL|POINT3D_ID, X"),
    Format("tf", r".*\.(?:bag|mcap|db3)|metadata\.yaml", r"\A(?:#ROSBAG|.MCAP|SQLite format)"),
)


def main_file(path: Path) -> Path:
    """Of a folder that is a robot's package or a NeRF scene, and has only one such file. Otherwise the path itself."""
    if not os.path.isdir(path) or colmap_folder(path):
        return path
    found = [each for pattern in ("*.urdf", "urdf/*.urdf", "transforms.json") for each in path.glob(pattern)]
    return found[0] if len(found) == 1 else path


def format_of(path: Path) -> str | None:
    path = main_file(path)
    if colmap_folder(path):
        return "colmap"
    if os.path.isfile(path / "metadata.yaml"):
        return "tf"
    head = ""
    if os.path.isfile(path):
        with suppress(OSError), path.open("rb") as stream:
            head = encodings.decode(stream.read(_HEAD_BYTES))
    by_name = (each for each in FORMATS if re.fullmatch(each.file_name, path.name.lower()))
    by_text = (each for each in FORMATS if each.pattern and re.search(each.pattern, head))
    found = next(by_name, None) or next(by_text, None)
    return found.module if found else None


def colmap_folder(path: Path) -> Path | None:
    """Of the model that this is, is a file of, or holds in the usual place."""
    if re.fullmatch(_COLMAP_FILES, path.name.lower()):
        is_whole = all(os.path.isfile(path.with_stem(name)) for name in ("images", "cameras"))
        return path.parent if is_whole else None
    folders = (path / inner for inner in ("", "0", "sparse", "sparse/0"))
    return next(
        (each for each in folders if any(os.path.isfile(each / f"images.{end}") for end in ("txt", "bin"))), None
    )
