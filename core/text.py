"""Small pieces of messages: safe text from a file or a solver, and counts with their nouns."""

import shutil
import sys
from typing import TextIO

_WIDEST = 100


def printable(text: object) -> str:
    """With control characters spelled out: they steer terminals, and XML cannot hold them."""
    plain = str(text)
    if plain.isprintable():
        return plain
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in plain)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def line_width(stream: TextIO | None = None) -> int:
    """That of a narrow terminal. What goes to a file or a pipe is the same everywhere."""
    if not (stream or sys.stdout).isatty():
        return _WIDEST
    return max(40, min(_WIDEST, shutil.get_terminal_size((_WIDEST, 24)).columns))
