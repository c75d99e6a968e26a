"""The one reader of tables: the columns that are asked for, and the rows' names and weights."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from pardom.core.formats.options import ROW_NUMBER, places_of
from pardom.core.formats.tables.columns import table_cells
from pardom.core.formats.tables.header import Header
from pardom.core.formats.tables.writing import FORMULA_LIKE
from pardom.core.formats.text.faults import BadLine, at_line, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.names import names_from
from pardom.core.formats.values.numerals import NUMBER, number_columns, require_not_negative
from pardom.core.model.exact import Column
from pardom.core.model.graph import Names

_WEIGHT, _NAME = "the weight", "id"
_OF_NAMES = r".*(id|name|label|code|key|num|number|no|nr)"


class Table:
    """The rows below a header, read once. `cells` has each column by its role."""

    def __init__(
        self,
        source: Source,
        header: Header,
        numbers: Mapping[str, int],
        texts: Mapping[str, int] = {},
        naming: Iterable[int] = (),
    ) -> None:
        """`naming` are the columns that name the rows unless the user chooses, the best first."""
        self.source, self.header = source, header
        numbers, options = dict(numbers), source.options
        with at_line(max(1, header.line)):
            if options.weight is not None:
                (numbers[_WEIGHT],) = places_of([options.weight], header.titles)
            if options.name not in (None, ROW_NUMBER):
                naming = places_of([str(options.name)], header.titles)
        self._used = {*numbers.values(), *texts.values()}
        if options.name is None:
            naming = [place for place in naming if place not in self._used]
        self._naming = [] if options.name == ROW_NUMBER else list(naming)
        others = set(range(len(header.titles))) - self._used if options.refers_to_rows else set()
        self._others = sorted({*others, *self._naming})
        texts = {**texts, **{f"{_NAME} {place}": place for place in self._others}}
        self.cells = table_cells(source.text, header, numbers, texts)
        self.size = len(next(iter(self.cells.values())))

    def numbers(self, *roles: str) -> list[Column]:
        """Read together, since one cell may show the decimal mark of all."""
        columns = [self.cells[role] for role in roles]
        return number_columns(columns, self.header.delimiter, self.source)

    def weights(self) -> list[Fraction] | None:
        if _WEIGHT not in self.cells:
            return None
        (weights,) = self.numbers(_WEIGHT)
        require_not_negative(weights, self.cells[_WEIGHT])
        return list(weights)

    def _words(self, place: int) -> Cells:
        return replace(self.cells[f"{_NAME} {place}"], title=self.header.titles[place] or _NAME)

    def names(self, must_differ: bool) -> Names | None:
        """From the first column that will do. Without `must_differ`, row numbers may stand in."""
        must_differ |= self.source.options.name is not None
        flaws = []
        for place in self._naming:
            try:
                return distinct_names(self._words(place), self.source)
            except BadLine as flaw:
                if must_differ:
                    raise
                flaws.append(flaw)
        if flaws:
            self.source.remark(f"the rows go by their numbers, because of {flaws[0]}")
        titles = [shown(self.header.titles[i]) for i in self._others if self._could_be_names(i)]
        self.source.number_rows(f"the column {titles[0]}" if titles else None)
        return None

    def _could_be_names(self, place: int) -> bool:
        words = list(self._words(place))
        if words == [str(row + 1) for row in range(self.size)]:
            return False  # both readings agree
        if place in self._naming or place in self.header.matching(_OF_NAMES):
            return True
        distinct = set(words) - {""}
        are_numbers = all(map(NUMBER.fullmatch, distinct))
        return len(distinct) == self.size if are_numbers else 2 * len(distinct) > self.size


def distinct_names(cells: Cells, source: Source) -> Names | None:
    words = list(cells)
    if "'" in source.text:
        words = [word.removeprefix("'") if FORMULA_LIKE.match(word) else word for word in words]
    distinct = set(words)
    if "" in distinct:
        raise cells.bad_cell(words.index(""), "is empty")
    if len(distinct) < len(words):
        first_row: dict[str, int] = {}
        row = next(i for i, word in enumerate(words) if first_row.setdefault(word, i) != i)
        raise cells.bad_cell(row, f"is repeated from line {cells.line_of(first_row[words[row]])}")
    return names_from(words, source)
