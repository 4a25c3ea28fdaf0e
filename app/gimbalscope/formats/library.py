"""The files that scenes refer to, once they are read. A scene holds only their paths."""

from pathlib import Path

from gimbalscope.formats import files
from gimbalscope.formats.built_in_models import built_in_model
from gimbalscope.formats.mesh import Model
from gimbalscope.scene.scene import Scene
from gimbalscope.scene.view import BUILT_IN_MODELS

MODEL_SUFFIXES = (".obj", ".stl", ".ply", ".gltf", ".glb")
_KEPT = 3  # enough for undo to be instant; older ones are read again


class Library:
    def __init__(self) -> None:
        self._models: dict[str, Model] = {}
        self.revision = 0
        """Rises with every change, so that a picture knows when it is out of date."""

    def model(self, name: str, left_handed: bool = False) -> Model:
        """A file that is not read yet, or could not be, shows as the aeroplane."""
        if name in self._models:
            return self._models[name]
        return built_in_model(name if name in BUILT_IN_MODELS else "aeroplane", left_handed and name == "cube")

    def missing(self, scene: Scene) -> list[str]:
        return [name for name in (scene.view.model,) if name not in BUILT_IN_MODELS and name not in self._models]

    def load(self, path: str, progress: files.Progress = files.no_progress) -> list[str]:
        """Read a file, or read it again. Returns the notes on it. Safe to call from one other thread."""
        from gimbalscope.formats.model_files import read_model  # trimesh takes most of a second to import

        model = read_model(Path(path), progress)
        progress(1.0)
        others = [(name, each) for name, each in self._models.items() if name != path]
        self._models = dict([*others[1 - _KEPT :], (path, model)])
        self.revision += 1
        return model.notes
