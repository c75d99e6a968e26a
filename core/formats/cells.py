"""The cells of a table, a column at a time: in bulk where that is safe, else row by row."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

from numpy.typing import NDArray

from pardom.core.formats.bulk import INTEGERS, NUMERALS, SHORT_DECIMALS, SKIPPED, TEXT, bulk_columns
from pardom.core.formats.faults import BadLine, shown
from pardom.core.formats.source import all_lines, offset_after
from pardom.core.formats.table_header import Header
from pardom.core.limits import MAX_VERTICES, require_within

Rows: TypeAlias = Iterator[tuple[int, list[str]]]

_SAMPLE_ROWS = 100
_INTEGER = re.compile(r" *-?[0-9]{1,18} *")
_SHORT_DECIMAL = re.compile(r" *-?(?!.*\..*\.)[0-9.]{1,15} *")


@dataclass(frozen=True)
class Cells:
    """One column: a list of text or, if read in bulk, an array of numbers or bytes."""

    title: str
    values: list[str] | NDArray[Any]
    rows: Callable[[], Rows]

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, row: int) -> str:
        value = self.values[row]
        return (value.decode() if isinstance(value, bytes) else str(value)).strip()

    def __iter__(self) -> Iterator[str]:
        if isinstance(self.values, list):
            return map(str.strip, self.values)
        return map(self.__getitem__, range(len(self)))

    def line_of(self, row: int) -> int:
        """Found by reading again, so that no sound file pays for line numbers."""
        return next(islice(self.rows(), row, None))[0]

    def fault(self, row: int, cause: object) -> BadLine:
        return BadLine.at(self.line_of(row), cause)

    def bad_cell(self, row: int, cause: str) -> BadLine:
        said = f"{shown(self[row])} {cause}" if self[row] else "is empty"
        return self.fault(row, f"{self.title} {said}")


def table_cells(text: str, header: Header, places: Mapping[str, int]) -> dict[str, Cells]:
    """The columns at `places`, below the header. The one called "id" is text."""
    start = offset_after(text, header.line)

    def rows() -> Rows:
        return _rows(all_lines(text, start), header)

    columns = None
    if header.delimiter != " " and _has_plain_quotes(text, start, header.delimiter):
        sample = [cells for _, cells in islice(rows(), _SAMPLE_ROWS)]
        # Every column is asked for, or pandas would pass over a row with too many cells.
        kinds = dict.fromkeys(range(len(header.titles)), SKIPPED)
        # Elsewhere a point may mark thousands, which only the cells' text can show.
        has_points = header.delimiter == "," and '"' not in text
        kinds.update({at: _kind(role, at, sample, has_points) for role, at in places.items()})
        columns = bulk_columns(text, start, kinds, sep=header.delimiter)
        guessed = [i for i, kind in kinds.items() if kind in (INTEGERS, SHORT_DECIMALS)]
        if columns is None and guessed:
            kinds.update(dict.fromkeys(guessed, NUMERALS))
            columns = bulk_columns(text, start, kinds, sep=header.delimiter)
    columns = columns or columns_by_row(rows(), places.values())
    return {role: Cells(role, columns[place], rows) for role, place in places.items()}


def columns_by_row(rows: Rows, places: Iterable[int]) -> dict[int, list[str]]:
    columns: dict[int, list[str]] = {place: [] for place in places}
    for count, (_, cells) in enumerate(rows, 1):
        require_within(count, MAX_VERTICES, "rows or more")
        for place, column in columns.items():
            column.append(cells[place] if place < len(cells) else "")
    return columns


def _kind(role: str, place: int, sample: list[list[str]], has_points: bool) -> str:
    """What the first rows suggest. A wrong guess costs only time."""
    if role == "id":
        return TEXT
    cells = [row[place] for row in sample if place < len(row)]
    if all(map(_INTEGER.fullmatch, cells)):
        return INTEGERS
    return SHORT_DECIMALS if has_points and all(map(_SHORT_DECIMAL.fullmatch, cells)) else NUMERALS


def _has_plain_quotes(text: str, start: int, delimiter: str) -> bool:
    """Whether quotes only enclose whole cells on one line, where pandas and csv agree."""
    edge = f"[{delimiter}\n]"
    plain = re.compile(f'(?:[^"]*+(?<={edge})(?:"[^"\n]*+")++(?={edge}))*+[^"]*+')
    return text.find('"', start) < 0 or plain.fullmatch(text, start) is not None


def _rows(lines: Iterable[str], header: Header) -> Rows:
    """Each row that is not blank or a remark, with the number of its first line."""
    width = len(header.titles)
    for number, cells in _split(lines, header):
        if len(cells) == 1 and cells[0].startswith(("#", "%")):
            continue
        if any(map(str.strip, cells[width:])):
            hint = ": is a decimal comma unquoted?" if header.delimiter == "," else ""
            raise BadLine.at(number, f"{len(cells)} cells under a header of {width}{hint}")
        if header.delimiter == " " and 0 < len(cells) < width:
            raise BadLine.at(number, f"{len(cells)} cells under a header of {width}")
        if any(map(str.strip, cells)):
            yield number, cells


def _split(lines: Iterable[str], header: Header) -> Rows:
    if header.delimiter == " ":
        yield from enumerate(map(str.split, lines), header.line + 1)
        return
    padded = re.compile(f'(?<![^{header.delimiter}]) *+((?:"[^"]*+")++) *')
    trimmed = ((padded.sub(r"\1", line) if '"' in line else line) + "\n" for line in lines)
    # Strict, or a stray quote would swallow the rows below it.
    reader = csv.reader(trimmed, delimiter=header.delimiter, strict=True)
    number = header.line + 1
    try:
        for cells in reader:
            yield number, cells
            number = header.line + reader.line_num + 1
    except csv.Error as error:
        raise BadLine.at(number, f"a quote is unmatched, or a cell too long ({error})") from None
