"""The rows of an edge list: its delimiter, its comments and its header."""

import csv
import re
from array import array
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import as_pairs
from pardom.core.formats.graphs.undeclared_vertices import SPREADSHEET_ERROR
from pardom.core.formats.options import places_of
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.plain_lines import COMMENTS
from pardom.core.formats.text.source import Source, all_lines, content_lines, offset_after
from pardom.core.formats.values.cells import Rows
from pardom.core.model.exact import Ints

_MOST_TITLE_LINES = 20
_NODE = "(node|vertex)?(id|name)?"
_TITLE_PAIRS = (
    (f"(source|src){_NODE}", f"(target|tgt|dst|dest|destination){_NODE}"),
    (f"from{_NODE}", f"to{_NODE}"),
    ("(node|vertex|id)[1a]", "(node|vertex|id)[2b]"),
)
_WEIGHT = re.compile(r"\{.*|[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?")
_TWO_NUMBERS = re.compile(r"\d+ +\d+(?:\s|$)")
_QUOTED = re.compile('"[^"]*+"')
_ATTRIBUTES = re.compile(r"""\s\{(?:['"]|\w++: |\}$)""")  # as networkx writes them
# Between commas or tabs, "Room #1" is a name.
_SPACED_REMARK = re.compile(r'(?:[^"#]|"[^"]*+"|(?<!\s)#)*+(?=#)')
_DELIMITED_REMARK = re.compile(r'(?:[^"#]|"[^"]*+"|(?<!\s)#|#(?=\S))*+(?=#)')


class EdgeHeader(NamedTuple):
    line: int
    delimiter: str
    titles: list[str]
    ends: tuple[int, int]
    may_hide_edges: bool


def find_header(text: str) -> EdgeHeader | None:
    """The line that names the two ends, unless one above it could be an edge."""
    widths_above: set[tuple[str, int]] = set()
    for number, line in islice(content_lines(text, COMMENTS), _MOST_TITLE_LINES):
        delimiter = _delimiter(line)
        titles = _titles(line, delimiter)
        width = delimiter, sum(map(bool, titles))
        ends = _end_columns(titles)
        # "Flights from Oslo to Rome" is a title.
        if ends and (delimiter != " " or abs(ends[0] - ends[1]) == 1):
            may_hide_edges = any(used == delimiter and count > 1 for used, count in widths_above)
            header = EdgeHeader(number, delimiter, titles, ends, may_hide_edges)
            return None if width in widths_above else header
        widths_above.add(width)
    return None


def named_header(text: str, columns: tuple[str, ...]) -> EdgeHeader:
    """The first line that has the user's titles. It may be a comment."""
    faults = []
    for number, whole in islice(content_lines(text, ""), _MOST_TITLE_LINES):
        line = whole.lstrip(COMMENTS + " ")
        titles = _titles(line, delimiter := _delimiter(line))
        try:
            tail, head = places_of(columns, titles)
            return EdgeHeader(number, delimiter, titles, (tail, head), False)
        except InputError as error:
            faults.append((line != whole, number, str(error)))
    raise BadLine.at(*min(faults, default=(0, 1, "the file is empty"))[1:])


def _titles(line: str, delimiter: str) -> list[str]:
    return [title.strip('" ') for title in line.split(delimiter.strip(" ") or None, 1000)]


def _end_columns(titles: list[str]) -> tuple[int, int] | None:
    keys = [re.sub("[ _.-]", "", title.lower()) for title in titles]
    for pair in _TITLE_PAIRS:
        tails, heads = ([i for i, key in enumerate(keys) if re.fullmatch(p, key)] for p in pair)
        if len(tails) == len(heads) == 1:
            return tails[0], heads[0]
    return None


