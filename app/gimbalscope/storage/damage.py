"""Other people's parsers let out whatever they trip over."""

import contextlib
from collections.abc import Iterator

from gimbalscope.errors import InputError, shorten


@contextlib.contextmanager
def as_damage(what: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, PermissionError):
        raise
    except Exception as fault:
        raise InputError(f"this {what} is damaged or cut off ({shorten(fault, 100) or type(fault).__name__})") from None
