"""The names of vertices and places, from a file's words and back."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Sequence

from pardom.core.errors import InputWarning
from pardom.core.formats.text.cells import SPREADSHEET_ERROR
from pardom.core.formats.text.faults import shown
from pardom.core.formats.text.numerals import plain_integer
from pardom.core.formats.text.source import Source
from pardom.core.model.graph import Instance, Names

# Only what prints back the same: "007" and "+7" stay text.
_INTEGERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,17})\0)*+")
_PLAIN_WORD = re.compile(r"""[^\s#%,;:|"{]+""")
MISSING = re.compile(
    rf"nan|n/?a|<na>|null|none|[-+]?inf|[-–?.]|{SPREADSHEET_ERROR.pattern}", re.IGNORECASE
)
# A spreadsheet runs such a cell as a formula, unless an apostrophe comes first.
FORMULA_LIKE = re.compile(r"'*[=+@-]")


def are_integers(words: Sequence[str]) -> bool:
    return all(_INTEGERS.fullmatch("\0".join([*some, ""])) for some in (words[:1], words))


def names_from(words: Sequence[str]) -> Names | None:
    """Return integers if all are, else the words themselves; None for 1 … n."""
    if not are_integers(words):
        return words
    numbers = list(map(int, words))
    return None if numbers == list(range(1, len(words) + 1)) else numbers


def _likeness(name: str) -> str:
    """Return what is left of a name without its case, its stops, and an O for a 0."""
    plain = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)O", "0", name)).casefold()
    plain = plain_integer(" ".join(plain.rstrip(".,;:").split()))
    return plain.lstrip("+0") if plain.lstrip("+").isdigit() else plain


def doubt_twins(names: Iterable[str], source: Source, prefix: str = "") -> None:
    """Where a name is repeated on many rows, a slip in one of them makes another vertex."""
    spellings: dict[str, str] = {}
    for name in names:
        if (twin := spellings.setdefault(_likeness(name).removeprefix(prefix), name)) != name:
            source.doubt(None, f"{shown(twin)} and {shown(name)} may be one name, spelled twice")
            return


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
