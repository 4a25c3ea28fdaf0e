"""Every colour. The three axis colours are Okabe and Ito's, which colour-blind viewers can tell apart."""

from typing import NamedTuple, TypeAlias

from gimbalscope.maths.euler import EulerOrder

Colour: TypeAlias = tuple[float, float, float]
WHITE: Colour = (1.0, 1.0, 1.0)


def rgb(code: str) -> Colour:
    red, green, blue = bytes.fromhex(code)
    return red / 255, green / 255, blue / 255


def mix(a: Colour, b: Colour, share_of_b: float) -> Colour:
    red, green, blue = (x + (y - x) * share_of_b for x, y in zip(a, b))
    return red, green, blue


class Theme(NamedTuple):
    view: Colour
    panel: Colour
    field: Colour
    line: Colour
    shadow: Colour
    bone: Colour
    text: Colour
    muted: Colour
    accent: Colour
    warning: Colour
    error: Colour
    good: Colour
    negative: Colour
    turn: Colour
    """The axis-angle form."""
    axes: tuple[Colour, Colour, Colour]
    series: tuple[Colour, Colour, Colour, Colour]
    """Methods and tracks. None is an axis colour, so a trail is never mistaken for an axis."""

    def angle_colour(self, order: EulerOrder, slot: int) -> Colour:
        """An Euler angle's axis colour; a different shade of it where the axis comes a second time."""
        colour = self.axes[order.axes[slot]]
        return mix(colour, self.text, 0.55) if slot == 2 and order.repeats_axis else colour

    def component_colour(self, index: int) -> Colour:
        """For x, y, z and w, and for the four columns of a matrix."""
        return self.axes[index] if index < 3 else self.muted


THEMES = {
    "dark": Theme(
        view=rgb("161b25"),
        panel=rgb("1d2330"),
        field=rgb("2a3243"),
        line=rgb("3b455a"),
        shadow=rgb("0f131b"),
        bone=rgb("dfe5ef"),
        text=rgb("e9edf4"),
        muted=rgb("9aa6bb"),
        accent=rgb("5b63e6"),
        warning=rgb("f7d547"),
        error=rgb("ff8a80"),
        good=rgb("5fd6a4"),
        negative=rgb("a98bf0"),
        turn=rgb("ee93c8"),
        axes=(rgb("f4793f"), rgb("2cc596"), rgb("56aef7")),
        series=(rgb("f7c547"), rgb("b39bff"), rgb("7fe3ee"), rgb("f590b8")),
    ),
    "light": Theme(
        view=rgb("dbe2ec"),
        panel=rgb("fafbfd"),
        field=rgb("e8ecf3"),
        line=rgb("b3bed0"),
        shadow=rgb("c6cfdd"),
        bone=rgb("8794ad"),
        text=rgb("1b2230"),
        muted=rgb("566278"),
        accent=rgb("4a52d4"),
        warning=rgb("8a5c00"),
        error=rgb("c22f2a"),
        good=rgb("0b7d55"),
        negative=rgb("8a63dd"),
        turn=rgb("b8448a"),
        axes=(rgb("d1520f"), rgb("008a63"), rgb("0f6fc4")),
        series=(rgb("b97d00"), rgb("7048d0"), rgb("0b8a9c"), rgb("c93b78")),
    ),
}
