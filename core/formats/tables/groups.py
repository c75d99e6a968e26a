"""Rows of different groups never meet: each group gets a stretch of the x axis to itself."""

import re
import shlex

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import places_of
from pardom.core.formats.tables.features import doubt_chromosomes
from pardom.core.formats.tables.header import Header
from pardom.core.formats.tables.side_by_side import MAX_LENGTH, side_by_side
from pardom.core.formats.text.faults import at_line, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.decimals import added
from pardom.core.model.exact import Column

_CHROMOSOME = "(chr|chrom|chromosome|contig|scaffold)+(name|id|no|number)?|seqnames?|seqid"
_ITS_VALUE = re.compile(r"chr(?:[0-9]+[LR]?|[IVXYZW]+|MT?|Un)(?:_\w+)?", re.IGNORECASE)
# Columns that would change the graph, were they not ignored like any other.
_WEIGHTY = "z|date|day|weekday|(start|end)(date|time)"


def group_columns(header: Header, used: set[int], source: Source) -> list[int]:
    """The user's, and the chromosome."""
    with at_line(max(header.line, 1)):
        given = source.options.group
        groups = [] if given is None else places_of([given], header.titles)
        if used.intersection(groups):
            raise InputError(f"--group {given} is a column of coordinates")
    return sorted(
        {*groups, *(header.matching(_CHROMOSOME) or _by_value(header, source))[:1]} - used
    )


def _by_value(header: Header, source: Source) -> list[int]:
    """Columns of any title that hold chr1, chr2, …"""
    lines = source.head.splitlines()[header.line :][:20]
    rows = [line.split(header.delimiter.strip(" ") or None) for line in lines if line.strip()]
    columns = enumerate(zip(*rows, strict=False))
    return [i for i, cells in columns if all(_ITS_VALUE.fullmatch(x.strip(' "')) for x in cells)]


def doubt_ignored(header: Header, used: set[int], source: Source) -> None:
    for place in set(header.matching(_WEIGHTY)) - used:
        if not header.given:
            title = header.titles[place]
            cause = f"the column {shown(title)} may keep rows apart (--group {shlex.quote(title)})"
            source.doubt(header.line, f"{cause}, and is otherwise ignored")


def kept_apart(
    columns: list[Column], reach: float, by: list[Cells], source: Source
) -> list[Column]:
    """`columns` are the least and the greatest x, or the centres of shapes of this reach."""
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for cells in by:
        numbers: dict[str, int] = {}
        numbered = [numbers.setdefault(word, len(numbers)) for word in cells]
        if "" in numbers:
            raise cells.bad_cell(numbered.index(numbers[""]), "is empty")
        doubt_chromosomes(list(numbers), source)
        codes = np.unique(codes * len(numbers) + numbered, return_inverse=True)[1]
    if not codes.any():
        return columns
    lows, highs = np.floor(columns[0].floats - reach) - 1, np.ceil(columns[-1].floats + reach) + 1
    limited = (np.clip(x, -2 * MAX_LENGTH, 2 * MAX_LENGTH).astype(np.int64) for x in (lows, highs))
    shifts = Column(side_by_side(codes, next(limited), next(limited), "groups"), "shifts")
    return [added(column, shifts) for column in columns]
