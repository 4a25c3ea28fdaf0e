"""One tolerant tokeniser for every printed form: it finds the numbers, and the words and brackets around them.

Arithmetic such as `-pi/2` or `sqrt(2)/2` is worked out by a small parser here. Nothing is ever evaluated as code.
"""

import math
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from gimbalscope.errors import InputError, shorten

LONGEST_TEXT = 20_000
DEEPEST_NESTING = 32


class Bracket(NamedTuple):
    position: int
    callee: str
    """The word that it follows directly, as in a call."""


class Number(NamedTuple):
    value: float
    decimals: int | None = None
    """The place of its last printed digit. None where it is exact: whole, or worked out."""
    digits: int = 0
    unit: str = ""
    """`deg`, `rad`, or the i, j or k of a quaternion."""
    label: str = ""
    """The word just before it, in small letters."""
    words: tuple[str, ...] = ()
    """Every word since the number before, as written."""
    brackets: tuple[Bracket, ...] = ()
    """The open ones around it, outermost first."""
    line: int = 0
    assigned: bool = False
    """A colon or an equals sign stands between it and the number before."""


class Scan(NamedTuple):
    numbers: list[Number]
    words: list[str]


_RESPELLINGS = str.maketrans(
    {**dict.fromkeys("−–—‒‐‑﹣", "-"), **dict.fromkeys("º˚∘", "°"), **dict.fromkeys("·⋅∗", "*"), "π": "pi", "⁄": "/"}
    | dict.fromkeys("\u200b\u200e\u200f\ufeff\u2061\u2062", "")
)
_REWRITES = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        # Digits that are not data.
        (r"\x1b\[[\d;]*m|\b0x[\da-fA-F]+|\bcuda:\d+|\.\w{1,3}:\d+\)|^(?:In |Out)\[\d+\]:|\[\d?,\d?\](?<!\d,\d\])", " "),
        (r"\b\d{4}[-/.]\d\d[-/.]\d\d\b|\d\d?:\d\d:\d\d(?:[.,]\d+)?|\[ ?(?:INFO|WARN|DEBUG|ERROR)\] ?\[[\d., ]+\]", " "),
        (r"(?<![\w.])\d(?:x| ?× ?)\d\b(?!\.)|Columns? \d+(?: through \d+)?|shape ?=? ?\([\d, -]{1,12}\)", " "),
        (r"<(?:double|float|T)(?:, ?\d)*>|(?<=\d)px\b", " "),
        (r"^[ \t]{0,40}(?:- +){1,4}(?=\S{1,40}[ \t]*$)", ""),  # the dashes of a YAML list
        (r"(?<=[A-Za-z])(?:\[(\d+)\](?:\[(\d)\])?|\((\d), ?(\d)\)|\((\d)\))(?= ?[=:])", r"\1\2\3\4\5"),  # m[0][1] =
        (r"</\w+>|(?:Array)?\((?:3|4|9|16)\)(?= \[)", " "),  # a closing tag; the length that browsers print
        (r"(?<=\d)turn\b", "*tau"),
        (r"\bUnitX\(\)|\bVector3\.(?:right|RIGHT|UnitX)", "(1, 0, 0)"),
        (r"\bUnitY\(\)|\bVector3\.(?:up|UP|UnitY)", "(0, 1, 0)"),
        (r"\bUnitZ\(\)|\bVector3\.(?:forward|BACK|UnitZ)", "(0, 0, 1)"),
        (r"(?<=\d) ?[×x] ?10\^?\{?(-?\d+)\}?", r"e\1"),
        # LaTeX.
        (r"\\(?:begin|end)\{\w+\*?\}(?:\{[clr|]+\})?|\\(?:left|right|mathbf|mathrm|text|quad|[,;!])", " "),
        (r"\^\{?\\circ\}?|\\degree", "°"),
        (r"\\sqrt\{([^{}]{1,40})\}", r"sqrt(\1)"),
        (r"\\[dt]?frac\{([^{}]{1,40})\}\{([^{}]{1,40})\}", r"(\1)/(\2)"),
        (r"\\\\|\\n", "\n"),
        (r"\\", ""),
        # np.pi, Math.sqrt and glm::radians mean what they do without the prefix.
        (
            r"(?i)\b(?:\w{1,12}(?:\.|::)){1,2}(?=(?:pi|tau|sqrt|sin|cos|radians|deg2rad|degtorad|float\d*|nan|inf)\b)",
            "",
        ),
        (r"\b(?:pi|PI) ?\(\)", "pi"),
        (r"(?<=\d)(?=pi\b|√|sqrt\()", "*"),
    )
]
_DECIMAL_COMMA = re.compile(r"(?<![\d.])(?<!\d,)(\d+),(\d+)(?![\d.]|,\d)")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)(?:[fFdDL](?!\w))?"
    r"|(?P<word>[^\W\d]\w*)|(?P<sign>[-+*/°√()\[\]{}\n,;:=])"
)
_CONSTANTS = {
    **dict.fromkeys(("pi", "m_pi", "eigen_pi"), (math.pi, "rad")),
    **dict.fromkeys(("m_pi_2", "half_pi"), (math.pi / 2, "rad")),
    "m_pi_4": (math.pi / 4, "rad"),
    "tau": (math.tau, "rad"),
    "deg2rad": (math.pi / 180, "rad"),
    **dict.fromkeys(("m_sqrt1_2", "sqrt1_2"), (math.sqrt(0.5), "")),
    "nan": (math.nan, ""),
    **dict.fromkeys(("inf", "infinity"), (math.inf, "")),
}
_FUNCTIONS: dict[str, tuple[Callable[[float], float], str]] = {
    "sqrt": (math.sqrt, ""),
    "sin": (math.sin, ""),
    "cos": (math.cos, ""),
    **dict.fromkeys(("radians", "deg2rad", "degtorad", "deg_to_rad"), (math.radians, "rad")),
}
_CASTS = {"float", "float16", "float32", "float64", "double", "int32", "int64"}
_UNITS = {"°": "deg", **dict.fromkeys(("deg", "degree", "degrees"), "deg"), **dict.fromkeys(("rad", "radians"), "rad")}


