"""BED: half-open features on separate chromosomes, as closed intervals on one line."""

import csv
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from pardom.core.errors import InputError
from pardom.core.exact import Ints
from pardom.core.formats.bulk import CATEGORIES, INTEGERS, TEXT, bulk_columns
from pardom.core.formats.cells import Cells, Rows, columns_by_row
from pardom.core.formats.faults import BadLine, integer, shown
from pardom.core.formats.names import is_plain_word, names_from, written_names
from pardom.core.formats.source import Source, content_lines, offset_after
from pardom.core.graph import Instance, Names
from pardom.core.intervals import Intervals

# So that every position, and every half between two, is a float that prints as itself.
MAX_BASES = 10**14
_NOT_A_FEATURE = re.compile(r"#|(?:track|browser)(?:\s|$)")
_TITLES = re.compile(r"\S+\s+\w*start\s+\w*(?:end|stop)\b", re.IGNORECASE)


def read(source: Source) -> Iterator[Intervals]:
    def rows() -> Rows:
        return _rows(source.text)

    chromosomes, columns = _in_bulk(source.text, rows()) or _by_row(rows())
    starts, ends = np.asarray(columns[1], dtype=np.int64), np.asarray(columns[2], dtype=np.int64)
    for title, values, is_wrong, cause in (
        ("start", starts, starts < 0, "is negative"),
        ("end", ends, ends < starts, "is before its start"),
    ):
        if is_wrong.any():
            raise Cells(title, values, rows).bad_cell(int(np.argmax(is_wrong)), cause)
    lengths = np.zeros(chromosomes.max(initial=0) + 1, dtype=np.int64)
    np.maximum.at(lengths, chromosomes, ends)
    if sum(lengths.tolist()) > MAX_BASES:
        raise InputError(f"the chromosomes together are beyond the limit of {MAX_BASES:,} bases")
    shifts = (np.cumsum(lengths + 1) - lengths - 1.0).take(chromosomes)
    firsts, lasts = starts + shifts, ends + shifts - 1
    if (is_empty := starts == ends).any():
        source.remark("features of no length were read as points between two bases")
        firsts[is_empty] = lasts[is_empty] = firsts[is_empty] - 0.5
    yield Intervals(firsts, lasts, names=_names(columns.get(3, []), source))


def _rows(text: str) -> Rows:
    is_first = True
    for number, line in content_lines(text, "#"):
        if _NOT_A_FEATURE.match(line) or (is_first and _TITLES.match(line)):
            continue
        is_first = False
        cells = line.split("\t") if line.count("\t") >= 2 else line.split()
        if len(cells) < 3:
            raise BadLine.at(number, f"expected a chromosome, start and end, not {shown(line)}")
        yield number, [cell.strip() for cell in cells[:4]]


def _in_bulk(text: str, rows: Rows) -> tuple[Ints, dict[int, Any]] | None:
    """Each feature's chromosome as a number, and the columns."""
    number, first = next(rows, (0, []))
    if not first:
        return None
    kinds = dict(enumerate([CATEGORIES, INTEGERS, INTEGERS, TEXT][: len(first)]))
    start = offset_after(text, number - 1)
    columns = bulk_columns(text, start, kinds, sep="\t", usecols=[*kinds], quoting=csv.QUOTE_NONE)
    if columns is None:
        return None
    if any(not re.fullmatch(r"\S+", x) or _NOT_A_FEATURE.match(x) for x in columns[0].categories):
        return None
    return columns[0].codes.astype(np.int64), columns


def _by_row(rows: Rows) -> tuple[Ints, dict[int, Any]]:
    def checked() -> Rows:
        for number, cells in rows:
            integer(cells[1], number, "start")
            integer(cells[2], number, "end")
            yield number, cells

    columns = columns_by_row(checked(), range(4))
    codes = {name: code for code, name in enumerate(sorted(set(columns[0])))}
    return np.array([codes[name] for name in columns[0]], dtype=np.int64), columns


def _names(cells: list[str], source: Source) -> Names | None:
    """BED does not ask names to differ, so they serve only where they do."""
    words = list(map(str.strip, cells))
    distinct = set(words)
    if len(distinct) < len(words) or not distinct.isdisjoint(("", ".")):
        return None
    return names_from(words, source)


def dump(instance: Instance) -> str:
    """All on one chromosome. The closed [3, 5] is the bases 3, 4 and 5."""
    if not isinstance(instance, Intervals) or not all(
        x.denominator == 1 and 0 <= x < MAX_BASES for x in (*instance.starts, *instance.ends)
    ):
        raise InputError("the bed format holds only intervals of whole numbers from 0: use csv")
    columns = [
        ["chr1"] * instance.n,
        map(str, instance.starts),
        (str(x + 1) for x in instance.ends),
    ]
    if names := written_names(instance, lambda name: is_plain_word(name) and name != "."):
        columns.append(names)
    return "".join("\t".join(cells) + "\n" for cells in zip(*columns, strict=True))
