"""Writing pictures."""

from pathlib import Path

from PIL import Image

from gimbalscope.formats import files


def write_png(image: Image.Image, path: Path) -> None:
    with files.replacing(path) as draft:
        image.save(draft, "PNG")
