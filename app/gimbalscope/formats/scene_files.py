"""Scenes as readable, versioned JSON, and the ready-made examples."""

import json
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from gimbalscope.errors import InputError, shorten
from gimbalscope.formats import codec, files
from gimbalscope.formats.assets import asset
from gimbalscope.scene.convention import PRESETS, Convention
from gimbalscope.scene.scene import Scene

FORMAT = "gimbalscope-scene"
VERSION = 1
LARGEST_FILE = 4 << 20
_FLAT_LIST = re.compile(r'\[\n[^\[\]{}"]*\]')


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as fault:
        raise InputError(f"this is not valid JSON: {fault.msg} at line {fault.lineno}, column {fault.colno}") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or has a number that is too long") from None


def require_version(data: dict[str, Any], newest: int) -> None:
    version = codec.whole_if_possible(data.get("version"))
    if type(version) is not int or version < 1:
        raise InputError(f"version must be a whole number from 1, not {shorten(repr(version), 20)}")
    if version > newest:
        raise InputError(
            f"version is {shorten(version, 20)}, and this release reads up to {newest}; update Gimbalscope"
        )


def overlaid(base: Scene, data: Any, folder: Path, place: str = "") -> Scene:
    """`base` with the fields that `data` gives."""
    context = codec.Context(folder)
    if isinstance(data, dict) and "convention" in data:
        # The convention comes first, since it says what every pose's Euler angles mean.
        written, start = data["convention"], base.convention
        if isinstance(written, dict) and isinstance(preset := written.get("preset"), str) and preset in PRESETS:
            start = Convention.of(preset, start.radians)
        base = base.with_convention(
            codec.decode(written, Convention, context, codec.within(place, "convention"), start)
        )
        data = {key: value for key, value in data.items() if key != "convention"}
    scene: Scene = codec.decode(data, Scene, context._replace(order=base.convention.order), place, base)
    return scene


def to_json(scene: Scene, folder: Path) -> str:
    data = {"format": FORMAT, "version": VERSION, **codec.encode(scene, codec.Context(folder))}
    text = json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False)
    text = _FLAT_LIST.sub(lambda found: f"[{' '.join(found[0][1:-1].split())}]", text)
    return text.encode(errors="backslashreplace").decode() + "\n"  # a file name need not be valid Unicode


def from_json(text: str, folder: Path) -> Scene:
    data = parse_json(text)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'this is not a scene file: its field format must be "{FORMAT}"')
    require_version(data, VERSION)
    return overlaid(Scene(), {key: value for key, value in data.items() if key not in ("format", "version")}, folder)


def save_scene(scene: Scene, path: Path) -> None:
    files.write_text(path, to_json(scene, path.absolute().parent))


def read_scene(path: Path) -> Scene:
    with files.reading(path):
        return from_json(files.read_text(path, LARGEST_FILE, "scene"), path.absolute().parent)


class Example(NamedTuple):
    title: str
    workspace: str
    fields: dict[str, Any]

    def scene(self, base: Scene | None = None) -> Scene:
        """The example alone, or laid into `base` so that work in the other workspaces stays."""
        alone = overlaid(Scene(), self.fields, asset())
        if "reach" not in self.fields.get("view", {}).get("camera", {}):
            alone = alone.framed()
        return alone if base is None else base.adopting(alone).with_view(model=_model_for(alone, base))


def _model_for(example: Scene, base: Scene) -> str:
    """The user's own model stays, unless the example is about another."""
    return base.view.model if example.view.model == Scene().view.model else example.view.model


@cache
def examples() -> dict[str, Example]:
    tables = tomllib.loads(asset("examples", "examples.toml").read_text(encoding="utf-8"))
    return {
        name: Example(table.pop("title"), table.get("workspace", "rotate"), table) for name, table in tables.items()
    }
