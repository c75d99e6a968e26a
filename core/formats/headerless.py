"""Rows of words with no banner, which many formats share: what may they have been meant as?

Each function gives the readings that it finds plausible, or none, to leave the rows to the next.
"""

import re
import shlex
from collections.abc import Callable
from itertools import chain, islice
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.formats.graphs import adjacency_list, counted, edge_rows, matrix, metis
from pardom.core.formats.graphs.first_rows import MOST_COLUMNS
from pardom.core.formats.options import are_numbers, places_of
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.source import SAMPLE_LINES, Source
from pardom.core.formats.values.dates import is_date_or_time
from pardom.core.formats.values.names import are_integers
from pardom.core.formats.values.numerals import NUMBER

Sample = list[list[str]]


class Reading(NamedTuple):
    format: str
    what: str
    columns: str = ""
    is_sure: bool = True  # enough to be taken without asking, if it is the only one

    def __str__(self) -> str:
        columns = f" --columns {shlex.quote(self.columns)}" if self.columns else ""
        return f"{self.what} (--format {self.format}{columns})"


EDGES = Reading("edgelist", "one edge a line")
COUNTED = Reading("counted", "edges under their counts")
METIS = Reading("metis", "counts, then each vertex's neighbours")
MATRIX = Reading("matrix", "an adjacency matrix")
LISTS = Reading("adjlist", "a vertex and its neighbours on each line", is_sure=False)
BED = Reading("bed", "half-open features on chromosomes")
WCNF = Reading("wcnf", "weighted clauses")
INTERVALS = Reading("csv", "intervals")

_FEW_EDGES = 4  # among fewer, a first edge equals the counts by chance too often
_WEIGHTED_CLAUSE = re.compile(r"(?:h|\d+)(?:\s+-?[1-9]\d*)+\s+0")
_WHOLE = re.compile(r"[-+]?[0-9]+(\.0*)?|[0-9.]+[eE]\+[0-9]+")
_OF_EDGES = re.compile(
    r"node|vertex|bus$|gene|protein|user|person|parent|child|source|target|id[12ab]?$|^[uvij]$"
)
_OF_INTERVALS = re.compile(
    r"start|begin|end$|stop|arriv|depart|leav|enter|exit|check|open|clos|first|last|birth|death"
    r"|born|died|time|hour|year|min|max|onset|offset|release|deadline|duration|^(in|out|t[012])$"
)


def readings(source: Source, is_a_table: bool) -> list[Reading]:
    """`is_a_table` if the extension says csv or tsv, which favours no reading."""
    rows = sample(source)
    if source.options.columns:
        return _chosen_columns(source, rows, is_a_table)
    _refuse_row_names(source, rows)
    rules: list[Callable[[Source, Sample], list[Reading]]]
    rules = [_colons, as_a_matrix, _clauses, under_counts, _features, _lists]
    if found := next(filter(None, (rule(source, rows) for rule in rules)), None):
        return found
    if len(rows[0]) < 2:
        return [LISTS]
    found = _pairs(rows, [0, 1], is_a_table, is_chosen=False)
    return _any_columns(rows, found) if is_a_table or len(rows[0]) > MOST_COLUMNS else found


def _refuse_row_names(source: Source, rows: Sample) -> None:
    """R numbers the rows of a table, in a column that has no title."""
    is_one_short = {len(row) for row in rows[1:]} == {len(rows[0]) + 1}
    are_numbered = all(row[0] == str(number) for number, row in enumerate(rows[1:], 1))
    is_quoted = source.first_lines[0].startswith('"')
    if is_one_short and are_numbered and is_quoted and not as_a_matrix(source, rows):
        raise BadLine.at(1, "the rows are numbered, as by R: write it with row.names = FALSE")


