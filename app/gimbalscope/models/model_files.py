"""Users' models: their meshes as they are, and fitted into the unit ball without changing their axes."""

import warnings
from importlib import import_module
from pathlib import Path

import numpy as np

from gimbalscope.errors import InputError, shorten
from gimbalscope.maths.arrays import length
from gimbalscope.models import polygons
from gimbalscope.models.companions import Companions
from gimbalscope.models.limits import LARGEST_FILE, require_few
from gimbalscope.models.mesh import Mesh, Model, batched
from gimbalscope.models.names import FORMAT_NAMES, FORMATS
from gimbalscope.models.surveying import give_rough_versions
from gimbalscope.storage import files
from gimbalscope.storage.damage import as_damage


def read_model(path: Path, progress: files.Progress = files.no_progress) -> Model:
    with files.reading(path), np.errstate(all="ignore"):
        return _fitted(*read_meshes(path, progress))


def read_meshes(path: Path, progress: files.Progress = files.no_progress) -> tuple[list[Mesh], list[str]]:
    """With the notes on them."""
    files.require_size(path, LARGEST_FILE, "model")
    suffix, companions = path.suffix.lower(), Companions(path.parent)
    if suffix not in FORMATS:
        raise InputError(f"'{shorten(path.suffix)}' is not a model format; use {FORMAT_NAMES}")
    reader = import_module(f"gimbalscope.models.formats.{FORMATS[suffix]}")  # trimesh alone takes most of a second
    progress(0.1)
    with as_damage(f"{suffix[1:].upper()} file"), warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        meshes: list[Mesh] = [mesh for mesh in reader.read(path.read_bytes(), companions) if len(mesh.faces)]
        if not meshes:
            raise InputError("there are no triangles in it: it is empty or cut off, or holds only points or lines")
        require_few(sum(len(mesh.faces) for mesh in meshes))
        for done, mesh in enumerate(meshes):
            progress(0.6 + 0.35 * done / len(meshes))
            require_sound(mesh)
            meshes[done] = mesh.with_normals()
    return batched(meshes), list(dict.fromkeys(companions.notes))


def require_sound(mesh: Mesh) -> None:
    polygons.require_vertices(mesh.faces, len(mesh.positions))
    if not np.isfinite(mesh.used_positions).all():
        raise InputError("some of its vertices are NaN or infinite")


def _fitted(meshes: list[Mesh], notes: list[str]) -> Model:
    points = np.vstack([mesh.used_positions for mesh in meshes])
    centre = points.min(axis=0) / 2 + points.max(axis=0) / 2
    extent = float(np.abs(points - centre).max())
    if not 0 < extent < np.inf:
        raise InputError("it has no size: all its vertices are at one point")
    radius = extent * float(length((points - centre) / extent).max())
    for mesh in meshes:
        mesh.positions = np.nan_to_num((mesh.positions - centre) / radius)
    reach = float(length(points / radius).max())
    model = Model(meshes, closed=False, centre=centre / radius, reach_from_origin=reach, notes=notes)
    give_rough_versions([model])
    return model
