"""The rows below a header: their numbers, names and weights."""

import re
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from pardom.core.formats.options import ROW_NUMBER, places_of
from pardom.core.formats.text.cells import Cells, Grid
from pardom.core.formats.text.faults import BadLine, at_line, shown
from pardom.core.formats.text.header import Header
from pardom.core.formats.text.names import FORMULA_LIKE, names_from
from pardom.core.formats.text.numerals import NUMBER, number_columns, require_not_negative
from pardom.core.formats.text.source import Source, below
from pardom.core.model.exact import Column
from pardom.core.model.graph import Names
from pardom.core.model.limits import MAX_VERTICES, require_within

_OF_NAMES = r".*(id|name|label|code|key|num|number|no|nr)"
_TOTALS = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|average):?", re.IGNORECASE)


def doubt_totals(source: Source, grid: Grid) -> None:
    """A spreadsheet leaves a row of totals under a table."""
    for label in filter(_TOTALS.fullmatch, grid.row(-1)):
        source.doubt(grid.lines[-1], f"the row {shown(label)} may hold totals: if so, remove it")


def distinct_names(cells: Cells) -> list[str]:
    words = list(cells.words)
    if "'" in "".join(words):
        words = [word.removeprefix("'") if FORMULA_LIKE.match(word) else word for word in words]
    if not all(words):
        raise cells.fault(words.index(""), "is empty")
    if len(set(words)) < len(words):
        first_row: dict[str, int] = {}
        row = next(i for i, word in enumerate(words) if first_row.setdefault(word, i) != i)
        raise cells.fault(row, f"is repeated from line {cells.lines[first_row[words[row]]]}")
    return words


class Table:
    def __init__(self, source: Source, header: Header) -> None:
        self.source, self.header, width = source, header, len(header.titles)
        # A line that starts with # is a remark only if it is one cell, since an id may start so.
        text = below(source.text, header.line)
        if "#" in text or "%" in text:
            rest = ".*" if header.delimiter == " " else f"[^\n{header.delimiter}]*$"
            text = re.sub(f"(?m)^[#%]{rest}", "", text)
        self.grid = grid = Grid.of(text, header.delimiter, header.line + 1, comments="")
        self.size = len(grid.lines)
        require_within(self.size, MAX_VERTICES, "rows")
        is_wrong = grid.widths != width if header.delimiter == " " else grid.widths > width
        for row in np.flatnonzero(is_wrong).tolist():
            hint = ": is a decimal comma unquoted?" if header.delimiter == "," else ""
            cause = f"{grid.widths[row]} cells under a header of {width}{hint}"
            raise BadLine.at(grid.lines[row], cause)
        doubt_totals(source, grid)
        self._used: set[int] = set()

    def place_of(self, title: str) -> int:
        with at_line(max(1, self.header.line)):
            return places_of([title], self.header.titles)[0]

    def cells(self, place: int, title: str) -> Cells:
        self._used.add(place)
        return self.grid.column(place, title)

    def numbers(self, *columns: Cells) -> list[Column]:
        return number_columns(columns, self.header.delimiter, self.source)

    def weights(self) -> list[Fraction] | None:
        if (title := self.source.options.weight) is None:
            return None
        (weights,) = self.numbers(cells := self.cells(self.place_of(title), "the weight"))
        require_not_negative(weights, cells)
        return list(weights)

    def names(self, usual: Iterable[int], must_differ: bool) -> Names | None:
        """Unless the user chooses, the first of the `usual` columns that is unused names the rows.

        Without `must_differ`, row numbers may stand in.
        """
        options, titles = self.source.options, self.header.titles
        unused = [place for place in range(len(titles)) if place not in self._used]
        naming = [place for place in usual if place in unused][:1]
        if options.name is not None:
            naming = [] if options.name == ROW_NUMBER else [self.place_of(options.name)]
        for place in naming:
            try:
                return names_from(distinct_names(self.grid.column(place, titles[place] or "id")))
            except BadLine as flaw:
                if must_differ or options.name is not None:
                    raise
                self.source.remark(f"the rows go by their numbers, because of {flaw}")
        asked = unused if options.refers_to_rows else []
        rivals = [shown(titles[i]) for i in asked if self._could_be_names(i, i in naming)]
        self.source.number_rows(f"the column {rivals[0]}" if rivals else None)
        return None

    def _could_be_names(self, place: int, is_titled_so: bool) -> bool:
        words = list(self.grid.column(place, "").words)
        if words == [str(row + 1) for row in range(self.size)]:
            return False  # both readings agree
        if is_titled_so or place in self.header.matching(_OF_NAMES):
            return True
        distinct = set(words) - {""}
        are_numbers = all(map(NUMBER.fullmatch, distinct))
        return len(distinct) == self.size if are_numbers else 2 * len(distinct) > self.size
