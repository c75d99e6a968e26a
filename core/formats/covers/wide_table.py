"""A table with sites along one side and demands along the other: of distances, or of 0 and 1."""

import re
import shlex

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.covers.pairs import Pairs, compared
from pardom.core.formats.graphs.edge_rows import split_rows
from pardom.core.formats.options import ROW_NUMBER, places_of
from pardom.core.formats.tables.row_of_totals import doubt_last_row
from pardom.core.formats.tables.table import distinct_names
from pardom.core.formats.text.faults import BadLine, at_line, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.numerals import NUMBER, number_columns, require_not_negative
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Bools, Ints
from pardom.core.model.matrices import NOT_AN_ENTRY

_BLANK = ("", "-", "–", "NA", "NaN", "nan")
_BITS = {"0": False, "0.0": False, "false": False, "1": True, "1.0": True, "true": True}
_OF_LABELS = re.compile(
    r"|.*(id|name|label|index|demand|site|from|to|origin|place|town|city|customer|[/\\].*)s?",
    re.IGNORECASE,
)


def _is_entry(word: str) -> bool:
    plain = word.lower().replace(",", ".")
    return bool(NUMBER.fullmatch(plain)) or word in _BLANK or plain in (*_BITS, "inf", "∞")


class _Grid:
    """The rows, all made equally long, and the titles above them."""

    def __init__(self, source: Source) -> None:
        self.source = source
        rows = list(split_rows(source.text))
        self.width = max((len(cells) for _, cells in rows), default=0)
        while rows and len(rows[0][1]) < self.width - 1 and not _is_entry(rows[0][1][-1]):
            del rows[0]  # a title
        if not rows:
            raise InputError("the table has no rows")
        self.line, first = rows[0]
        self.titles: list[str] = []
        if len(rows) > 1 and self._are_titles(first, rows[1][1], len(rows)):
            self.titles = [""] * (self.width - len(first)) + rows.pop(0)[1]
        self.rows = [(number, cells + [""] * (self.width - len(cells))) for number, cells in rows]
        doubt_last_row(source, [np.empty(0)])

    def _are_titles(self, first: list[str], second: list[str], count: int) -> bool:
        if not first[0] or not all(map(_is_entry, first[1:])):
            return True
        is_short = len(first) == self.width - 1 and first[0] == second[0]
        if is_short or (_is_entry(second[0]) and not _is_entry(first[0])):
            return True
        if not _is_entry(first[0]):
            return _OF_LABELS.fullmatch(first[0]) is not None
        if self.width > 2 and first == list(map(str, range(self.width))) and count != self.width:
            if count == self.width + 1:
                return True
            self.source.doubt(self.line, "this may number the columns: if so, remove it")
        return False

    def column(self, place: int, title: str) -> Cells:
        return Cells(title, [cells[place] for _, cells in self.rows], self.rows.__iter__)

    def place_of(self, title: str) -> int:
        with at_line(self.line):
            return places_of([title], self.titles or [""] * self.width)[0]

    def place_of_labels(self) -> int | None:
        if (name := self.source.options.name) is not None:
            return None if name == ROW_NUMBER else self.place_of(name)
        words = list(self.column(0, ""))
        if not all(map(_is_entry, words)):
            return 0
        if not self.titles:
            return None
        if _OF_LABELS.fullmatch(self.titles[0]) or set(words) == set(self.titles[1:]):
            return 0
        is_like_the_others = len({re.sub(r"\d+|^\w$", "", title) for title in self.titles}) == 1
        is_a_square = words[0] in ("0", "0.0") and len(words) == self.width
        if is_like_the_others or is_a_square or len(set(words)) < len(words):
            return None
        title = self.titles[0]
        cause = f"{shown(title)} may name the rows (--name {shlex.quote(title)})"
        raise BadLine.at(self.line, f"{cause}, or hold entries (--name {ROW_NUMBER})")

    def names(self, labels_at: int | None, places: list[int]) -> tuple[list[str], list[str]]:
        """Of the rows and of the columns. In a square, one side's names serve for both."""
        rows = columns = None
        if labels_at is not None:
            labels = self.column(labels_at, "the name")
            distinct_names(labels, self.source)
            rows = list(labels)
        if self.titles:
            columns = [self.titles[place] for place in places]
            if len(set(columns) - {""}) < len(columns):
                raise BadLine.at(self.line, "the title of a column is empty or repeated")
        entries = [tuple(cells[place] for place in places) for _, cells in self.rows]
        is_symmetric = entries == list(zip(*entries, strict=True))
        if len(entries) == len(places) and (is_symmetric or not self.source.options.sites_in):
            rows, columns = rows or columns, columns or rows
        sites = columns if self.source.options.sites_in == "columns" else rows
        self.source.has_row_numbers = sites is None
        numbers = [str(i + 1) for i in range(max(len(self.rows), len(places)))]
        return rows or numbers[: len(self.rows)], columns or numbers[: len(places)]

    def entries(self, places: list[int]) -> tuple[Ints, Cells]:
        """The row and the column of each entry that is not blank, and those entries."""
        filled = [
            (row, column, cells[place])
            for row, (_, cells) in enumerate(self.rows)
            for column, place in enumerate(places)
            if cells[place] not in _BLANK
        ]
        ends = np.array([entry[:2] for entry in filled], dtype=np.int64).reshape(-1, 2)
        lines = [self.rows[row] for row, _, _ in filled]
        return ends, Cells("the entry", [word for _, _, word in filled], lines.__iter__)


