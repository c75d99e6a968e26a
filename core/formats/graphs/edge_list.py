"""One edge a line: two vertices, then perhaps a weight. The list may stand under its counts."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs.mentioned import mentioned_graph
from pardom.core.formats.options import are_numbers, places_of
from pardom.core.formats.record import Listing
from pardom.core.formats.text.cells import SPREADSHEET_ERROR, Cells, Grid, delimiter_of, split
from pardom.core.formats.text.faults import BadLine, at_line, declared_count, miscount, shown
from pardom.core.formats.text.header import EDGES, Header, counting_line, first_header, with_columns
from pardom.core.formats.text.names import are_integers
from pardom.core.formats.text.numerals import NUMBER
from pardom.core.formats.text.source import SAMPLE_LINES, Source, below, content_lines
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

# Two vertices, a weight and a time. Of a longer row, most would be ignored.
MOST_COLUMNS = 4
# Under this comment, the first line is an edge.
NO_HEADER = "# one edge a line"
SNAP_COUNTS = re.compile(r"^# Nodes: ([0-9]{1,18}) Edges: ([0-9]{1,18})", re.MULTILINE)
_COUNTS = re.compile(r"([0-9]+(?:[\s,;]+[0-9]+){0,2})[\s,;]*(?:#.*|//.*)?")
# As networkx writes them.
_ATTRIBUTES = re.compile(r"""([ \t])\{(?:(?:['"]|\w++: ).*)?\}[ \t]*$""", re.MULTILINE)


def as_plain_rows(text: str) -> tuple[str, str]:
    """Return the text, with weights for attributes and without remarks, and its delimiter."""

    def weight_in(attributes: re.Match[str]) -> str:
        weight = re.search("['\"]weight['\"]: *([^,}]+)", attributes[0])
        return attributes[1] + weight[1] if weight else ""

    text = _ATTRIBUTES.sub(weight_in, text) if "{" in text else text
    delimiter = delimiter_of(re.sub(r"[ \t]#\s.*", "", text[: 1 << 17]))
    # Between commas or tabs, "Room #1" is a name.
    remark = r"[ \t]#.*" if delimiter == " " else r"[ \t]#(?!\S).*"
    if " #" in text or "\t#" in text:
        text = re.sub(rf'("[^"\n]*")|{remark}', lambda found: found[1] or "", text)
    return text, delimiter


def header_of(text: str) -> Header | None:
    """Return the line that names the two ends. "Flights from Oslo to Rome" is a title."""

    def names_the_ends(header: Header) -> bool:
        places = [header.playing(role) for role in EDGES]
        if [len(each) for each in places] != [1, 1]:
            return False
        return header.delimiter != " " or abs(places[0][0] - places[1][0]) == 1

    head = text[: 1 << 17]
    if found := first_header(re.sub("(?m)^[#%].*", "", head), names_the_ends):
        return found
    # numpy writes a header as a comment. It matters if the ends are not the first two columns.
    found = first_header(head, lambda x: names_the_ends(x) and x.column("source"))
    rows = split(below(head, found.line), found.delimiter) if found else iter(())
    return found if found and len(next(rows, (0, []))[1]) == len(found.titles) else None


def read(source: Source) -> Iterator[Listing]:
    if re.match(r"% *bip\b", source.head):
        cause = "a bipartite list numbers both sides from 1"
        raise BadLine.at(1, f"{cause}: use --format konect, or remove this line if the ids differ")
    columns, (text, delimiter) = source.options.columns, as_plain_rows(source.text)
    header = header_of(text) if are_numbers(columns) else with_columns(text, columns)
    if header and not columns:
        header = _unless_an_edge(header, text, source)
    top, delimiter = (header.line, header.delimiter) if header else (counting_line(text), delimiter)
    grid = Grid.of(below(text, top), delimiter, top + 1)
    if not grid.lines:
        raise InputError("the file has no edges")
    with at_line(header.line if header else grid.lines[0]):
        titles = header.titles if header else grid.row(0)
        ends = [header.column(role) for role in EDGES] if header and not columns else [0, 1]
        ends = places_of(columns, titles) if columns else ends
    if not header and _are_titles(grid, ends):
        source.remark(f"line {grid.lines[0]} was read as a header, not as an edge")
        if not (columns or grid.row(0)[0]):
            source.doubt(grid.lines[0], "the first column may number the rows (--columns 2,3)")
        grid = Grid.of(below(text, grid.lines[0]), delimiter, grid.lines[0] + 1)
    listing = _edges(source, grid, ends, header)
    if not header:
        _doubt_first_row(source, grid, ends, listing)
    if not header and not columns:
        _doubt_columns(source, grid, listing)
    _doubt_comments(source, listing)
    if re.search(r"^(?:# Directed|% asym)\b", source.head, re.MULTILINE):
        listing.is_arc = True
    yield listing


def _unless_an_edge(header: Header, text: str, source: Source) -> Header | None:
    """A line above it that is as long may be a title, or else both are edges."""
    lines = "\n".join(text.split("\n", header.line)[: header.line - 1])
    above = Grid.of(lines.replace('"', "") + "\n", header.delimiter)
    if sum(map(bool, header.titles)) not in above.widths:
        return header
    columns = shlex.quote(",".join(header.titles[header.column(role)] for role in EDGES))
    source.doubt(header.line, f"this may be a header under a title (--columns {columns})")
    return None


def _edges(source: Source, grid: Grid, ends: list[int], header: Header | None) -> Listing:
    tails, heads = (grid.column(place, "a vertex").words for place in ends)
    if not (all(tails) and all(heads)):
        row = next(i for i, pair in enumerate(zip(tails, heads, strict=True)) if not all(pair))
        said = shown(" ".join(grid.row(row)).strip())
        raise BadLine.at(grid.lines[row], f"expected an edge's two vertices, not {said}")
    width = len(header.titles) if header else int(grid.widths[:1].sum())
    if header and grid.widths.min() > width:
        source.doubt(
            header.line, "each row is longer than this header, and may start with its number"
        )
    may_be_short = header is not None and header.delimiter != " "
    for row in np.flatnonzero(
        grid.widths > width if may_be_short else grid.widths != width
    ).tolist():
        longer = grid.row(row if grid.widths[row] > width else 0)
        # Some edges may have a weight, and others none.
        if max(width, grid.widths[row]) != 3 or not NUMBER.fullmatch(longer[2].replace(",", ".")):
            cause = "quote names that hold a separator or, for lists, use --format adjlist"
            raise BadLine.at(grid.lines[row], f"{grid.widths[row]} columns after {width}: {cause}")
    words = [word for pair in zip(tails, heads, strict=True) for word in pair]
    listing = mentioned_graph(source, Cells("the vertex", words, np.repeat(grid.lines, 2)))
    weighed = header.matching("weight") if header else [2] * (ends == [0, 1])
    for place in weighed[:1]:
        listing.weights = {i: x for i, x in enumerate(grid.column(place, "").words) if x}
    for place in header.matching("type") if header else ():  # as Gephi writes it
        kinds = [kind.lower() for kind in grid.column(place, "").words]
        listing.is_arc = np.array(kinds) != "undirected" if "undirected" in kinds else None
    return listing


def _are_titles(grid: Grid, ends: list[int]) -> bool:
    """Whether the first row has words above numbers, at both ends or in a column of weights."""
    first, *rows = map(grid.row, range(min(SAMPLE_LINES, len(grid.lines))))
    if not rows or len(first) <= max(ends):
        return False
    vertices = [row[place] for row in rows for place in ends]
    if first == ["", *map(str, range(len(first) - 1))]:
        return True
    if first == list(map(str, range(len(first)))):  # as pandas titles unnamed columns
        return not any(map(NUMBER.fullmatch, vertices))
    titled = {
        place
        for place, word in enumerate(first)
        if re.match(r"(?!(?:na|nan|inf|none|null)$)[^\W\d]", word.lower())
        and all(NUMBER.fullmatch(row[place]) for row in rows)
    }
    is_apart = {first[place] for place in ends}.isdisjoint(vertices)
    return is_apart and bool(titled.issuperset(ends) or titled.difference(ends))


def _doubt_first_row(source: Source, grid: Grid, ends: list[int], listing: Listing) -> None:
    """Two words that no other line has may be titles, unless they look like the other names."""
    titles, pairs = [grid.columns[place][0] for place in ends], listing.pairs
    if re.fullmatch(r"\S+ +\S+ +-?[0-9]+,[0-9]+", ",".join(titles)):
        source.doubt(grid.lines[0], "this may end in a weight: write it with a decimal point")
    if len(pairs) < 2 or np.isin(pairs[0], pairs[1:]).any() or source.head.startswith(NO_HEADER):
        return
    others = (word for place in ends for word in grid.columns[place][1:SAMPLE_LINES])
    forms = {re.sub("[0-9]+", "0", word) for word in others}
    if not any(NUMBER.fullmatch(x) or re.sub("[0-9]+", "0", x) in forms for x in titles):
        option = f"--columns {shlex.quote(','.join(titles))}"
        source.doubt(grid.lines[0], f"{shown(' '.join(titles))} may be a header ({option})")


def _doubt_columns(source: Source, grid: Grid, listing: Listing) -> None:
    """Other columns than the first two may hold the vertices, or the file may be no list at all."""
    line, width = grid.lines[0], grid.widths[0]
    firsts, seconds, thirds = (set(grid.column(i, "").words[:SAMPLE_LINES]) for i in range(3))
    if width > MOST_COLUMNS:
        source.doubt(line, f"of {width} columns, only two would be read: name them with --columns")
    elif len(listing.loops) > max(2, len(listing.pairs) / 2):
        source.doubt(line, "most lines would be loops, so this may be no list of edges")
    elif "" not in thirds and firsts.isdisjoint(seconds):
        # As in "subject relation object", or "time vertex vertex".
        shared = max(len(thirds & firsts), len(thirds & seconds))
        if shared > 2 or not all(NUMBER.fullmatch(x.replace(",", ".")) for x in thirds):
            choices = "--columns 1,2 or --columns 1,3 or --columns 2,3"
            source.doubt(line, f"it does not show which columns hold the vertices ({choices})")


def _doubt_comments(source: Source, listing: Listing) -> None:
    if counts := SNAP_COUNTS.search(source.head):
        line, m = source.head.count("\n", 0, counts.start()) + 1, len(listing.pairs)
        if m < int(counts[2]) != 2 * m:
            source.doubt(line, f"this promises more than the {m:,} edges: is the file cut short?")
        elif int(counts[1]) > listing.n:
            cause = f"this promises more than the {listing.n:,} vertices that are listed"
            source.doubt(line, f"{cause}: the others may be isolated (--format counted)")
    names = set(listing.names or ())
    # A name may start with #, as a hashtag does. A comment that hides an edge names two vertices.
    for found in re.finditer(r"(?m)^[#%]([^\s#%,;|]++)[\t ,;|]++([^\n\t,;|]+)", source.text):
        is_a_name = found[2].strip() in names and found[1] not in names
        if is_a_name and not SPREADSHEET_ERROR.match(found[0]):
            source.doubt(None, f"{shown(found[0])} may be a comment, or an edge: then quote it")
            return


def counts_in(text: str) -> tuple[int, list[str]]:
    """Return the last line of "n m", "n", "n" above "m", "n n m" or SNAP's comment, and those."""
    if snap := SNAP_COUNTS.search(text, 0, 1 << 15):
        return text.count("\n", 0, snap.start()) + 1, list(snap.groups())
    last, counts = 0, list[str]()
    for number, line in islice(content_lines(text), 2):
        found = re.findall("[0-9]+", match[1]) if (match := _COUNTS.fullmatch(line)) else []
        if not found or (counts and len(counts + found) > 2):
            break
        last, counts = number, counts + found
    return last, counts


def read_counted(source: Source) -> Iterator[Listing]:
    line, words = counts_in(source.text)
    if not words:
        first = next(content_lines(source.text), (1, ""))[0]
        raise BadLine.at(first, "expected the number of vertices, and perhaps that of edges")
    n, *others = (declared_count(word, line, "vertices or edges", MAX_EDGES) for word in words)
    text, delimiter = as_plain_rows(below(source.text, line))
    listing = _edges(source, Grid.of(text, delimiter, line + 1), [0, 1], None)
    count = len(listing.pairs)
    is_doubled = count == 2 * listing.graph.m and others == [listing.graph.m]
    if len(others) == 1 and n == count != others[0] and not is_doubled:  # the edges come first
        n, others = others[0], [n]
    listing = _among(listing, declared_count(str(n), line, "vertices", MAX_VERTICES), line)
    # A third number counts the edges of a square matrix, or else is some other parameter.
    m = others[len(others) == 2 and others[0] == n != count] if others else count
    # Edges may be listed in both directions, and counted once.
    if m != count and not count == 2 * m == 2 * listing.graph.m:
        raise miscount(line, m, count, "edges")
    yield listing


def _among(listing: Listing, n: int, line: int) -> Listing:
    """Add the isolated vertices. They count from 1, or from 0 if a 0 is listed."""
    words = [str(listing.graph.name_of(v)) for v in range(listing.n)]
    numbers = np.array(words if are_integers(words) else [-1], np.int64)
    first = 0 if 0 in numbers else 1
    if ((numbers >= first) & (numbers < first + n)).all():
        pairs = (numbers - first)[listing.pairs]
        return replace(listing, n=n, pairs=pairs, names=None if first else list(range(n)))
    if listing.n != n:
        used = f"{listing.n:,} are used, from {shown(words[0])} to {shown(words[-1])}"
        raise BadLine.at(line, f"{n:,} vertices are promised, but {used}")
    return listing
