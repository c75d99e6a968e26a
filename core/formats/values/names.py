"""The names of vertices, from a file's words and back."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Sequence
from decimal import Decimal

from pardom.core.errors import InputWarning
from pardom.core.formats.text.source import Source
from pardom.core.model.graph import Instance, Names

# Only what prints back the same: "007" and "+7" stay text.
_INTEGERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,17})\0)*+")
_PLAIN_WORD = re.compile(r"""[^\s#%,;:|"{]+""")
# Not "2.000", which may be two thousand.
_FLOAT = re.compile(
    r"(?![1-9][0-9]{0,2}\.[0-9]{3}$)-?(?:0|[1-9][0-9]{0,17})(?:\.[0-9]{1,30})?(?:[eE]\+?[01]?[0-9])?"
)


def are_integers(words: Sequence[str]) -> bool:
    return all(_INTEGERS.fullmatch("\0".join([*some, ""])) for some in (words[:1], words))


def plain_integer(word: str) -> str:
    """A whole number that was saved as a float, such as 1e+05, in digits; else `word` itself."""
    if _FLOAT.fullmatch(word) and (number := Decimal(word)) == int(number):
        return str(int(number))
    return word


def names_from(words: Sequence[str], source: Source) -> Names | None:
    """Integers if all are, else the words themselves; None for 1 … n."""
    if are_integers(words):
        numbers = list(map(int, words))
        return None if numbers == list(range(1, len(words) + 1)) else numbers
    if source.encoding_is_guessed and not all(map(str.isascii, words)):
        source.remark("the text is not UTF-8, so names were read as Western European (1252)")
    return words


def is_plain_word(name: str) -> bool:
    """Whether no reader of lists could take part of `name` for a separator or a comment."""
    return name.isprintable() and _PLAIN_WORD.fullmatch(name) is not None


def written_names(instance: Instance, holds: Callable[[str], bool]) -> list[str] | None:
    """The names as text. None if there are none or, with a warning, if the format cannot."""
    if instance.names is None:
        return None
    words = list(map(str, instance.names))
    if all(map(holds, words)) and len(set(words)) == len(words):
        return words
    warn_of_numbering(instance, first=1)
    return None


def written_labels(instance: Instance, holds: Callable[[str], bool]) -> list[str]:
    return written_names(instance, holds) or [str(v + 1) for v in range(instance.n)]


def warn_of_numbering(instance: Instance, first: int) -> None:
    """Warn, if that loses names, that the vertices are written as numbers from `first`."""
    if instance.names is not None and list(instance.names) != [*range(first, first + instance.n)]:
        message = f"this format cannot hold the vertices' names: they are numbered from {first}"
        warnings.warn(message, InputWarning, stacklevel=2)


def one_spelling(name: object) -> str:
    """For matching a name that was typed with one from a file."""
    return unicodedata.normalize("NFC", str(name).strip())
