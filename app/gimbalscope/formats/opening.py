"""What opening a file does to a scene, for the window and the command line alike."""

import os
from dataclasses import replace
from pathlib import Path

from gimbalscope.errors import InputError
from gimbalscope.formats.library import MODEL_SUFFIXES
from gimbalscope.formats.scene_files import read_scene
from gimbalscope.scene.scene import Scene


def kind_of(path: Path) -> str:
    suffix = path.suffix.lower()
    if suffix in MODEL_SUFFIXES:
        return "model"
    if suffix == ".json":
        return "scene"
    raise InputError(f"{path}: this is neither a model (OBJ, STL, PLY, glTF, GLB) nor a scene (JSON)")


def full_name(path: Path) -> str:
    return os.path.normpath(path.absolute())


def with_file(scene: Scene, path: Path) -> Scene:
    """The scene that refers to the file. Models are not read here: that is the library's job."""
    if kind_of(path) == "scene":
        return read_scene(path)
    return replace(scene, view=replace(scene.view, model=full_name(path)).showing("model"))
