"""GFF and GTF: one feature a line, closed, its bases counted from 1."""

import re
from array import array
from collections.abc import Iterator
from urllib.parse import quote, unquote

import numpy as np

from pardom.core.formats.record import Format, Holds
from pardom.core.formats.tables.features import as_features, doubt_chromosomes, feature_names
from pardom.core.formats.tables.side_by_side import side_by_side
from pardom.core.formats.text.faults import BadLine, integer, shown
from pardom.core.formats.text.source import Source, all_lines
from pardom.core.formats.values.cells import Rows
from pardom.core.formats.values.names import plain_integer, written_names
from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.limits import MAX_VERTICES, require_within

_BANNER = re.compile(r"\s*+##\s*+g[ft]f-version\b", re.IGNORECASE)
_FEATURE = re.compile(
    r"(?:[^\t]++\t){2}(?![0-9]++\t)[^\t]++\t(?:[0-9]++\t){2}[^\t]++\t[-+.?]\t[.012](?:\t|$)"
)
_BROWSER_LINE = re.compile(r"track\s++\w++=|browser [^\t]*+$")
_ID = re.compile(r"(?:^|;) *+ID=([^;]*+)")
_STRANDS = ("+", "-", ".", "?")


def recognises(source: Source) -> bool:
    first = next((line for line in source.first_lines if not _BROWSER_LINE.match(line)), "")
    return bool(_BANNER.match(source.head) or _FEATURE.match(first))


def read(source: Source) -> Iterator[Intervals]:
    codes: dict[str, int] = {}
    numbers = array("q")
    ids, types = [], set()
    circles: dict[str, int] = {}
    for number, cells in _rows(source.text):
        chromosome, attributes = unquote(cells[0]), cells[8] if len(cells) > 8 else ""
        start, end = _position(cells[3], number, "start"), _position(cells[4], number, "end")
        if start < 1:
            raise BadLine.at(number, f"start {start} is before the first base, which is 1")
        if end < start:
            raise BadLine.at(number, f"end {end} is before its start {start}")
        if "Is_circular=true" in attributes:
            circles[chromosome] = end
        numbers.extend((codes.setdefault(chromosome, len(codes)), start - 1, end))
        ids.append(unquote(found[1]) if (found := _ID.search(attributes)) else "")
        types.add(cells[2])
        require_within(len(ids), MAX_VERTICES, "rows or more")
    doubt_chromosomes(list(codes), source)
    _require_no_wrapping(source.text, circles)
    if len(types) > 1:
        source.remark(f"each line was read as an interval, whichever of {len(types)} types it has")
    chromosomes, starts, ends = np.asarray(numbers, dtype=np.int64).reshape(-1, 3).T
    shifts = side_by_side(chromosomes, starts, ends, "chromosomes").astype(np.float64)
    yield Intervals(starts + shifts, ends + shifts - 1, names=feature_names(ids, source))


def _rows(text: str) -> Rows:
    has_sequences = False
    for number, line in enumerate(map(str.strip, all_lines(text)), 1):
        has_sequences = has_sequences or line.startswith(("##FASTA", ">"))
        if has_sequences and _FEATURE.match(line):
            raise BadLine.at(number, "a feature comes after the sequences: were two files joined?")
        if has_sequences or not line or line[0] == "#" or _BROWSER_LINE.match(line):
            continue
        cells = [cell.strip(' "') for cell in line.split("\t", 8)]
        if len(cells) < 8:
            cells = line.split(None, 8)
        if len(cells) < 8 or cells[6] not in _STRANDS:
            cause = "expected sequence, source, type, start, end, score, strand and phase"
            raise BadLine.at(number, f"{cause}, not {shown(line)}")
        yield number, cells


def _position(word: str, number: int, title: str) -> int:
    return integer(word if word.isdigit() else plain_integer(word), number, title)


def _require_no_wrapping(text: str, circles: dict[str, int]) -> None:
    """A feature across the origin of a circle meets those at its start, as no interval can."""
    for number, cells in _rows(text) if circles else ():
        length = circles.get(unquote(cells[0]))
        if length is not None and _position(cells[4], number, "end") > length:
            cause = f"this feature wraps round the circular {shown(cells[0])}, so it is no interval"
            raise BadLine.at(number, cause)


def dump(instance: Instance) -> str:
    """All on one chromosome, and on the bases that BED would give: [3, 5] is written 4 to 6."""
    features = as_features(instance, "gff")
    names = written_names(features, lambda x: x.isprintable() and x == x.strip() not in ("", "."))
    attributes = [f"ID={quote(name, safe=' :')}" for name in names] if names else ["."] * features.n
    return "##gff-version 3\n" + "".join(
        f"chr1\t.\tregion\t{start + 1}\t{end + 1}\t.\t.\t.\t{attribute}\n"
        for start, end, attribute in zip(features.starts, features.ends, attributes, strict=True)
    )


FORMAT = Format(
    "gff", ("gff", "gff3", "gff2", "gtf"), recognises, read, dump, Holds.INTERVALS, has_banner=True
)