def _any_columns(rows: Sample, found: list[Reading]) -> list[Reading]:
    """In a table with an unknown header, the first two columns have no special claim."""
    width = len(rows[0])
    if width == 2:
        found = [reading._replace(is_sure=False) for reading in found]
        if not any(map(_is_a_value, rows[0])) and set(rows[0]).isdisjoint(chain(*rows[1:])):
            found.insert(0, Reading("edgelist", "edges under a header", ",".join(rows[0]), False))
        return found
    others = EDGES._replace(what="edges in other columns", columns="1,3")
    spans = INTERVALS._replace(columns="2,3")
    return [
        EDGES._replace(is_sure=False),
        others,
        *([x for x in found if x.format == "csv"] or [spans]),
    ]


def sample(source: Source) -> Sample:
    text = source.head if len(source.head) < 1 << 15 else source.head.rpartition("\n")[0]
    try:
        rows = [cells for _, cells in islice(edge_rows.split_rows(text), SAMPLE_LINES)]
    except InputError:
        rows = []
    return rows or [line.split() for line in source.first_lines]


def _colons(source: Source, rows: Sample) -> list[Reading]:
    lines = source.first_lines[bool(adjacency_list.COUNTS.fullmatch(source.first_lines[0])) :]
    if lines and all(map(adjacency_list.WITH_COLON.fullmatch, lines)):
        return [LISTS._replace(is_sure=True)]
    return []


def _clauses(source: Source, rows: Sample) -> list[Reading]:
    lines = source.first_lines
    uncommented = [line for line in lines if not re.match(r"c(?:[\s{}-]|$)", line)]
    if not uncommented or not all(map(_WEIGHTED_CLAUSE.fullmatch, uncommented)):
        return []
    # Without a comment, a hard clause or a negation, "1 2 0" may be an edge of weight 0.
    if re.search(r"^[ch]|-", "\n".join(lines), re.MULTILINE):
        return [WCNF]
    return [WCNF, EDGES, LISTS]


def as_a_matrix(source: Source, rows: Sample) -> list[Reading]:
    last = rows[-1]
    if matrix.holds_several(source):
        is_of_bits = all(set("".join(row)) <= set("01.") for row in rows if len(row) > 1)
        if (widest := max(max(len(row), len(row[0]) * is_of_bits) for row in rows)) > 2:
            return [MATRIX] if is_of_bits or widest > MOST_COLUMNS else [EDGES, MATRIX]
        if is_of_bits:
            return [MATRIX, EDGES]
    if len(last) < len(rows) - 1 and len(last[0]) < len(rows) - 1:
        return []
    try:
        entries, names, weights = matrix.parsed(source.text)
    except InputError:
        return []
    is_weighted = bool(weights)
    if len(entries) > 4 and not entries.all():
        has_lists = is_weighted and not names and (entries != entries.T).any()
        return [MATRIX, LISTS] if has_lists else [MATRIX]
    if not is_weighted and len(entries) > 2:
        return [MATRIX]
    is_likely = not is_weighted or ((entries == entries.T).all() and not entries.trace())
    others = under_counts(source, rows) or [EDGES if len(last) > 1 else LISTS]
    return [*others, MATRIX] if is_likely else []


def may_be_a_wide_table(source: Source) -> bool:
    """Below any titles, and beside any labels, there are only numbers, at least two a row."""
    below = sample(source)[1:]
    is_of_numbers = all(len(row) > 2 and all(map(NUMBER.fullmatch, row[1:])) for row in below)
    return len(below) > 1 and is_of_numbers and len({*map(len, below)}) == 1


