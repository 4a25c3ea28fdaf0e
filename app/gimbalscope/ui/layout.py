"""Where the panels go."""

from typing import NamedTuple

from gimbalscope.render.painter import Rect
from gimbalscope.scene.scene import Scene
from gimbalscope.ui import top_bar
from gimbalscope.ui.workspace import workspace

_SMALLEST = (960, 560)  # before scaling; in less room than this the whole interface shrinks


def fitting_scale(screen: Rect, wanted: float) -> float:
    fits = min(screen.width / _SMALLEST[0], screen.height / _SMALLEST[1])
    return max(0.5, min(wanted, int(fits * 16) / 16))


class Layout(NamedTuple):
    controls: Rect
    view: Rect
    strip: Rect
    readout: Rect

    @classmethod
    def of(cls, screen: Rect, scale: float, scene: Scene) -> "Layout":
        roomy = screen.width >= 1280 * scale
        left, right = (round(width * scale) for width in ((348, 308) if roomy else (304, 256)))
        top = round(top_bar.HEIGHT * scale)
        height, middle = max(screen.height - top, 2), max(screen.width - left - right, 2)
        below = min(round(workspace(scene.workspace).strip_height(scene, height / scale) * scale), height - 1)
        return cls(
            Rect(0, top, left, height),
            Rect(left, top, middle, height - below),
            Rect(left, top + height - below, middle + right, below),
            Rect(left + middle, top, right, height - below),
        )
