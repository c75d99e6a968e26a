"""Files that count their vertices and number them from 1: PACE, DIMACS, Matrix Market, KONECT."""

import io
import re
from collections.abc import Iterator

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.record import Listing, arcs_among, as_pairs
from pardom.core.formats.text.cells import Grid, delimiter_of
from pardom.core.formats.text.faults import BadLine, declared_count, integer, miscount, shown
from pardom.core.formats.text.names import names_from
from pardom.core.formats.text.numerals import as_number, integers
from pardom.core.formats.text.source import Source, below, content_lines
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.model.exact import Ints
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

DIMACS_COMMENTS = "cC#%"
PACE_PROBLEMS, DIMACS_PROBLEMS = "ds|tw|td|tdp|tww|vc|cep", "edge|edges|col|clq|sp"
MATRIX_MARKET = re.compile(r"\s*%+ *MatrixMarket\b(.*)", re.IGNORECASE)
# People turn a matrix into an edge list by making a comment of its sizes.
COMMENTED_SIZES = re.compile(r"^% *+((\d++) ++\2 ++\d++ *+\n)(?=\d++\s++\d++ *+\n)", re.MULTILINE)
KONECT = re.compile(
    r"\s*+% *+(sym|asym|bip)(?!\S)[ \t]*+(\w*+).*+\n"
    r"(?:\s*+%[ \t]*+([0-9]++)(?:[ \t]++([0-9]++)[ \t]++([0-9]++))?[ \t]*+\n)?"
)
_AS_A_LIST = "to read the edges as they stand, use --format edgelist"


def numbered_vertex(word: str, line: int, n: int) -> int:
    """Return the vertex that a file with vertices 1 … n calls `word`."""
    number = integer(word, line, "a vertex")
    if not 1 <= number <= n:
        raise BadLine.at(line, f"vertex {number} is outside the header's range, 1 to {n}")
    return number - 1


def plain_pairs(body: str, n: int, tag: str = "") -> Ints | None:
    """Return all pairs at once, if each line is just `tag` and two of 1 … n."""
    if not re.fullmatch(rf"(?:{tag}[0-9]{{1,9}}+[ \t][0-9]{{1,9}}+ *+\n++)*+", body):
        return None
    ends = np.fromstring(body.replace(tag, "") if tag else body, dtype=np.int64, sep=" ") - 1
    return as_pairs(ends) if ((ends >= 0) & (ends < n)).all() else None


def _problem_line(source: Source, problems: str, things: str) -> tuple[int, str, int, int]:
    """Return the line of 'p PROBLEM N M', and those three."""
    line, header = next(content_lines(source.text, DIMACS_COMMENTS), (1, ""))
    if not (words := re.fullmatch(rf"p\s+({problems})\s+(\S+)\s+(\S+)", header.lower())):
        expected = f"p {problems.partition('|')[0]} VERTICES {things.upper()}"
        raise BadLine.at(line, f"expected {expected!r}, not {shown(header)}")
    n = declared_count(words[2], line, "vertices", MAX_VERTICES)
    return line, words[1], n, declared_count(words[3], line, things, MAX_EDGES)


def read_pace(source: Source) -> Iterator[Listing]:
    """It reads DIMACS too, since both are found in `.gr` files."""
    line, problem, n, m = _problem_line(source, f"{PACE_PROBLEMS}|{DIMACS_PROBLEMS}", "edges")
    body, is_dimacs = below(source.text, line), problem in DIMACS_PROBLEMS.split("|")
    pairs = plain_pairs(body, n, "e " if is_dimacs else "")
    listing = _tagged_lines(body, line + 1, n) if pairs is None else Listing(n, pairs)
    # However often an edge is listed, some headers count it twice and some once.
    if is_dimacs and problem != "sp" and 0 < m == 2 * len(listing.pairs) == 2 * listing.graph.m:
        source.remark("the header promises twice the edges: it was read as counting both ends")
    elif m not in (len(listing.pairs), listing.graph.m):
        raise miscount(line, m, len(listing.pairs), "edges")
    yield listing


def _tagged_lines(body: str, first: int, n: int) -> Listing:
    ends, is_arc, weights, vertex_weights = [], list[bool](), {}, {}
    for number, line in content_lines(body, DIMACS_COMMENTS, first):
        words = line.lower().split()
        tag = words.pop(0) if words[0] in ("e", "a", "n") else "e"
        if len(words) not in (2, 3):
            raise BadLine.at(number, f"expected an edge's two vertices, not {shown(line)}")
        vertex = numbered_vertex(words[0], number, n)
        if tag == "n":
            vertex_weights[vertex] = as_number(words[1])
            continue
        if len(words) == 3:
            weights[len(is_arc)] = words[2]
        ends += [vertex, numbered_vertex(words[1], number, n)]
        is_arc.append(tag == "a")
    attributes = {"weight": vertex_weights} if vertex_weights else {}
    arcs = arcs_among(is_arc)
    return Listing(n, as_pairs(ends), None, arcs, weights, attributes, bool(attributes))


def read_hitting_sets(source: Source) -> Iterator[Cover]:
    line, _, n, m = _problem_line(source, "hs", "sets")
    lines = content_lines(below(source.text, line), DIMACS_COMMENTS, line + 1)
    sets = [[numbered_vertex(word, number, n) for word in each.split()] for number, each in lines]
    if len(sets) != m:
        raise miscount(line, m, len(sets), "sets")
    yield cover_of_sets(n, sets, site_labels=range(1, n + 1))