def under_counts(source: Source, rows: Sample) -> list[Reading]:
    """The first line may count the vertices and edges, or be an edge itself."""
    counts = counted.counts_in(source.head)[1]
    if not counts or max(map(len, counts)) > 9 or counted.SNAP_COUNTS.search(source.head):
        return [METIS] if len(rows[0]) == 4 and metis.fits(source.text) else []
    # Most edge lists show at once that their first line counts nothing.
    mentioned = {word for cells in rows[1:] for word in (cells[0], cells[-1])}
    if len(mentioned) > 2 * sum(map(int, counts)) and not metis.claims(source):
        return []
    as_metis = [METIS] if metis.fits(source.text) else []
    try:
        listing = counted.listing(source.trial())
    except InputError:
        return as_metis
    is_like_an_edge = len(rows[0]) > 1 and len({*map(len, rows)}) == 1
    has_few_names = listing.first is None and len(listing.pairs) < _FEW_EDGES
    if not listing.suits_n or (is_like_an_edge and has_few_names):
        return as_metis or _against_the_vertices(listing, rows)
    if not listing.suits_m or len(rows[-1]) > len(rows[0]) + 1 > 2:
        if as_metis:
            return [METIS, EDGES] if is_like_an_edge else as_metis
        return [COUNTED, EDGES] if _may_be_cut_short(listing, rows) else []
    if listing.m is None:
        return _under_one_count(listing, rows)
    is_swapped = listing.n != int(counts[0])
    if is_swapped and is_like_an_edge and listing.m <= listing.n + 1:
        return as_metis
    if is_like_an_edge and (is_swapped or not _are_clear_counts(listing)):
        return [*as_metis, EDGES, COUNTED]
    return [*as_metis, COUNTED]


def _against_the_vertices(listing: counted.Listing, rows: Sample) -> list[Reading]:
    """The first number does not plainly count the vertices. It may count the rows."""
    if listing.m is None and listing.n == len(listing.pairs):
        return _pairs(rows[1:], [0, 1], is_a_table=False, is_chosen=False, columns="1,2")
    are_names = len(listing.pairs) > 1 and not any(map(NUMBER.fullmatch, listing.words))
    return [COUNTED, EDGES] if are_names and listing.suits_n and listing.suits_m else []


def _may_be_cut_short(listing: counted.Listing, rows: Sample) -> bool:
    """The first line is shorter than an edge, or its count of edges is too large for a vertex."""
    if len(rows[0]) < min(len(rows[-1]), 2):
        return True
    if listing.m is None or listing.first is None or len(listing.pairs) < _FEW_EDGES:
        return False
    return listing.m - 1 > listing.n and len(listing.words) > listing.n / 2


def _under_one_count(listing: counted.Listing, rows: Sample) -> list[Reading]:
    if not len(listing.pairs):
        return [COUNTED._replace(is_sure=False), LISTS]
    found = [COUNTED]
    if len(listing.words) < listing.n == len(listing.pairs):
        found.append(EDGES)
    if len(listing.words) < listing.n and len({cells[0] for cells in rows}) == len(rows):
        found.append(LISTS)
    return found


def _are_clear_counts(listing: counted.Listing) -> bool:
    """Whether a first line that fits as counts is most unlikely to be an edge."""
    is_from_zero = listing.first == 0 and len(listing.words) == listing.n
    return len(listing.pairs) >= _FEW_EDGES and (is_from_zero or (listing.m or 0) >= listing.n)


def _features(source: Source, rows: Sample) -> list[Reading]:
    if not all(len(row) > 2 and are_numbers_in_order(row[1], row[2]) for row in rows):
        return []
    firsts = {row[0] for row in rows}
    closed = INTERVALS._replace(what="closed intervals on one line", columns="2,3")
    if not all(row[1].isdigit() and row[2].isdigit() for row in rows):
        return [] if are_integers(list(firsts)) else [closed, EDGES]
    if "," not in source.first_lines[0] and any(x.lower().startswith("chr") for x in firsts):
        return [BED]
    # Chromosomes may be called 1, 2, …, and a weighted edge is three numbers too.
    if not all(map(str.isdigit, firsts)) or 2 * len(firsts) <= len(rows):
        return [BED, closed, EDGES]
    return []


def are_numbers_in_order(low: str, high: str) -> bool:
    return bool(NUMBER.fullmatch(low) and NUMBER.fullmatch(high)) and float(low) <= float(high)