def _as_bits(entries: Cells) -> Bools:
    bits = [_BITS.get(word.lower()) for word in entries]
    if None in bits:
        raise entries.bad_cell(bits.index(None), "is neither 0 nor 1: distances need --radius")
    return np.array(bits, dtype=np.bool_)


def read_wide_table(source: Source) -> Cover:
    grid, options = _Grid(source), source.options
    delimiter = ";" if ";" in source.head else "\t" if "\t" in source.head else ","
    labels_at = grid.place_of_labels()
    weights_at = None if options.weight is None else grid.place_of(options.weight)
    places = [place for place in range(grid.width) if place not in (labels_at, weights_at)]
    if not places:
        raise BadLine.at(grid.line, "expected columns x,y or lat,lon, or a table of distances")
    for title in filter(NOT_AN_ENTRY.fullmatch, (grid.titles[i] for i in places if grid.titles)):
        source.doubt(
            grid.line, f"the column {shown(title)} may be no place: remove it, or use --weight"
        )
    rows, columns = grid.names(labels_at, places)
    ends, entries = grid.entries(places)
    if options.radius is None:
        is_near = is_zero = _as_bits(entries)
    else:
        is_near, is_zero = compared(entries, delimiter, source)
    pairs = Pairs(rows, columns, ends, is_near, is_zero)
    is_among_one_set = options.places == "same"
    if options.places is None and options.radius is not None and set(rows) == set(columns):
        is_among_one_set = bool(is_zero[pairs.own_pairs()].all())
    if is_among_one_set:
        pairs = pairs.among_one_set()
    _require_every_pair(pairs, grid.line)
    mirrored = Pairs(pairs.demands, pairs.sites, pairs.ends[:, ::-1], pairs.is_near, pairs.is_zero)
    if options.sites_in is None and pairs.relation() != mirrored.relation():
        raise BadLine.at(
            grid.line,
            "for a table of distances that is not symmetric, say --sites-in rows or --sites-in "
            "columns; for points, have columns x,y or lat,lon, or name two with --columns",
        )
    weights = None
    if weights_at is not None:
        if options.sites_in == "rows" and set(rows) != set(columns):
            raise InputError("--weight is a column, so the rows must be the demands")
        cells = grid.column(weights_at, "the weight")
        (numbers,) = number_columns([cells], delimiter, source)
        require_not_negative(numbers, cells)
        weights = dict(zip(rows, numbers, strict=True))
    return (mirrored if options.sites_in == "columns" else pairs).cover(weights, source)


def _require_every_pair(pairs: Pairs, line: int) -> None:
    is_listed = np.zeros((len(pairs.sites), len(pairs.demands)), np.bool_)
    is_listed[tuple(pairs.ends.T)] = True
    for row, column in np.argwhere(~is_listed)[:1].tolist():
        cause = f"{shown(pairs.sites[row])} has no entry for {shown(pairs.demands[column])}"
        raise BadLine.at(line, f"{cause}: write Inf for a distance that is out of reach")
