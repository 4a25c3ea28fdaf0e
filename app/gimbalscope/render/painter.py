"""Flat shapes and text, through an ImGui draw list. ImGui needs no window for that, so files get them too."""

from functools import lru_cache
from typing import NamedTuple

from imgui_bundle import imgui

from gimbalscope.render.theme import Colour, Theme
from gimbalscope.render.typesetting import Picture, Typesetter

BODY, SMALL, LARGE, HEADLINE, CODE = 16.0, 14.0, 19.0, 22.0, 15.0  # type sizes, before scaling


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, across: float, down: float) -> "Rect":
        return Rect(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.right and self.y <= y < self.bottom

    def overlaps(self, other: "Rect") -> bool:
        (x, y, width, height), (left, top, across, down) = self, other
        return x < left + across and left < x + width and y < top + down and top < y + height


class Extent(NamedTuple):
    width: float
    height: float
    baseline: float


class Look(NamedTuple):
    theme: Theme
    scale: float
    regular: imgui.ImFont
    bold: imgui.ImFont
    mono: imgui.ImFont
    typesetter: Typesetter


@lru_cache(maxsize=1024)
def ink(colour: Colour, alpha: float = 1.0) -> int:
    red, green, blue, opacity = (round(255 * channel) for channel in (*colour, alpha))
    return opacity << 24 | blue << 16 | green << 8 | red


@lru_cache(maxsize=4096)
def _extent(font: imgui.ImFont, _scale: float, text: str, size: float, wrap: float) -> imgui.ImVec2:
    imgui.push_font(font, size)
    extent = imgui.calc_text_size(text, wrap_width=wrap or -1.0)
    imgui.pop_font()
    return extent


class Painter:
    """Positions are in pixels; thicknesses, radii and type sizes are scaled here."""

    def __init__(self, draw_list: imgui.ImDrawList, look: Look) -> None:
        self.list, self.look, self.theme, self.scale = draw_list, look, look.theme, look.scale

    def fill(self, rect: Rect, colour: Colour, alpha: float = 1.0, rounding: float = 0.0) -> None:
        x, y, width, height = rect
        self.list.add_rect_filled((x, y), (x + width, y + height), ink(colour, alpha), rounding * self.scale)

    def outline(self, rect: Rect, colour: Colour, rounding: float = 0.0, thickness: float = 1.0) -> None:
        corners = (rect.x, rect.y), (rect.right, rect.bottom)
        self.list.add_rect(*corners, ink(colour), rounding * self.scale, thickness=thickness * self.scale)

    def line(self, start: tuple[float, float], end: tuple[float, float], colour: Colour, width: float = 1) -> None:
        self.list.add_line(start, end, ink(colour), width * self.scale)

    def disc(self, centre: tuple[float, float], radius: float, colour: Colour) -> None:
        self.list.add_circle_filled(centre, radius * self.scale, ink(colour))

    def triangle(self, corners: list[tuple[float, float]], colour: Colour) -> None:
        """With an outline, so that it still shows when it is seen edge on."""
        a, b, c = corners
        self.list.add_triangle_filled(a, b, c, ink(colour))
        for start, end in ((a, b), (b, c), (c, a)):
            self.line(start, end, colour)

    def pointer(self, tip: tuple[float, float], towards: tuple[int, int], size: float, colour: Colour) -> None:
        """A small triangle."""
        dx, dy = (part * size * self.scale for part in towards)
        x, y = tip[0] - dx, tip[1] - dy
        self.list.add_triangle_filled(tip, (x - dy, y + dx), (x + dy, y - dx), ink(colour))

    def measure(self, text: str, size: float = BODY, bold: bool = False, wrap: float = 0.0) -> imgui.ImVec2:
        return _extent(self.look.bold if bold else self.look.regular, self.scale, text, size, wrap)

    def text(
        self,
        at: tuple[float, float],
        text: str,
        colour: Colour | None = None,
        size: float = BODY,
        bold: bool = False,
        anchor: tuple[float, float] = (0.0, 0.0),
        wrap: float = 0.0,
    ) -> None:
        """`anchor` says which point of the text goes to `at`: (0.5, 0.5) centres it."""
        x, y = at
        if anchor != (0.0, 0.0):
            extent = self.measure(text, size, bold, wrap)
            x, y = x - extent.x * anchor[0], y - extent.y * anchor[1]
        font, pixels = self.look.bold if bold else self.look.regular, round(size * self.scale)
        self.list.add_text(font, pixels, (round(x), round(y)), ink(colour or self.theme.text), text, wrap_width=wrap)

    def _set(self, latex: str, size: float, colour: Colour | None) -> tuple[Picture | None, float]:
        density = imgui.get_io().display_framebuffer_scale.x
        pixels = round(size * self.scale * density * 2) / 2
        return self.look.typesetter.picture(latex, pixels, ink(colour or self.theme.text)), density

    def measure_latex(self, latex: str, size: float) -> Extent:
        picture, density = self._set(latex, size, None)
        if picture is None:
            plain = self.measure(latex, size)
            return Extent(plain.x, plain.y, 0.8 * plain.y)
        return Extent(picture.texture.width / density, picture.texture.height / density, picture.baseline / density)

    def latex(
        self, left: float, baseline: float, latex: str, size: float, colour: Colour | None = None, alpha: float = 1.0
    ) -> None:
        """What cannot be typeset is written as it is."""
        picture, density = self._set(latex, size, colour)
        if picture is None:
            self.text((left, baseline), latex, colour, size, anchor=(0, 0.8))
            return
        x, y = round(left), round(baseline - picture.baseline / density)
        width, height = (side / density for side in picture.texture.size)
        texture = imgui.ImTextureRef(picture.texture.glo)
        self.list.add_image(texture, (x, y), (x + width, y + height), col=ink((1.0, 1.0, 1.0), alpha))

    def fitted(self, text: str, width: float, size: float = BODY, bold: bool = False) -> str:
        """The text, cut short with an ellipsis if it is wider than `width`."""
        while len(text) > 2:
            actual = self.measure(text, size, bold).x
            if actual <= width:
                break
            in_proportion = int(len(text) * width / actual)
            kept = min(in_proportion, len(text) - 2)  # shorter each time, even with the ellipsis
            text = text[: max(kept, 1)] + "…"
        return text
