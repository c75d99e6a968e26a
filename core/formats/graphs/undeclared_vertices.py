"""The vertices of a list that only mentions them, where a misspelling makes another vertex."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np

from pardom.core.formats.graphs.edges import simple_graph
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import (
    are_integers,
    is_plain_word,
    names_from,
    plain_integer,
    warn_of_numbering,
    written_labels,
)
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph

SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)")
_MISSING = re.compile(r"nan|n/?a|<na>|null|none|[-+]?inf|[-?.]", re.IGNORECASE)
_ARROW = re.compile(r"<?[-=]{1,3}>|<[-=]{1,3}|--+|[→←↔–—]")
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[-+]?[0-9]+[.,][0-9]+")


def mentioned_graph(
    source: Source, words: list[str], pairs: Ints, line_of: Callable[[str], int]
) -> Graph:
    """`pairs` index `words`. Integers are sorted; other names keep their order."""
    plain = _as_integers(words)
    if plain is None:
        _doubt_names(words, source, line_of)
        return simple_graph(source, len(words), pairs, names_from(words, source))
    numbers, places = np.unique(np.array(plain, dtype=np.int64), return_inverse=True)
    if len(numbers) < len(words):
        source.remark("spellings of one number, such as 1 and 1.0, were read as one vertex")
    names = names_from(list(map(str, numbers.tolist())), source)
    return simple_graph(source, len(numbers), places[pairs], names)


def mention_labels(graph: Graph) -> list[str]:
    """The names, if a list would give them back; else numbers, with a warning."""
    labels = written_labels(
        graph, lambda name: is_plain_word(name) and not (_is_missing(name) or is_punctuation(name))
    )
    if _as_integers(labels) in (None, labels):
        return labels
    warn_of_numbering(graph, first=1)
    return [str(v + 1) for v in range(graph.n)]


def _as_integers(words: Sequence[str]) -> Sequence[str] | None:
    """numpy saves 1 as 1.000000000000000000e+00, and pandas as 1.0."""
    if are_integers(words):
        return words
    plain = list(map(plain_integer, words))
    return plain if are_integers(plain) else None


def _is_missing(word: str) -> bool:
    return bool(_MISSING.fullmatch(word) or SPREADSHEET_ERROR.fullmatch(word))


def is_punctuation(word: str) -> bool:
    """An arrow, or a name that was split inside its brackets."""
    is_cut = any(
        word.count(opening) != word.count(closing) for opening, closing in ("()", "[]", "{}")
    )
    return is_cut or _ARROW.fullmatch(word) is not None


def _doubt_names(words: list[str], source: Source, line_of: Callable[[str], int]) -> None:
    spellings: dict[int | str, str] = {}
    others, twins = [], []
    for word in words:
        if is_punctuation(word):
            cause = "is part of a tuple or an arrow, not a vertex: write just two names a line"
            raise BadLine.at(line_of(word), f"{shown(word)} {cause}")
        is_number = _INTEGER.fullmatch(plain := plain_integer(word))
        key = int(plain) if is_number else unicodedata.normalize("NFC", word).casefold()
        if (twin := spellings.setdefault(key, word)) != word:
            twins.append(f"{shown(twin)} and {shown(word)}")
        if not is_number:
            others.append(word)
    if twins:
        source.remark(f"{twins[0]} are spelled differently, so were read as different vertices")
    missing = list(filter(_is_missing, others))
    # Among words, Nan is a person and NA a country.
    for word in missing:
        if len(missing) == len(others) or word == "NaN" or word.startswith("#"):
            raise BadLine.at(line_of(word), f"{shown(word)} is a missing value, not a vertex")
    are_decimals = all(map(_DECIMAL.fullmatch, others))
    if others and are_decimals:
        cause = f"{shown(others[0])} may be a name, or an end of an interval (--format csv)"
        source.doubt(line_of(others[0]), cause)
    elif doubtful := missing or (others if 2 * len(others) < len(words) else []):
        source.remark(f"{shown(doubtful[0])} on line {line_of(doubtful[0])} was read as a name")
