"""Lays a shot out in a rectangle. The window and `render` both draw their view through this."""

from typing import NamedTuple

from gimbalscope.maths.gimbal import NEAR_LOCK
from gimbalscope.render import overlay
from gimbalscope.render.drawing import Drawing
from gimbalscope.render.lens import Lens, onboard_lens, orbit_lens
from gimbalscope.render.painter import SMALL, Painter, Rect
from gimbalscope.render.shot import Shot
from gimbalscope.scene.scene import Scene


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
        axes = scene.convention.axes
        # Rotate's captions come and go under the hand, so there they float and the picture stays put.
        kept_clear = min(round(64 * scale), rect.height // 3) if shot.caption and scene.workspace != "rotate" else 0
        tiles = _tiles(rect._replace(height=rect.height - kept_clear), len(shot.panes))
        panes = [Pane(each, orbit_lens(scene.view.camera, axes, tile)) for each, tile in zip(shot.panes, tiles)]
        if shot.inset:
            width = max(int(min(rect.width * 0.36, rect.height * 0.42)), 3)
            corner = Rect(rect.right - width - 12, rect.y + max(12, int(rect.height * 0.085)), width, width * 2 // 3)
            panes.append(Pane(shot.inset.drawing, onboard_lens(shot.inset.model_matrix, axes, corner), True))
        return cls(scene, shot, rect, panes)

    def annotate(self, painter: Painter) -> None:
        shot, theme, unit = self.shot, painter.theme, painter.scale
        painter.list.push_clip_rect(self.rect[:2], (self.rect.right, self.rect.bottom), True)
        taken = [pane.lens.rect for pane in self.panes if pane.is_inset]
        captions = [(shot.caption, theme.text)] if shot.caption else []
        legend_top = self.rect.y + 14 * unit
        if shot.gimbal:
            taken.append(overlay.draw_meter(painter, self.rect, shot.gimbal))
            legend_top = taken[-1].bottom + 6 * unit
            if shot.gimbal.margin < NEAR_LOCK and len(shot.panes) == 1:
                captions.append((self.scene.convention.lock_sentence(shot.gimbal), theme.warning))
        if shot.legend:
            corner = (self.rect.x + 14 * unit, legend_top)
            taken.append(overlay.draw_legend(painter, corner, shot.legend, self.rect.width / 2))
        if captions:
            taken.append(overlay.draw_captions(painter, self.rect, captions))
        for drawing, lens, is_inset in self.panes:
            overlay.draw_labels(painter, drawing, lens, [] if is_inset else taken)
            if drawing.title:
                overlay.draw_title(painter, drawing, lens.rect)
            if is_inset:
                painter.outline(lens.rect, theme.line, thickness=1.5)
                painter.text(
                    (lens.rect.x + 6 * unit, lens.rect.y + 4 * unit), "Seen from the model", theme.muted, SMALL
                )
        painter.list.pop_clip_rect()


def _tiles(rect: Rect, count: int) -> list[Rect]:
    """The grid that makes the panes largest, with a leaning to side by side."""
    columns = max(range(1, count + 1), key=lambda n: min(1.4 * rect.width / n, rect.height / -(-count // n)))
    width, height = max(rect.width // columns, 1), max(rect.height // -(-count // columns), 1)
    tiles = [Rect(rect.x + at % columns * width, rect.y + at // columns * height, width, height) for at in range(count)]
    short = -count % columns  # an unfilled last row is centred
    return [tile._replace(x=tile.x + short * width // 2) if tile.y == tiles[-1].y else tile for tile in tiles]