def has_decimal_commas(text: str) -> bool:
    """Only where no decimal point is used, and no comma has digits and another comma on one side."""
    return bool(_DECIMAL_COMMA.search(text)) and not re.search(r"\d\.\d|\d,-?\d+,-?\d|\d,-\d", text)


def tidy(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise InputError(f"the text has more than {LONGEST_TEXT:,} characters, too many for one rotation")
    text = unicodedata.normalize("NFKC", text.translate(_RESPELLINGS)).translate(_RESPELLINGS)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def scan(tidied: str, decimal_commas: bool = False) -> Scan:
    parser = _Parser(_DECIMAL_COMMA.sub(r"\1.\2", tidied) if decimal_commas else tidied)
    numbers: list[Number] = []
    words: list[str] = []
    brackets: list[Bracket] = []
    line, words_used, assigned = 0, 0, False
    while parser.at < len(parser.tokens):
        start = parser.at
        if (number := parser.product(0)) is not None:
            before = tuple(words[words_used:])
            label = before[-1].lower().strip("_") if before else ""
            numbers.append(
                number._replace(label=label, words=before, brackets=tuple(brackets), line=line, assigned=assigned)
            )
            words_used, assigned = len(words), False
            continue
        kind, text = parser.tokens[start]
        parser.at = start + 1
        if kind == "word":
            words.append(text)
        elif text in "([{":
            called = start and text == "(" and parser.tokens[start - 1][0] == "word"
            brackets.append(Bracket(start, words[-1] if called else ""))
            _require_shallow(len(brackets))
        elif text in ")]}":
            del brackets[-1:]
        elif text in "\n;":
            line += 1
        elif text in ":=":
            assigned = True
    return Scan(numbers, words)


def read_number(text: str) -> Number:
    """A value typed into a field: one finite number, perhaps with arithmetic or a unit."""
    tidied = tidy(text).strip()
    parser = _Parser(tidied.replace(",", "."))
    number = parser.product(0)
    if number is None or parser.at < len(parser.tokens) or number.unit in tuple("ijk") or "^" in tidied:
        raise InputError(f"'{shorten(text, 20)}' is not a number. Try 45, -0.5 or pi/2.")
    if not math.isfinite(number.value):
        raise InputError("The number must be finite.")
    return number


def _require_shallow(depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(f"the text has brackets or signs nested more than {DEEPEST_NESTING} deep")


class _Parser:
    """Products and quotients only: a plus or a minus starts the next number."""

    def __init__(self, text: str) -> None:
        self.tokens = [(found.lastgroup or "", found[found.lastgroup or 0]) for found in _TOKEN.finditer(text)]
        self.at = 0

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead][1].lower() if self.at + ahead < len(self.tokens) else ""

    def take(self, *wanted: str) -> str:
        if (text := self.peek()) in wanted:
            self.at += 1
            return text
        return ""

    def product(self, depth: int) -> Number | None:
        result = self.factor(depth)
        while result is not None:
            mark = self.at
            operator = self.take("*", "/")
            if self.peek() in ("i", "j", "k") and operator != "/" and self.peek(1) not in ("=", ":"):
                result = result._replace(unit=self.take("i", "j", "k"))
                break
            other = self.factor(depth) if operator else None
            if other is None:
                self.at = mark
                break
            divided = result.value / other.value if other.value else math.nan
            result = Number(divided if operator == "/" else result.value * other.value, unit=result.unit or other.unit)
        return result

    def factor(self, depth: int) -> Number | None:
        _require_shallow(depth)
        if prefix := self.take("-", "+", "√"):
            inner = self.factor(depth + 1) if self.peek() not in ("-", "+") or prefix == "+" else None
            if inner is None or prefix == "+":
                return inner
            return inner._replace(value=-inner.value) if prefix == "-" else _apply("sqrt", inner)
        number = self.atom(depth)
        if number is not None and self.peek() in _UNITS and self.peek(1) not in ("(", "=", ":"):
            number = number._replace(unit=_UNITS[self.take(*_UNITS)])
        return number

    def atom(self, depth: int) -> Number | None:
        if self.at == len(self.tokens):
            return None
        kind, text = self.tokens[self.at][0], self.peek()
        if kind == "number":
            self.at += 1
            return _literal(text)
        called = (text in _FUNCTIONS or text in _CASTS) and self.peek(1) == "("
        if called or (text == "(" and not (self.at and self.tokens[self.at - 1][0] == "word")):
            self.at += 2 if called else 1
            inner = self.product(depth + 1)
            if inner is None or not self.take(")"):
                return None
            return _apply(text, inner) if text in _FUNCTIONS else inner
        if text in _CONSTANTS:
            self.at += 1
            return Number(_CONSTANTS[text][0], unit=_CONSTANTS[text][1])
        return None


def _literal(text: str) -> Number:
    mantissa, _, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    if not (fraction or exponent) or len(exponent) > 4:
        return Number(float(text))
    return Number(float(text), len(fraction) - int(exponent or 0), len((whole + fraction).lstrip("0")))


def _apply(name: str, argument: Number) -> Number:
    function, unit = _FUNCTIONS[name]
    in_degrees = argument.unit == "deg" and name in ("sin", "cos")
    try:
        return Number(function(math.radians(argument.value) if in_degrees else argument.value), unit=unit)
    except ValueError:
        return Number(math.nan)
