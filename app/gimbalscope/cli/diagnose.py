"""`gimbalscope diagnose`"""

from functools import partial

import click

from gimbalscope.cli import output
from gimbalscope.cli.options import json_option, order_option, radians_option
from gimbalscope.errors import InputError
from gimbalscope.formats.comparing import diagnose_readings
from gimbalscope.formats.text.parse import KINDS, Hints
from gimbalscope.formats.values import readings_of
from gimbalscope.maths.euler import EulerOrder


@click.command()
@click.option("--expected", multiple=True, required=True, metavar="A", help="What you wanted: text, or a file.")
@click.option(
    "--got", multiple=True, required=True, metavar="B", help="What came out. Repeat the pair for more evidence."
)
@click.option(
    "--expected-as", type=click.Choice(KINDS), metavar="KIND", help=f"Settles bare numbers: {', '.join(KINDS)}."
)
@click.option("--got-as", type=click.Choice(KINDS), metavar="KIND", help="The same, for --got.")
@order_option
@radians_option
@json_option
def command(
    expected: tuple[str, ...],
    got: tuple[str, ...],
    expected_as: str | None,
    got_as: str | None,
    order: EulerOrder | None,
    radians: bool,
    as_json: bool,
) -> int:
    """Say why two rotations, or two logs, differ. Exits with 0 if they are the same, and with 1 if not.

    \b
    Examples:
      gimbalscope diagnose --expected="0.1 0.2 0.3 0.927" --got="0.927 0.1 0.2 0.3"
      gimbalscope diagnose --expected="45 0 0" --got="-0.48717 0 0 -0.87330" --json
    """
    if len(expected) != len(got):
        raise InputError(f"--expected is given {len(expected)} times and --got {len(got)}; they come in pairs")
    hints = [Hints(kind or "", order or EulerOrder(), radians) for kind in (expected_as, got_as)]
    diagnosis = diagnose_readings(partial(readings_of, expected, hints[0]), partial(readings_of, got, hints[1]))
    if as_json:
        output.json_result(diagnosis.as_dict())
    else:
        output.result(str(diagnosis))
        for note in diagnosis.notes:
            output.note(f"note: {note}")
    return 0 if diagnosis.verdict == "same" else 1
