"""`gimbalscope render`"""

from pathlib import Path
from typing import Any

import click

from gimbalscope.cli import output
from gimbalscope.cli.scene_options import build_scene, scene_options
from gimbalscope.errors import InputError
from gimbalscope.formats.library import Library


@click.command()
@click.argument("paths", metavar="[FILE]...", nargs=-1, type=Path)
@click.option("-o", "--output", "target", type=Path, required=True, metavar="OUT", help="The PNG to write.")
@scene_options
@click.option("--transparent", is_flag=True, help="Leave the background clear.")
def command(paths: tuple[Path, ...], target: Path, **options: Any) -> None:
    """Draw what the window would show, with no display.

    \b
    Examples:
      gimbalscope render --euler 30 90 10 -o lock.png
      gimbalscope render --model cube --show model,axes --transparent -o cube.png
    """
    if target.suffix.lower() != ".png":
        raise InputError(f"{target}: the name must end in .png")
    scene, library = build_scene(list(paths), options), Library()
    for name in library.missing(scene):
        with output.progress_bar(f"Reading {Path(name).name}") as progress:
            notes = library.load(name, progress)
        for note in notes:
            output.note(f"note: {note}")

    from gimbalscope.formats import pictures
    from gimbalscope.render.context import headless_context
    from gimbalscope.render.photographer import Framing, Photographer

    framing = Framing(options["size"] or Framing().size, options["theme"] or "dark", options["transparent"])
    pictures.write_png(Photographer(headless_context(), library).picture(scene, framing), target)
