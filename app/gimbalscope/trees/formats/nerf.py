"""The transforms.json of NeRF and its successors: poses from the camera to the world, in OpenGL's camera axes."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from gimbalscope.errors import InputError, shorten
from gimbalscope.maths import hierarchy, rigid
from gimbalscope.maths.arrays import Array
from gimbalscope.models.companions import Companions
from gimbalscope.models.formats.ply import read_points
from gimbalscope.recordings.formats.nerf import read_transforms
from gimbalscope.storage import files
from gimbalscope.storage.damage import as_damage
from gimbalscope.trees.cameras import DISTORTIONS, PLAIN_MODELS, UNKNOWN_LENS, Cameras, Intrinsics, thinned
from gimbalscope.trees.tree import Tree

_USUAL_SIDE = 800.0  # of the original data sets' pictures, whose files do not give it


def read(path: Path, _: files.Progress) -> Tree:
    document, companions = read_transforms(path), Companions(path.parent)
    frames = [frame if isinstance(frame, dict) else {} for frame in document["frames"]]
    hierarchy.require_few(len(frames))
    names = [str(frame.get("file_path") or f"frame {number}") for number, frame in enumerate(frames, 1)]
    poses = np.array([_pose(frame, name) for frame, name in zip(frames, names)]).reshape(-1, 4, 4)
    tree = Tree("NeRF", names, np.full(len(names), -1), poses, notes=companions.notes)
    tree.cameras = Cameras([_lens(document | frame) for frame in frames], is_opengl=True)
    if "ply_file_path" in document:
        tree.cameras = _with_points(tree.cameras, str(document["ply_file_path"]), companions)
    if UNKNOWN_LENS in tree.cameras.lenses:
        tree.notes.append("It does not give every lens, so some fields of view are made up.")
    return tree


def _pose(frame: dict[str, Any], name: str) -> Array:
    what, pose = f"the transform_matrix of '{shorten(name)}'", np.eye(4)
    try:
        rows = np.array(frame["transform_matrix"], float)
        pose[:3] = rows.reshape(-1, 4)[:3]
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(f"{what} is not three or four rows of four numbers") from None
    if rows.size == 16 and rows.ravel()[12:15].any() and not pose[:3, 3].any():
        raise InputError(f"{what} has its translation in the last row: it was written transposed")
    return pose


def _lens(given: dict[str, Any]) -> Intrinsics:
    def number(key: str, otherwise: float = 0.0) -> float:
        value = given.get(key)
        return float(value) if isinstance(value, int | float) and abs(value) < 1e9 else otherwise

    def focal_length(axis: str, side: float) -> float:
        angle = number(f"camera_angle_{axis}")
        return number(f"fl_{axis}", side / 2 / math.tan(angle / 2) if 1e-6 < angle < math.pi else 0.0)

    width, height = number("w", _USUAL_SIDE), number("h", _USUAL_SIDE)
    fx = focal_length("x", width) or focal_length("y", height)
    fy = focal_length("y", height) or fx
    if min(width, height, fx, fy) <= 1e-6:
        return UNKNOWN_LENS
    model = "OPENCV_FISHEYE" if given.get("is_fisheye") else str(given.get("camera_model") or "OPENCV")
    if model in PLAIN_MODELS:
        model = "FULL_OPENCV" if number("k3") or number("k4") else "OPENCV"
    distortion = tuple(map(number, DISTORTIONS[model])) if model in DISTORTIONS else UNKNOWN_LENS.distortion
    cx, cy = number("cx", width / 2), number("cy", height / 2)
    return Intrinsics(width, height, fx, fy, cx, cy, distortion, is_guess="w" not in given, model=model)


def _with_points(cameras: Cameras, name: str, companions: Companions) -> Cameras:
    path = companions.find(name, (".ply",))
    if path is None:
        return cameras
    try:
        with as_damage("PLY file"):
            points, colours = read_points(path.read_bytes())
    except InputError as fault:
        companions.notes.append(f"Its points are left out: {fault}.")
        return cameras
    usable = np.flatnonzero((np.abs(points) <= rigid.LARGEST).all(axis=1))
    kept = usable[thinned(len(usable))]
    return cameras._replace(points=points[kept], colours=None if colours is None else colours[kept])
