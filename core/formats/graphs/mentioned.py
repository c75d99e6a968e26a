"""The vertices of a list that only mentions them, where a misspelling makes another vertex."""

import re

import numpy as np

from pardom.core.formats.record import Listing, as_pairs
from pardom.core.formats.text.cells import Cells
from pardom.core.formats.text.faults import shown
from pardom.core.formats.text.names import MISSING, are_integers, doubt_twins, names_from
from pardom.core.formats.text.numerals import NUMBER, plain_integer
from pardom.core.formats.text.source import Source

_ARROW = re.compile(r"<?[-=]{1,3}>|<[-=]{1,3}|--+|[→←↔–—]")


def is_punctuation(word: str) -> bool:
    """Whether it is an arrow, or a name that was split inside its brackets."""
    is_cut = any(word.count(left) != word.count(right) for left, right in ("()", "[]", "{}"))
    return is_cut or _ARROW.fullmatch(word) is not None


def mentioned_graph(source: Source, mentions: Cells, alone: int = 0) -> Listing:
    """The first `alone` mentions are of single vertices, and the others are the ends of edges.

    Integers are sorted, and other names keep their order.
    """
    words, places = mentions.numbered()
    # numpy saves 1 as 1.000000000000000000e+00, and pandas as 1.0.
    plain = words if are_integers(words) else list(map(plain_integer, words))
    if not are_integers(plain):
        listing = Listing(len(words), as_pairs(places[alone:]), words, is_arc=None)
        _doubt_names(source, words, mentions, listing)
        return listing
    numbers, order = np.unique(np.array(plain, dtype=np.int64), return_inverse=True)
    if len(numbers) < len(words):
        source.remark("spellings of one number, such as 1 and 1.0, were read as one vertex")
    names = names_from(list(map(str, numbers.tolist())))
    return Listing(len(numbers), as_pairs(order[places[alone:]]), names, is_arc=None)


def _doubt_names(source: Source, words: list[str], mentions: Cells, listing: Listing) -> None:
    def doubt(word: str, cause: str) -> None:
        source.doubt(mentions.lines[mentions.words.index(word)], f"{shown(word)} {cause}")

    is_whole = np.array([plain_integer(word).lstrip("+-").isdigit() for word in words])
    others = [word for word, whole in zip(words, is_whole, strict=True) if not whole]
    missing = list(filter(MISSING.fullmatch, others))
    for word in filter(is_punctuation, others):
        cause = "is part of a tuple or an arrow: write just two names a line"
        raise mentions.fault(mentions.words.index(word), cause)
    for word in missing:  # among words, Nan is a person and NA a country
        if len(missing) == len(others) or word == "NaN" or word.startswith("#"):
            raise mentions.fault(mentions.words.index(word), "is a missing value")
    doubt_twins(words, source)
    # Numbers on one side and words on the other are two kinds of vertex.
    joins_numbers = is_whole[listing.pairs].all(axis=1).any()
    if missing:
        doubt(missing[0], "may be a missing value, or a name")
    elif others and all(NUMBER.fullmatch(word.replace(",", ".")) for word in others):
        doubt(others[0], "may be a name, or an end of an interval (--format csv)")
    elif others and 2 * len(others) < len(words) and joins_numbers:
        doubt(others[0], "stands among numbers, and may be a mistyped one")