def read_matrix_market(source: Source) -> Iterator[Listing]:
    """scipy gets a banner in its standard form, and sizes that are within our limits."""
    from scipy.io import mmread

    text = COMMENTED_SIZES.sub(r"\1", source.text, count=1)
    qualifiers = banner[1].lower() if (banner := MATRIX_MARKET.match(text)) else ""
    if "array" in qualifiers:
        raise BadLine.at(1, "a dense 'array' matrix is not read: save it in 'coordinate' form")
    line, sizes = next(content_lines(text), (1, ""))
    if len(words := sizes.split()) != 3:
        raise BadLine.at(line, f"expected 'ROWS COLUMNS ENTRIES', not {shown(sizes)}")
    n, columns = (declared_count(word, line, "vertices", MAX_VERTICES) for word in words[:2])
    if n != columns:
        raise BadLine.at(line, f"a graph's matrix is square, not {n:,} by {columns:,}")
    m = declared_count(words[2], line, "entries", MAX_EDGES)
    body = below(text, line)
    width = len(next(content_lines(body), (0, "1 1"))[1].split())
    # scipy passes over whatever follows a number, so that 1O would be 1.
    value = r"[ \t]++[-+]?[\d.]++(?:[eE][-+]?\d++)?"
    entry = r"\d{1,9}+[ \t]++\d{1,9}+" + value * min(2, width - 2)
    if not re.fullmatch(rf"(?:{entry}\n)*+", body):
        for number, each in (lines := list(content_lines(body, first=line + 1))):
            if not re.fullmatch(entry, each):
                raise BadLine.at(number, f"expected a row, a column and a value, not {shown(each)}")
        body = "".join(f"{each}\n" for _, each in lines)
    if m != body.count("\n"):
        raise miscount(line, m, body.count("\n"), "entries")
    field = {2: "pattern", 3: "real"}.get(width, "complex")
    standard = f"%%MatrixMarket matrix coordinate {field} general\n{n} {n} {m}\n"
    try:
        matrix = mmread(io.BytesIO((standard + body).encode()))
    except (ValueError, OverflowError) as error:
        place = re.match(r"Line (\d+): (.*)", str(error))
        line = list(content_lines(text))[int(place[1]) - 2][0] if place else line
        raise BadLine.at(line, place[2] if place else error) from None
    if not matrix.data.all():
        source.doubt(None, "an entry of zero may be no edge, or an edge of weight 0")
    matrix.eliminate_zeros()
    pairs = np.column_stack((matrix.row, matrix.col)).astype(np.int64)
    weights = {} if field == "pattern" else dict(enumerate(matrix.data.tolist()))
    yield Listing(n, pairs, None, not re.search("symmetric|hermitian", qualifiers), weights)


def read_konect(source: Source) -> Iterator[Listing]:
    """An edge list under '% sym', '% asym' or '% bip', and perhaps '% EDGES ROWS COLUMNS'."""
    if not (banner := KONECT.match(source.text)):
        raise BadLine.at(1, f"expected '% sym', '% asym' or '% bip': {_AS_A_LIST}")
    line = banner[0].count("\n")
    body = re.sub("#.*", "", source.text[banner.end() :])
    grid = Grid.of(body, "," if delimiter_of(body) == "," else " ", line + 1)
    tails, heads = (integers(grid.column(place, "a vertex")) for place in (0, 1))
    values = grid.column(2, "the weight")
    weights = {place: word for place, word in enumerate(values.words) if word}
    for place, word in weights.items() if banner[2] == "dynamic" else ():
        if word.startswith("-"):
            raise BadLine.at(grid.lines[place], f"this line removes an edge: {_AS_A_LIST}")
    if banner[3]:
        m = declared_count(banner[3], line, "edges", MAX_EDGES)
        # A third column may say how many edges a line stands for.
        if m != len(tails) and m != sum(int(x[:18]) for x in weights.values() if x.isdecimal()):
            raise miscount(line, m, len(tails), "edges")
    elif not len(tails):
        raise InputError("the file has no edges")
    sizes = [declared_count(x, line, "vertices", MAX_VERTICES) for x in banner.groups()[3:] if x]
    if banner[1] == "bip":  # each column counts its own vertices from 1
        lefts, tails = _counted_ids(tails, sizes[:1], line)
        rights, heads = _counted_ids(heads, sizes[1:], line)
        names = [f"L{v}" for v in lefts] + [f"R{v}" for v in rights]
        pairs = np.column_stack((tails, heads + len(lefts)))
    else:
        ids, ends = _counted_ids(np.column_stack((tails, heads)).ravel(), sizes, line)
        names, pairs = list(map(str, ids)), as_pairs(ends)
    yield Listing(len(names), pairs, names_from(names), banner[1] == "asym", weights)


def _counted_ids(ends: Ints, counts: list[int], line: int) -> tuple[list[int], Ints]:
    """Return the ids, and each end's place among them. A count adds the isolated vertices."""
    if counts and ((ends >= 1) & (ends <= max(counts))).all():
        return list(range(1, max(counts) + 1)), ends - 1
    ids, places = np.unique(ends, return_inverse=True)
    if counts and max(counts) != len(ids):
        used = f"{len(ids):,} are used, from {ids[0]} to {ids[-1]}"
        raise BadLine.at(line, f"{max(counts):,} vertices are promised, but {used}: {_AS_A_LIST}")
    return ids.tolist(), places
