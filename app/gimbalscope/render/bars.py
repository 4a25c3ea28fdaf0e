"""A matrix as a grid of bars, each from −1 to +1 about its centre line."""

from functools import lru_cache

from gimbalscope.maths import notation
from gimbalscope.maths.arrays import Array
from gimbalscope.render.painter import BODY, SMALL, Painter, Rect
from gimbalscope.render.shot import Card
from gimbalscope.render.theme import Colour, Theme, mix

_GAP, _HEADER, _ROW_LABELS, _TITLE = 4, 20, 15, 26
_CELL_SHAPE = 0.92  # height over width
_ROUNDING = 5e-4  # what three decimals hide
_SMALLEST_TYPE, _TYPE_FOR_ALL_DECIMALS = 11.0, 13.0
_MOST_SQUEEZED = 0.45  # of the bars' usual height


@lru_cache(maxsize=32)
def cells(area: Rect, shape: tuple[int, ...], gap: float) -> list[list[Rect]]:
    rows, columns = shape
    across, down = (area.width + gap) / columns, (area.height + gap) / rows
    width = int(across - gap)
    height = (down - gap) // 2 * 2  # even, so that the centre line falls on a pixel's edge
    lefts = [round(area.x + column * across) for column in range(columns)]
    tops = [round(area.y + row * down) for row in range(rows)]
    return [[Rect(left, top, width, height) for left in lefts] for top in tops]


def _column_colour(theme: Theme, column: int, plain: bool) -> Colour:
    return theme.muted if plain else theme.component_colour(column)


def draw_bars(
    painter: Painter, area: Rect, matrix: Array, lit: int | None = None, decimals: int = 3, plain: bool = False
) -> None:
    """Values beyond ±1 fill their half and get a pointer."""
    theme = painter.theme
    grid = cells(area, matrix.shape, round(_GAP * painter.scale))
    fitting_type = min(grid[0][0].width / 3.6, grid[0][0].height / 2.1) / painter.scale  # "−0.000", in half a cell
    size = min(BODY, max(_SMALLEST_TYPE, round(fitting_type)))
    if fitting_type < _TYPE_FOR_ALL_DECIMALS:
        decimals = min(decimals, 2)
    for row, values in zip(grid, matrix.tolist()):
        for column, (cell, value) in enumerate(zip(row, values)):
            colour = _column_colour(theme, column, plain)
            painter.fill(cell, mix(theme.field, colour, 0.25) if column == lit else theme.field)
            _draw_bar(painter, cell, value, colour, notation.fixed(value, decimals), size)


def _draw_bar(painter: Painter, cell: Rect, value: float, colour: Colour, text: str, size: float) -> None:
    theme = painter.theme
    x, middle = cell.centre
    rise = max(-1.0, min(1.0, value)) * cell.height / 2
    margin = round(cell.width * 0.14)
    bar = Rect(cell.x + margin, min(middle, middle - rise), cell.width - 2 * margin, abs(rise))
    painter.fill(bar, colour if value >= 0 else theme.negative)
    painter.fill(Rect(cell.x, middle, cell.width, max(1, int(painter.scale))), theme.muted, 0.7)

    side = 1 if value > -_ROUNDING else -1
    if abs(value) > 1 + _ROUNDING:
        painter.pointer((x, middle - rise + side * 3 * painter.scale), (0, -side), 7, theme.view)
        shade = theme.warning
    elif abs(value) >= _ROUNDING:
        shade = theme.text
    else:
        shade = theme.muted
    in_empty_half = (x, middle + side * cell.height / 4)
    painter.text(in_empty_half, text, shade, size, anchor=(0.5, 0.5))


def card_margins(painter: Painter, card: Card, width: float) -> float:
    """The height of all but the bars."""
    note = painter.measure(card.note, SMALL, wrap=width).y + 6 * painter.scale if card.note else 0.0
    return (_TITLE + _HEADER) * painter.scale + note


def card_height(painter: Painter, card: Card, width: float) -> float:
    rows, columns = len(card.matrix), len(card.matrix[0])
    cell = (width - _ROW_LABELS * painter.scale) / max(columns, 3)
    return card_margins(painter, card, width) + rows * cell * _CELL_SHAPE


def bars_area(painter: Painter, card: Card, area: Rect) -> Rect:
    left, top = _ROW_LABELS * painter.scale, (_TITLE + _HEADER) * painter.scale
    width = (area.width - left) * min(len(card.matrix[0]) / 3, 1)
    return Rect(area.x + left, area.y + top, width, area.height - card_margins(painter, card, area.width))


def draw_card(painter: Painter, area: Rect, card: Card, lit: int | None = None) -> None:
    theme, grid = painter.theme, bars_area(painter, card, area)
    rows, columns = card.matrix.shape
    painter.text(area[:2], painter.fitted(card.title, area.width, bold=True), bold=True)
    column_names, row_names = ("123456", "1234") if card.plain else ("XYZT", "xyzw")
    for column, name in enumerate(column_names[:columns]):
        at = (grid.x + (column + 0.5) * grid.width / columns, grid.y - 3 * painter.scale)
        painter.text(at, name, _column_colour(theme, column, card.plain), SMALL, bold=True, anchor=(0.5, 1))
    for row, name in enumerate(row_names[:rows]):
        painter.text((area.x, grid.y + (row + 0.5) * grid.height / rows), name, theme.muted, SMALL, anchor=(0, 0.55))
    draw_bars(painter, grid, card.matrix, lit, plain=card.plain)
    if card.note:
        painter.text((area.x, grid.bottom + 6 * painter.scale), card.note, theme.muted, SMALL, wrap=area.width)


def stack_cards(painter: Painter, area: Rect, cards: list[Card]) -> list[Rect]:
    """One under the other, with lower bars if they would not fit."""
    gap = 14 * painter.scale
    margins = [card_margins(painter, card, area.width) for card in cards]
    bars = [card_height(painter, card, area.width) - margin for card, margin in zip(cards, margins)]
    room = area.height - sum(margins) - gap * (len(cards) - 1)
    squeeze = max(_MOST_SQUEEZED, min(1.0, room / max(sum(bars), 1)))
    top, places = area.y, []
    for margin, height in zip(margins, bars):
        places.append(Rect(area.x, top, area.width, margin + height * squeeze))
        top = places[-1].bottom + gap
    return places