def _lists(source: Source, rows: Sample) -> list[Reading]:
    widths = set(map(len, rows))
    if widths == {2} or (widths <= {2, 3} and " {" in source.head):
        return []
    firsts = {row[0] for row in rows}
    are_lists = len(firsts) == len(rows) and all(len(set(row)) == len(row) for row in rows)
    if len(widths) > 1:
        linked = Reading("sif", "a vertex, a kind of link and its neighbours", is_sure=False)
        edges = EDGES._replace(is_sure=False)
        return [LISTS, linked] if 2 not in widths else [LISTS] + [edges] * (1 not in widths)
    ends = firsts | {row[1] for row in rows if len(row) > 1}
    further = {word for row in rows for word in row[2:]}
    if are_integers(list(ends | further)):
        # Weights seldom keep to the range of the vertices, and differ from both ends.
        numbers = set(map(int, ends | further))
        has_gaps = len(rows) < SAMPLE_LINES and max(numbers) - min(numbers) >= len(numbers)
        are_lists = are_lists and not has_gaps and len(further) >= len(rows) / 2
    else:
        seconds = {row[1] for row in rows if len(row) > 1}
        are_lists = are_lists and bool(further & ends and seconds & (firsts | further))
    return [EDGES, LISTS] if are_lists and further else []


def _chosen_columns(source: Source, rows: Sample, is_a_table: bool) -> list[Reading]:
    columns = source.options.columns
    if not are_numbers(columns):
        header = edge_rows.named_header(source.head, columns)
        below = islice(edge_rows.split_rows(source.head, header), SAMPLE_LINES)
        rows = [header.titles, *(cells for _, cells in below)]
    return _pairs(rows, places_of(columns, max(rows, key=len)), is_a_table, is_chosen=True)


def _is_a_value(word: str) -> bool:
    return bool(NUMBER.fullmatch(word.replace(",", "."))) or is_date_or_time(word)


def _pairs(
    rows: Sample, places: list[int], is_a_table: bool, is_chosen: bool, columns: str = ""
) -> list[Reading]:
    """Two columns: the ends of edges, or of intervals?"""
    pairs = [[row[i] for i in places] for row in rows if len(row) > max(places)]
    titles = [] if any(map(_is_a_value, pairs[0])) else pairs.pop(0)
    if not columns and (titles or len(rows[0]) > 2):
        columns = ",".join(str(i + 1) for i in places)
    spans = INTERVALS if is_chosen else INTERVALS._replace(columns=columns, is_sure=False)
    rather_spans = [spans] if is_chosen else [spans, EDGES]
    words = list(chain(*pairs))
    if 2 * sum(map(_is_a_value, words)) <= len(words):
        return [EDGES]
    if not all(map(_WHOLE.fullmatch, words)):
        return rather_spans if is_a_table or all(map(_is_a_value, words)) else [EDGES]
    of_edges, of_intervals = (
        any(topic.search(title.lower()) for title in titles) for topic in (_OF_EDGES, _OF_INTERVALS)
    )
    if of_edges != of_intervals:
        return rather_spans if of_intervals else [EDGES]
    return _whole_pairs(pairs, spans, is_a_table, is_chosen)


def _whole_pairs(pairs: Sample, spans: Reading, is_a_table: bool, is_chosen: bool) -> list[Reading]:
    backwards = sum(float(low) > float(high) for low, high in pairs)
    if backwards > len(pairs) / 5 or (backwards and not is_a_table):
        return [EDGES]
    # As a graph, intervals fall into many pieces, with wide gaps between the vertices' numbers.
    values = set(map(float, chain(*pairs)))
    is_scattered = len(values) - len(pairs) >= max(2, len(pairs) / 8)
    is_scattered &= max(values) - min(values) > 1.5 * len(values)
    if is_scattered and is_chosen and is_a_table:
        return [spans]
    return [EDGES, spans] if is_scattered or is_a_table else [EDGES]
