"""Saying where in a file something is wrong. Readers know the line; `in_file` adds the name."""

from collections.abc import Iterator
from contextlib import contextmanager

from pardom.core.errors import InputError
from pardom.core.model.limits import require_within

MAX_NESTING = 100
_MOST_DIGITS = 18  # any such integer fits in 64 bits


class BadLine(InputError):
    """A fault on one line of a text."""

    @classmethod
    def at(cls, line: int, cause: object) -> "BadLine":
        return cls(f"line {line}: {cause}")


class Doubtful(InputError):
    """The file may have been meant as another instance. The option --as-is reads it anyway."""


@contextmanager
def at_line(line: int) -> Iterator[None]:
    try:
        yield
    except BadLine:
        raise
    except InputError as error:
        raise BadLine.at(line, error) from None


@contextmanager
def in_file(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        kind = Doubtful if isinstance(error, Doubtful) else InputError
        raise kind(f"{name}{',' if str(error).startswith('line ') else ':'} {error}") from None


def shown(text: str) -> str:
    """Text from a file, short and without control characters, for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def integer(word: str, line: int, what: str) -> int:
    """Stricter than `int`, which takes "1_0" and the digits of every script."""
    digits = word[1:] if word.startswith(("-", "+")) else word
    if not (digits.isascii() and digits.isdigit()):
        raise BadLine.at(line, f"{what} must be a whole number, not {shown(word)}")
    if len(digits) > _MOST_DIGITS:
        raise BadLine.at(line, f"{what} has more than {_MOST_DIGITS} digits: {shown(word)}")
    return int(word)


def declared_count(word: str, line: int, what: str, limit: int) -> int:
    """How many of `what` a header announces, refused before anything that large is built."""
    count = integer(word, line, f"the number of {what}")
    if count < 0:
        raise BadLine.at(line, f"the number of {what} cannot be {count}")
    with at_line(line):
        require_within(count, limit, what)
    return count


def miscount(header_line: int, promised: int, found: int, what: str) -> BadLine:
    cause = f"the header promises {promised:,} {what}, but the file has {found:,}"
    return BadLine.at(header_line, cause + (": is it cut short?" if found < promised else ""))
