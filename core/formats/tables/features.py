"""BED and GFF: features on chromosomes, which are laid side by side on one line."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.tables.table import doubt_totals
from pardom.core.formats.text.cells import Cells, Grid
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.names import doubt_twins, names_from
from pardom.core.formats.text.numerals import integers
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.model.exact import Ints
from pardom.core.model.intervals import Intervals
from pardom.core.model.limits import MAX_VERTICES, require_within

# So that every position, and every half between two, is a float that prints as itself.
MAX_LENGTH = 10**14
GFF_FEATURE = r"(?:[^\t\n]++\t){2}(?!\d++\t)[^\t\n]++\t(?:\d++\t){2}[^\t\n]++\t[-+.?]\t[.012]\s"
_NOT_A_FEATURE = r"#|(?:track|browser)(?![ \t]+\d+[ \t]+\d)(?=\s)"
_BED_TITLES = r'\S+[ \t]+"?\w*start"?[ \t]+"?\w*(?:end|stop)\b'


def groups_of(cells: Cells, source: Source) -> Ints:
    """Number the rows' groups from 0."""
    names, codes = cells.numbered()
    doubt_twins(names, source, prefix="chr")
    return codes


def side_by_side(groups: Ints, starts: Ints, ends: Ints, what: str) -> Ints:
    """What to add to each interval. `groups` are numbered from 0, and the first stays in place.

    `what` names the groups in a refusal.
    """
    lows, highs = np.zeros((2, groups.max(initial=0) + 1), dtype=np.int64)
    if starts.min(initial=0) < 0:
        np.minimum.at(lows, groups, starts)
    np.maximum.at(highs, groups, ends)
    if sum(highs.tolist()) - sum(lows.tolist()) > MAX_LENGTH:
        raise InputError(f"the {what} together are beyond the limit of {MAX_LENGTH:,} in length")
    shifts: Ints = np.cumsum(highs - lows + 1) - highs - 1 + lows[0]
    return shifts.take(groups)


def _features(source: Source, groups: Cells, starts: Ints, ends: Ints, ids: list[str]) -> Intervals:
    """`starts` count from 0, and `ends` are past the last base. Ids serve only if all differ."""
    if not len(starts):
        raise InputError("the file has no features")
    require_within(len(starts), MAX_VERTICES, "rows")
    shifts = side_by_side(groups_of(groups, source), starts, ends, "chromosomes").astype(np.float64)
    firsts, lasts = starts + shifts, ends + shifts - 1
    if (is_empty := starts == ends).any():
        source.remark("features of no length were read as points between two bases")
        firsts[is_empty] = lasts[is_empty] = firsts[is_empty] - 0.5
    if len(distinct := set(ids) - {"", "."}) == len(ids):
        return Intervals(firsts, lasts, names=names_from(ids))
    source.number_rows("the features' names" if distinct else None)
    return Intervals(firsts, lasts)


def read_bed(source: Source) -> Iterator[Intervals]:
    # Such lines stand at the top, and elsewhere only in a file of several tracks.
    other_line = f"(?i: *(?:{_NOT_A_FEATURE}|{_BED_TITLES}).*)"
    top = next(re.finditer(f"(?:{other_line}?\\s*?\n)*+", source.text))[0]
    text = source.text[len(top) :]
    if re.search(r"\n[tbTB ]", text):
        text = re.sub(f"(?m)^{other_line}", "", text)
    has_tabs = text.count("\t", 0, text.find("\n")) > 1
    grid = Grid.of(text, "\t" if has_tabs else " ", top.count("\n") + 1)
    for row in np.flatnonzero(grid.widths < 3).tolist():
        raise BadLine.at(grid.lines[row], "expected a chromosome, start and end")
    lows, highs = grid.column(1, "start"), grid.column(2, "end")
    starts, ends = integers(lows), integers(highs)
    lows.require(starts >= 0, "is negative")
    highs.require(ends >= starts, "is before its start")
    doubt_totals(source, grid)
    yield _features(
        source, grid.column(0, "chromosome"), starts, ends, list(grid.column(3, "").words)
    )


def read_gff(source: Source) -> Iterator[Intervals]:
    """Its features are closed, and its bases count from 1."""
    rows, has_sequences = [], False
    for number, line in content_lines(source.text, ""):
        has_sequences = has_sequences or line.startswith(("##FASTA", ">"))
        if has_sequences and re.match(GFF_FEATURE, f"{line}\n"):
            raise BadLine.at(number, "a feature comes after the sequences: were two files joined?")
        if has_sequences or re.match(r"#|track\s++\w++=|browser [^\t]*+$", line):
            continue
        cells = [cell.strip(' "') for cell in line.split("\t" if line.count("\t") > 6 else None, 8)]
        if len(cells) < 8 or cells[6] not in ("+", "-", ".", "?"):
            cause = "expected sequence, source, type, start, end, score, strand and phase"
            raise BadLine.at(number, f"{cause}, not {shown(line)}")
        rows.append((number, [unquote(cells[0]), *cells[1:]]))
    grid = Grid.of_rows(rows)
    groups, lows, highs = grid.column(0, "sequence"), grid.column(3, "start"), grid.column(4, "end")
    starts, ends, attributes = integers(lows), integers(highs), grid.column(8, "").words
    lows.require(starts >= 1, "is before the first base, which is 1")
    highs.require(ends >= starts, "is before its start")
    # A feature across the origin of a circle meets those at its start, as no interval can.
    circles = {
        groups.words[i]: ends[i] for i, x in enumerate(attributes) if "Is_circular=true" in x
    }
    lengths = [circles.get(name, end) for name, end in zip(groups.words, ends, strict=True)]
    highs.require(ends <= lengths, "wraps round a circular sequence, so it is no interval's")
    if len(types := set(grid.column(2, "").words)) > 1:
        source.remark(f"each line was read as an interval, whichever of {len(types)} types it has")
    ids = [
        unquote(x[1]) if (x := re.search("(?:^|;) *ID=([^;]*)", each)) else ""
        for each in attributes
    ]
    yield _features(source, groups, starts - 1, ends, ids)