def split_rows(text: str, header: EdgeHeader | None = None) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line below any header, split as the first line is."""
    skipped, delimiter = header[:2] if header else (0, "")
    for number, whole in enumerate(all_lines(text, offset_after(text, skipped)), skipped + 1):
        line = whole.strip()
        if not line or (line[0] in COMMENTS and not SPREADSHEET_ERROR.match(line)):
            continue
        delimiter = delimiter or _delimiter(line)
        if delimiter == "\t" and whole[0] == "\t" and (header or "\t" not in line):
            line = whole.rstrip()  # an empty first cell, not an indent
        is_spaced = delimiter not in line and _TWO_NUMBERS.match(line)
        if cells := _cells(line, number, " " if is_spaced else delimiter):
            yield number, cells


def mentions(
    rows: Rows, places: tuple[int, int], header: EdgeHeader | None, source: Source
) -> tuple[list[str], Ints]:
    """The words for vertices, and each edge as two places among them."""
    tail, head = places
    is_table = header is not None and header.delimiter != " "
    least, width = max(tail, head) + 1, len(header.titles) if header else 0
    index: dict[str, int] = {}
    ends = array("q")
    widest: list[str] = []
    titles = [title.lower() for title in header.titles] if header else []
    weights_at = titles.index("weight") if "weight" in titles else None
    types_at = titles.index("type") if "type" in titles else -1  # as Gephi writes it
    if not header and places == (0, 1):
        weights_at = 2
    for number, cells in rows:
        if len(cells) < least or not (cells[tail] and cells[head]):
            cause = f"expected an edge's two vertices, not {shown(' '.join(cells))}"
            raise BadLine.at(number, cause)
        width = width or len(cells)
        if len(cells) > 2:
            widest = cells
            if 0 <= types_at < len(cells) and cells[types_at].lower() == "undirected":
                source.data.two_way.append(len(ends) // 2)
            if source.options.keeps_data:
                _weigh(cells, weights_at, len(ends) // 2, source)
        if len(cells) != width and not (len(cells) < width if is_table else _is_weighted(widest)):
            cause = (
                "quote names that hold a separator or, for adjacency lists, use --format adjlist"
            )
            raise BadLine.at(number, f"{len(cells)} columns after {width}: {cause}")
        ends.append(index.setdefault(cells[tail], len(index)))
        ends.append(index.setdefault(cells[head], len(index)))
    if widest and not source.options.columns:
        source.drop("weights")
    return list(index), as_pairs(ends)


def _weigh(cells: list[str], column: int | None, place: int, source: Source) -> None:
    weight = cells[column] if column is not None and column < len(cells) else None
    if weight and (named := re.search("['\"]weight['\"]: *([^,}]+)", weight)):
        weight = named[1]
    source.weigh_edge(place, weight)


def _is_weighted(cells: list[str]) -> bool:
    return len(cells) == 3 and _WEIGHT.fullmatch(cells[2]) is not None


def _cells(line: str, number: int, delimiter: str) -> list[str]:
    attributes = ""
    if "{" in line and line.endswith("}") and (found := _ATTRIBUTES.search(line)):
        line, attributes = line[: found.start()], line[found.start() + 1 :]
    if "#" in line[1:]:
        remark = _SPACED_REMARK if delimiter == " " else _DELIMITED_REMARK
        line = before[0] if (before := remark.match(line)) else line
    if '"' in line:
        cells = _quoted_cells(line, number, delimiter)
    else:
        cells = line.split() if delimiter == " " else [*map(str.strip, line.split(delimiter))]
    while cells and not cells[-1]:
        cells.pop()
    return cells if attributes in ("", "{}") else [*cells, attributes]


def _delimiter(line: str) -> str:
    if _TWO_NUMBERS.match(line):  # a comma further on is decimal
        return " "
    bare = re.split(r"\s[#{]\s|\s\{(?:'|\w*+: )", _QUOTED.sub("", line), maxsplit=1)[0]
    return next(filter(bare.__contains__, "\t;,|"), " ")


def _quoted_cells(line: str, number: int, delimiter: str) -> list[str]:
    spaced = line.replace("\t", " ").strip() if delimiter == " " else line
    try:
        reader = csv.reader([spaced], delimiter=delimiter, skipinitialspace=True, strict=True)
        return [cell.strip() for cell in next(reader)]
    except csv.Error:
        raise BadLine.at(number, f"a quote is unmatched in {shown(line)}") from None
