"""Cells as exact numbers."""

from collections.abc import Sequence

from pardom.core.exact import Column
from pardom.core.formats.cells import Cells
from pardom.core.formats.source import Source


def number_columns(columns: Sequence[Cells], delimiter: str, source: Source) -> list[Column]:
    return [Column(list(cells), cells.title) for cells in columns]
