"""What is written over the 3D view: labels, the lock meter, the legend and the caption."""

import math

from gimbalscope.maths import notation
from gimbalscope.maths.arrays import Array
from gimbalscope.maths.gimbal import LOCKED, NEAR_LOCK, Gimbal
from gimbalscope.render.drawing import Drawing
from gimbalscope.render.labels import PlacedLabel
from gimbalscope.render.lens import Lens
from gimbalscope.render.painter import BODY, LARGE, SMALL, Painter, Rect
from gimbalscope.render.theme import Colour, mix

_MARGIN, _COMPASS_RADIUS = 14, 30
_LETTER_WIDTH = 0.47  # on average, against the type's size


def draw_labels(painter: Painter, placed: list[PlacedLabel]) -> None:
    for label, box, anchor in placed:
        if anchor is not None:
            nearest = min(max(anchor[0], box.x), box.right), min(max(anchor[1], box.y), box.bottom)
            painter.line(anchor, nearest, mix(label.colour, painter.theme.view, 0.4))
    for label, box, _ in placed:  # over all the lines
        painter.fill(box, painter.theme.view, 0.72, rounding=4)
        at = box.x + 5 * painter.scale, box.y + painter.scale
        painter.text(at, label.text, label.colour, BODY if label.strong else SMALL, label.strong)


def draw_title(painter: Painter, drawing: Drawing, pane: Rect) -> Rect:
    title = painter.fitted(drawing.title, pane.width - 16, bold=True)
    under_picture = pane.centre[1] + pane.width / 2 + 30 * painter.scale  # in a tall pane, well above its foot
    at = (pane.centre[0], min(pane.bottom - 4 * painter.scale, under_picture))
    extent = painter.measure(title, bold=True)
    box = Rect(at[0] - extent.x / 2, at[1] - extent.y, extent.x, extent.y)
    painter.text(at, title, drawing.title_colour, bold=True, anchor=(0.5, 1))
    return box.inset(-5, -2)


def draw_meter(painter: Painter, view: Rect, gimbal: Gimbal) -> Rect:
    theme, unit = painter.theme, painter.scale
    box = Rect(view.x + _MARGIN * unit, view.y + _MARGIN * unit, 178 * unit, 58 * unit)
    locked, near_lock = gimbal.margin < LOCKED, gimbal.margin < NEAR_LOCK
    colour = theme.warning if near_lock else theme.muted
    headline = "Gimbal lock" if locked else f"{notation.degrees(gimbal.margin)} to gimbal lock"
    painter.text(box[:2], headline, theme.warning if near_lock else theme.text, LARGE, bold=True)
    track = Rect(box.x, round(box.y + 26 * unit), box.width, round(6 * unit))
    painter.fill(track, theme.line)
    painter.fill(track._replace(width=track.width * (1 - gimbal.margin / (math.pi / 2))), colour)
    gain = f"{gimbal.gain:.1f}°" if gimbal.gain < 100 else f"{gimbal.gain:.0f}°"
    detail = "one direction of turning is lost" if locked else f"a 1° turn can move the angles {gain}"
    painter.text((box.x, box.y + 38 * unit), detail, colour, SMALL)
    return box._replace(width=max(box.width, painter.measure(detail, SMALL).x))


def draw_legend(painter: Painter, corner: tuple[float, float], legend: list[tuple[str, Colour]], width: float) -> Rect:
    unit, (x, y) = painter.scale, corner
    entries = [(painter.fitted(text, width, SMALL), colour) for text, colour in legend]
    box = Rect(x, y, max(painter.measure(text, SMALL).x for text, _ in entries) + 16 * unit, len(legend) * 20 * unit)
    painter.fill(box.inset(-4 * unit, 0), painter.theme.view, 0.8, rounding=4)  # in a small view the rings pass behind
    for row, (text, colour) in enumerate(entries):
        middle = y + (row + 0.5) * 20 * unit
        painter.disc((x + 5 * unit, middle), 5, colour)
        painter.text((x + 16 * unit, middle), text, colour, SMALL, anchor=(0, 0.5))
    return box


def _caption_type(view: Rect, scale: float) -> tuple[float, float]:
    """Its size, and the width of a line."""
    is_large = view.width > 640 * scale and view.height > 600 * scale
    return LARGE if is_large else BODY, max(min(view.width - 56 * scale, 760 * scale), 1.0)


def caption_room(text: str, view: Rect, scale: float) -> int:
    """An estimate, since the picture is laid out before any type is set."""
    size, wrap = _caption_type(view, scale)
    lines = math.ceil(len(text) * _LETTER_WIDTH * size * scale / wrap)
    return round((lines * size + 20 + _MARGIN) * scale)


def draw_captions(painter: Painter, view: Rect, lines: list[tuple[str, Colour]]) -> Rect:
    unit = painter.scale
    (size, wrap), pad = _caption_type(view, unit), 10 * unit
    extents = [painter.measure(text, size, wrap=wrap) for text, _ in lines]
    width = max(extent.x for extent in extents) + 3 * pad
    height = sum(extent.y + pad / 2 for extent in extents) + 1.5 * pad
    box = Rect(view.centre[0] - width / 2, view.bottom - _MARGIN * unit - height, width, height)
    painter.fill(box, painter.theme.panel, 0.92, rounding=8)
    top = box.y + pad
    for (text, colour), extent in zip(lines, extents):
        painter.text((box.x + 1.5 * pad, top), text, colour, size, wrap=wrap)
        top += extent.y + pad / 2
    return box


def draw_compass(painter: Painter, view: Rect, lens: Lens, axes: Array) -> Rect:
    """The directions of a world's axes, which are the columns, in the lower left corner."""
    radius = _COMPASS_RADIUS * painter.scale
    box = Rect(view.x + 4 * painter.scale, view.bottom - 3.2 * radius, 3.2 * radius, 3.2 * radius)
    (x, y), seen = box.centre, (lens.view[:3, :3] @ axes).T.tolist()
    for axis in sorted(range(3), key=lambda each: seen[each][2]):
        right, up, colour = seen[axis][0] * radius, seen[axis][1] * radius, painter.theme.axes[axis]
        painter.line((x, y), (x + right, y - up), colour, 2)
        painter.disc((x + right, y - up), 9, colour)
        painter.text((x + right, y - up), "XYZ"[axis], painter.theme.view, SMALL - 1, bold=True, anchor=(0.5, 0.5))
    return box
