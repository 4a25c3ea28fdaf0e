"""Lays a shot out in a rectangle. The window and `render` both draw their view through this."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from gimbalscope.maths.gimbal import NEAR_LOCK
from gimbalscope.render import overlay
from gimbalscope.render.drawing import Drawing
from gimbalscope.render.labels import place_labels
from gimbalscope.render.lens import Lens, onboard_lens, orbit_lens
from gimbalscope.render.painter import SMALL, Painter, Rect
from gimbalscope.render.shot import Shot
from gimbalscope.scene.scene import Scene

_SIDE_BY_SIDE = 1.4  # how much a pane's width counts for, against its height


class Pane(NamedTuple):
    drawing: Drawing
    lens: Lens
    is_inset: bool = False


class Composition(NamedTuple):
    scene: Scene
    shot: Shot
    rect: Rect
    panes: list[Pane]

    @classmethod
    def of(cls, scene: Scene, shot: Shot, rect: Rect, scale: float) -> "Composition":
        scene = shot.other_scene or scene
        axes = scene.convention.axes
        kept_clear = 0.0
        if shot.caption and not scene.state.CAPTION_FLOATS:
            kept_clear = min(overlay.caption_room(shot.caption, rect, scale), rect.height // 3)
        tiles = _tiles(rect._replace(height=rect.height - kept_clear), len(shot.panes))
        panes = [Pane(each, orbit_lens(scene.view.camera, axes, tile)) for each, tile in zip(shot.panes, tiles)]
        if shot.inset:
            lens = onboard_lens(shot.inset.model_matrix, axes, _inset_corner(rect))
            panes.append(Pane(shot.inset.drawing, lens, is_inset=True))
        return cls(scene, shot, rect, panes)

    def annotate(self, painter: Painter, reserved: Iterable[Rect] = ()) -> None:
        """`reserved` is where the window has controls of its own over the view."""
        shot, theme, unit = self.shot, painter.theme, painter.scale
        painter.list.push_clip_rect(self.rect[:2], (self.rect.right, self.rect.bottom), True)
        taken = [*reserved, *(pane.lens.rect for pane in self.panes if pane.is_inset)]
        captions = [(shot.caption, theme.text)] if shot.caption else []
        legend_top = self.rect.y + 14 * unit
        if shot.gimbal:
            taken.append(overlay.draw_meter(painter, self.rect, shot.gimbal))
            legend_top = taken[-1].bottom + 6 * unit
            has_room = len(shot.panes) == 1 and (self.scene.state.CAPTION_FLOATS or not shot.caption)
            if shot.gimbal.margin < NEAR_LOCK and has_room and shot.explains_lock:
                captions.append(((shot.convention or self.scene.convention).lock_sentence(shot.gimbal), theme.warning))
        if shot.legend:
            corner = (self.rect.x + 14 * unit, legend_top)
            taken.append(overlay.draw_legend(painter, corner, shot.legend, self.rect.width / 2))
        if captions:
            taken.append(overlay.draw_captions(painter, self.rect, captions))
        if shot.compass is not None:
            taken.append(overlay.draw_compass(painter, self.panes[0].lens.rect, self.panes[0].lens, shot.compass))
        taken += [
            overlay.draw_title(painter, pane.drawing, pane.lens.rect) for pane in self.panes if pane.drawing.title
        ]
        for drawing, lens, is_inset in self.panes:
            overlay.draw_labels(painter, place_labels(painter, drawing, lens, [] if is_inset else taken))
            if is_inset:
                painter.outline(lens.rect, theme.line, thickness=1.5)
                painter.text(
                    (lens.rect.x + 6 * unit, lens.rect.y + 4 * unit), "Seen from the model", theme.muted, SMALL
                )
        painter.list.pop_clip_rect()


def _inset_corner(rect: Rect) -> Rect:
    """At the top right, in the shape 3:2."""
    margin = 12
    width = max(int(min(rect.width * 0.36, rect.height * 0.42)), 3)
    top = rect.y + max(margin, int(rect.height * 0.085))
    return Rect(rect.right - width - margin, top, width, width * 2 // 3)


def _tiles(rect: Rect, count: int) -> list[Rect]:
    """The grid that makes the panes largest, with a leaning to side by side."""

    def pane_size(columns: int) -> float:
        return min(_SIDE_BY_SIDE * rect.width / columns, rect.height / math.ceil(count / columns))

    columns = max(range(1, count + 1), key=pane_size)
    rows = math.ceil(count / columns)
    width, height = max(rect.width // columns, 1), max(rect.height // rows, 1)
    tiles = []
    for row in range(rows):
        filled = min(columns, count - row * columns)
        left = rect.x + (columns - filled) * width // 2  # an unfilled last row is centred
        tiles += [Rect(left + column * width, rect.y + row * height, width, height) for column in range(filled)]
    return tiles
