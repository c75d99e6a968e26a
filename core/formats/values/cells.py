"""A column of cells that can say on which line each of them is."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

from numpy.typing import NDArray

from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.model.limits import MAX_VERTICES, require_within

Rows: TypeAlias = Iterator[tuple[int, list[str]]]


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


def columns_by_row(rows: Rows, places: Iterable[int]) -> dict[int, list[str]]:
    columns: dict[int, list[str]] = {place: [] for place in places}
    for count, (_, cells) in enumerate(rows, 1):
        require_within(count, MAX_VERTICES, "rows or more")
        for place, column in columns.items():
            column.append(cells[place] if place < len(cells) else "")
    return columns
