"""The `gimbalscope` command: finds the sub-command, and turns refusals into a message and exit code 2."""

import codecs
import errno
import gc
import io
import os
import signal
import sys
from importlib import import_module

import click

from gimbalscope.errors import GraphicsError, InputError

COMMANDS = ("render", "convert", "diagnose", "check", "frames", "export", "formula", "learn")
_PLAIN_SIGNS = {
    "°": " deg",
    "−": "-",
    "×": "x",
    "·": "*",
    "…": "...",
    "→": "->",
    "ᵀ": "^T",
    "←": "<-",
    "⁻": "^-",
    "¹": "1",
}


def _respell(fault: UnicodeError) -> tuple[str, int]:
    """For a console or a pipe whose encoding lacks a sign."""
    assert isinstance(fault, UnicodeEncodeError)
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in fault.object[fault.start : fault.end]), fault.end


def main() -> None:
    gc.set_threshold(50_000)  # imports make many objects and no garbage; the default spends 40 ms looking
    codecs.register_error("gimbalscope", _respell)
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that drafts are cleared away
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="gimbalscope")
    arguments = sys.argv[1:]
    name = arguments.pop(0) if arguments and arguments[0] in COMMANDS else ""
    # Only the command that runs is imported, so the text commands load no OpenGL.
    command: click.Command = import_module(f"gimbalscope.cli.{name or 'window'}").command
    program = f"gimbalscope {name}" if name else "gimbalscope"
    try:
        with command.make_context(program, arguments, help_option_names=["-h", "--help"]) as context:
            code = command.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as leaving:  # after --help or --version
        code = leaving.exit_code
    except click.ClickException as fault:
        _refuse(f"{fault.format_message()}\nSee: {program} --help")
    except (InputError, GraphicsError) as fault:
        _refuse(str(fault))
    except (click.Abort, KeyboardInterrupt):
        sys.exit(130)
    except OSError as fault:  # readers and writers name their own files, so this is standard output
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
        if isinstance(fault, BrokenPipeError) or (sys.platform == "win32" and fault.errno == errno.EINVAL):
            sys.exit(141)
        _refuse(f"{fault.filename or 'the output cannot be written'}: {fault.strerror or fault}")
    gc.freeze()  # or Python would search all that was imported for garbage as it exits
    sys.exit(code or 0)


def _refuse(message: str) -> None:
    from gimbalscope.cli.output import note

    note(f"gimbalscope: {message}")
    sys.exit(2)
