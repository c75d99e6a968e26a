"""What the first rows of an edge list without a known header may be, if not edges."""

import re
import shlex

import numpy as np

from pardom.core.formats.graphs.undeclared_vertices import is_punctuation
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import are_integers
from pardom.core.formats.values.numerals import NUMBER
from pardom.core.model.exact import Ints

NO_HEADER = "# one edge a line"
# Two vertices, a weight and a time. Of a longer row, most would be ignored.
MOST_COLUMNS = 4

Row = tuple[int, list[str]]


def are_titles(sample: list[Row], ends: tuple[int, int]) -> bool:
    """Words above numbers, at both ends or in a column of weights."""
    first, below = sample[0][1], [cells for _, cells in sample[1:]]
    if not below or min(map(len, [first, *below])) <= max(ends):
        return False

    def is_word(place: int) -> bool:
        return re.match(r"[^\W\d]|$", first[place]) is not None

    # pandas titles unnamed columns 0, 1, ….
    is_numbered = first == list(map(str, range(len(first))))
    if is_numbered and not any(NUMBER.fullmatch(cells[i]) for cells in below for i in ends):
        return True
    if all(map(is_word, ends)) and are_integers([cells[i] for cells in below for i in ends]):
        return True
    named = {cells[i] for cells in below for i in ends}
    return named.isdisjoint(first[i] for i in ends) and any(
        is_word(i)
        and first[i].lower() not in ("", "na", "nan", "inf", "none", "null")
        and all(i < len(cells) and NUMBER.fullmatch(cells[i]) for cells in below)
        for i in set(range(len(first))).difference(ends)
    )


def doubt_triples(sample: list[Row], source: Source) -> None:
    """In "subject relation object", the middle column holds no vertices."""
    if min(len(cells) for _, cells in sample) < 3 or sample[0][1][2].startswith("{"):
        return
    firsts, middles, thirds = ({cells[i] for _, cells in sample} for i in range(3))
    are_numbers = [all(map(NUMBER.fullmatch, words)) for words in (firsts, middles, thirds)]
    is_linked = 2 * len(middles & thirds) >= max(len(middles), len(thirds), 6)
    if are_numbers[0] and is_linked and firsts.isdisjoint(middles | thirds):
        cause = f"{shown(sample[0][1][0])} may be the time or the number of an edge"
        source.doubt(sample[0][0], f"{cause} (--columns 2,3), or a vertex")
    if are_numbers[1] or are_numbers[0] != are_numbers[2] or middles & (firsts | thirds):
        return
    if any(map(is_punctuation, middles)):
        return
    if firsts & thirds or len(middles) < len(thirds):
        cause = f"{shown(sample[0][1][1])} may be a kind of link between its neighbours"
        source.doubt(sample[0][0], f"{cause} (--columns 1,3), or a vertex")


def doubt_first_edge(first: Row, words: list[str], pairs: Ints, source: Source) -> None:
    """Two words that no other line has may be titles, unless they look like the other names."""
    titles, others = words[: pairs[0].max() + 1], words[pairs[0].max() + 1 :]
    if len(pairs) < 2 or pairs[1:].min() < len(titles) or source.head.startswith(NO_HEADER):
        return
    forms = {re.sub("[0-9]+", "0", word) for word in others[:1000]}
    if any(NUMBER.fullmatch(x) or re.sub("[0-9]+", "0", x) in forms for x in titles):
        return
    is_a_matching = np.bincount(pairs.ravel()).max() == 1
    has_one_stem = len(titles[0]) > 3 and titles[0][:-1] == titles[-1][:-1]
    if is_a_matching and not has_one_stem and not any("0" in x for x in forms):
        return
    option = f"--columns {shlex.quote(','.join(titles))}" if len(titles) == 2 else "remove it"
    source.doubt(first[0], f"{shown(' '.join(titles))} may be a header ({option}), or an edge")


def doubt_loss(sample: list[Row], words: list[str], pairs: Ints, source: Source) -> None:
    """What would lose most of its content as an edge list is probably something else."""
    line, first = sample[0]
    if len(first) > 2 and len(sample) > 1 and set(words) <= {"0", "1"}:
        if not source.format_is_given:
            raise BadLine.at(
                line, "this is a matrix of 0 and 1: say where its sites are, with --sites-in"
            )
    elif len(first) > MOST_COLUMNS:
        source.doubt(line, f"of {len(first)} columns, only two would be read")
    elif np.count_nonzero(pairs[:, 0] == pairs[:, 1]) > max(2, len(pairs) / 2):
        source.doubt(line, "most lines would be loops, so this may be no list of edges")
