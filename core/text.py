"""Small pieces of messages: safe text from a file or a solver, and counts with their nouns."""

import shutil

_WIDEST = 100


def printable(text: object) -> str:
    """With control characters spelled out: they steer terminals, and XML cannot hold them."""
    plain = str(text)
    if plain.isprintable():
        return plain
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in plain)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def line_width() -> int:
    """That of the terminal, if there is one and it is narrow."""
    return max(40, min(_WIDEST, shutil.get_terminal_size((_WIDEST, 24)).columns))
