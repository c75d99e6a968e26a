"""BED: half-open features on separate chromosomes, as closed intervals on one line."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from pardom.core.formats.record import Format, Holds
from pardom.core.formats.tables.features import as_features, doubt_chromosomes, feature_names
from pardom.core.formats.tables.row_of_totals import doubt_last_row
from pardom.core.formats.tables.side_by_side import side_by_side
from pardom.core.formats.text.bulk import CATEGORIES, INTEGERS, TEXT, bulk_columns
from pardom.core.formats.text.faults import BadLine, integer, shown
from pardom.core.formats.text.source import Source, content_lines, offset_after
from pardom.core.formats.values.cells import Cells, Rows, columns_by_row
from pardom.core.formats.values.names import is_plain_word, plain_integer, written_names
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals

_NOT_A_FEATURE = re.compile(r"#|(?:track|browser)(?!\s+[0-9]+\s+[0-9])(?:\s|$)", re.IGNORECASE)
_TITLES = re.compile(r'\S+\s+"?\w*start"?\s+"?\w*(?:end|stop)\b', re.IGNORECASE)

# The chromosomes, the place of each feature's among them, and the columns.
_Features = tuple[list[str], Ints, dict[int, Any]]


def recognises(source: Source) -> bool:
    return bool(
        re.match(r"track\s+\w+=|browser\s", source.first_lines[0], re.IGNORECASE)
        or re.match(r"\s*#\s*chrom\w*\s+\w*start\s", source.head, re.IGNORECASE)
    )


def read(source: Source) -> Iterator[Intervals]:
    def rows() -> Rows:
        return _rows(source.text)

    spellings, chromosomes, columns = _in_bulk(source.text, rows()) or _by_row(rows())
    doubt_chromosomes(spellings, source)
    starts, ends = np.asarray(columns[1], dtype=np.int64), np.asarray(columns[2], dtype=np.int64)
    for title, values, is_wrong, cause in (
        ("start", starts, starts < 0, "is negative"),
        ("end", ends, ends < starts, "is before its start"),
    ):
        if is_wrong.any():
            raise Cells(title, values, rows).bad_cell(int(np.argmax(is_wrong)), cause)
    doubt_last_row(source, (starts, ends))
    shifts = side_by_side(chromosomes, starts, ends, "chromosomes").astype(np.float64)
    firsts, lasts = starts + shifts, ends + shifts - 1
    if (is_empty := starts == ends).any():
        source.remark("features of no length were read as points between two bases")
        firsts[is_empty] = lasts[is_empty] = firsts[is_empty] - 0.5
    yield Intervals(firsts, lasts, names=feature_names(columns.get(3, []), source))


def _rows(text: str) -> Rows:
    is_first = True
    for number, line in content_lines(text, "#"):
        if _NOT_A_FEATURE.match(line) or (is_first and _TITLES.match(line)):
            continue
        is_first = False
        cells = line.split("\t") if line.count("\t") >= 2 else line.split()
        if len(cells) < 3:
            raise BadLine.at(number, f"expected a chromosome, start and end, not {shown(line)}")
        yield number, [cell.strip().strip('"') for cell in cells[:4]]  # R quotes text


def _in_bulk(text: str, rows: Rows) -> _Features | None:
    number, first = next(rows, (0, []))
    start = offset_after(text, number - 1)
    if not first or text.find('"', start) >= 0:
        return None
    kinds = dict(enumerate([CATEGORIES, INTEGERS, INTEGERS, TEXT][: len(first)]))
    columns = bulk_columns(text, start, kinds, sep="\t", usecols=[*kinds])
    if columns is None:
        return None
    if any(not re.fullmatch(r"\S+", x) or _NOT_A_FEATURE.match(x) for x in columns[0].categories):
        return None
    return list(columns[0].categories), columns[0].codes.astype(np.int64), columns


def _by_row(rows: Rows) -> _Features:
    def checked() -> Rows:
        for number, cells in rows:
            for place, title in ((1, "start"), (2, "end")):
                if not cells[place].isdigit():  # R writes 100000 as 1e+05
                    cells[place] = plain_integer(cells[place])
                integer(cells[place], number, title)
            yield number, cells

    columns = columns_by_row(checked(), range(4))
    codes = {name: code for code, name in enumerate(sorted(set(columns[0])))}
    return list(codes), np.array([codes[name] for name in columns[0]], dtype=np.int64), columns


def dump(instance: Instance) -> str:
    """All on one chromosome. The closed [3, 5] is the bases 3, 4 and 5."""
    instance = as_features(instance, "bed")
    columns = [
        ["chr1"] * instance.n,
        map(str, instance.starts),
        (str(x + 1) for x in instance.ends),
    ]
    if names := written_names(instance, lambda name: is_plain_word(name) and name != "."):
        columns.append(names)
    return "".join("\t".join(cells) + "\n" for cells in zip(*columns, strict=True))


_EXTENSIONS = ("bed", "bedgraph", "narrowpeak", "broadpeak")
FORMAT = Format("bed", _EXTENSIONS, recognises, read, dump, Holds.INTERVALS)
