"""The choice of a format, where the user names none. Between two readings, we ask."""

import re
import shlex
from itertools import chain, islice
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.formats import printed
from pardom.core.formats.banners import announced_format, refuse_unread_formats
from pardom.core.formats.catalogue import record_named
from pardom.core.formats.graphs import edge_list, metis
from pardom.core.formats.graphs.neighbour_lists import COUNTS, USUAL_KINDS, WITH_COLON
from pardom.core.formats.options import places_of
from pardom.core.formats.record import Content, Listing
from pardom.core.formats.text.cells import split
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.header import (
    EDGES,
    Header,
    counting_line,
    first_header,
    is_a_value,
    with_columns,
)
from pardom.core.formats.text.numerals import NUMBER, plain_integer
from pardom.core.formats.text.source import SAMPLE_LINES, Source, below, content_lines

Sample = list[list[str]]


class Reading(NamedTuple):
    format: str
    what: str
    columns: str = ""

    def __str__(self) -> str:
        columns = f" --columns {shlex.quote(self.columns)}" if self.columns else ""
        return f"{self.what} (--format {self.format}{columns})"


_EDGES = Reading("edgelist", "one edge a line")
_COUNTED = Reading("counted", "edges under their counts")
_METIS = Reading("metis", "counts, then each vertex's neighbours")
_MATRIX = Reading("matrix", "an adjacency matrix")
_LISTS = Reading("adjlist", "a vertex and its neighbours on each line")
_LINKS = Reading("sif", "a vertex, a kind of link and its neighbours")
_BED = Reading("bed", "half-open features on chromosomes")
_CLAUSES = Reading("wcnf", "weighted clauses")
_INTERVALS = Reading("csv", "intervals")
# Beside another reading, this makes sure that the user is asked.
_UNKNOWN = Reading("", "")

_FEW_EDGES = 4  # among fewer, a first edge equals the counts by chance too often
_OF_EDGES = re.compile(
    r"node|vertex|bus$|gene|protein|user|person|parent|child|source|target|id[12ab]?$|^[uvij]$"
)
_OF_INTERVALS = re.compile(
    r"start|begin|end$|stop|arriv|depart|leav|enter|exit|check|open|clos|first|last|birth|death"
    r"|born|died|time|hour|year|min|max|onset|offset|release|deadline|duration|^(in|out|t[012])$"
)


def detected_format(source: Source, by_extension: str | None) -> str:
    """A banner decides; else the extension; else the header; else the form of the rows."""
    if not source.first_lines:
        if by_extension is None:
            raise InputError("the file is empty, or has only comments")
        return by_extension
    announced = announced_format(source)
    if announced == "json" or not (announced or by_extension):
        refuse_unread_formats(source)
    if announced:
        return announced
    is_a_table = by_extension in ("csv", "tsv")
    if by_extension and not is_a_table and not _may_be_another_list(source, by_extension):
        return by_extension
    table = by_extension if is_a_table else "tsv" if "\t" in source.first_lines[-1] else "csv"
    if source.options.shape or source.options.group is not None:
        return str(table)
    if not (is_a_table or source.options.columns) and (marked := _by_its_marks(source)):
        return marked
    readings = _by_header(source, is_a_table) or _by_rows(source, by_extension)
    chosen = _settled(source, readings)
    return str(table) if chosen == "csv" else chosen


def _may_be_another_list(source: Source, named: str) -> bool:
    """Edge lists are called .graph, .net and .konect too, and any list is called .edges."""
    if named == "metis":  # what may be damaged METIS stays METIS, to be refused
        header, *rows = (re.split("[#%{]", line)[0].split() for line in source.first_lines)
        is_of_one_width = all(len(row) == len(header) for row in rows)
        if not (is_of_one_width and metis.HEADER.fullmatch(source.first_lines[0])):
            return is_of_one_width
        n, m, width = int(header[0][:18]), int(header[1][:18]), len(header)
        count = sum(1 for _ in content_lines(source.text)) - 1
        may_be_regular = width < n and (n == count or 2 * m in (n * width, count * width))
        return m > 0 and not may_be_regular
    if named == "pajek":
        return not re.search(r"(?m)^\s*\*", source.head)
    return (named == "konect" and not source.head.lstrip().startswith("%")) or named == "edgelist"


def _by_its_marks(source: Source) -> str | None:
    """Return the format whose punctuation or alphabet the first lines have."""
    lines = source.first_lines
    if printed.recognises(source):
        return "printed"
    is_of_one_word = all(re.fullmatch(r"[^\s,]+", line) for line in lines[:3])
    is_in_the_alphabet = re.match(r">>\w+6<<|[:;&]?[?-~]+$", lines[0])
    # So is the header "start|end", but not the digits below it.
    if is_of_one_word and is_in_the_alphabet and not re.search(r"\|-?\d", source.head):
        return "sparse6" if lines[0].startswith((":", ">>s")) else "graph6"
    if all(map(WITH_COLON.fullmatch, lines[bool(COUNTS.fullmatch(lines[0])) :] or [""])):
        return "adjlist"
    links = [
        row for line in lines if (row := line.split("\t" if "\t" in source.head else None))[1:]
    ]
    if links and all(row[2:] and row[1] in USUAL_KINDS for row in links):
        return "sif"
    return "graphml" if lines[0].startswith("<") else None


def _sample(text: str, header: Header | None = None) -> Sample:
    text, delimiter = edge_list.as_plain_rows(text[: 1 << 20].rpartition("\n")[0] + "\n")
    if header:
        text, delimiter = below(text, header.line), header.delimiter
    try:
        return [cells for _, cells in islice(split(text, delimiter), SAMPLE_LINES)]
    except InputError:
        return [line.split() for _, line in islice(content_lines(text), SAMPLE_LINES)]


def _by_header(source: Source, is_a_table: bool) -> list[Reading]:
    text, columns = source.text, source.options.columns
    if columns:
        header = with_columns(text, columns)
        return _of_two_columns(source, header, places_of(columns, header.titles), is_a_table)
    edges, shapes = edge_list.header_of(text), first_header(text, lambda x: x.is_of_shapes)
    # Among words alone, "x y" or "start end" is an edge.
    if shapes and not re.search(r"\d|\A\s*\Z", below(source.head, shapes.line)):
        shapes = shapes if is_a_table and not edges else None
    if edges and shapes and shapes.line <= edges.line:
        if edges.keys[edges.column("source")] != "from":
            return [_EDGES, _INTERVALS._replace(what="intervals or shapes")]
        if shapes.playing("start") == edges.playing("source"):
            return _of_two_columns(source, edges, list(map(edges.column, EDGES)), is_a_table)
        return [_INTERVALS, _EDGES]
    return [_EDGES] if edges else [_INTERVALS] if shapes else []


def _of_two_columns(
    source: Source, header: Header, places: list[int], is_a_table: bool
) -> list[Reading]:
    """The user or the header has named two columns. Are they the ends of edges, or of intervals?"""
    titles = [header.titles[place].lower() for place in places]
    rows = [row for row in _sample(source.text, header) if len(row) > max(places)]
    pairs = [[row[place] for place in places] for row in rows]
    words = list(chain(*pairs))
    if 2 * sum(map(is_a_value, words)) <= len(words):
        return [_EDGES]
    if not all(plain_integer(word).lstrip("+-").isdigit() for word in words):
        return [_INTERVALS]
    of_edges, of_intervals = (any(map(x.search, titles)) for x in (_OF_EDGES, _OF_INTERVALS))
    if of_edges != of_intervals:
        return [_EDGES] if of_edges else [_INTERVALS]
    return [_EDGES, _INTERVALS] if _may_be_intervals(pairs, is_a_table) else [_EDGES]


def _may_be_intervals(pairs: Sample, is_a_table: bool) -> bool:
    """Outside a table, whole numbers must also be scattered, as the ends of edges seldom are."""
    if not pairs or 2 * sum(map(is_a_value, chain(*pairs))) <= 2 * len(pairs):
        return False
    if not all(plain_integer(word).lstrip("+-").isdigit() for word in chain(*pairs)):
        return all(map(is_a_value, chain(*pairs))) or is_a_table
    backwards = sum(float(low) > float(high) for low, high in pairs)
    values = set(map(float, chain(*pairs)))
    is_scattered = len(values) - len(pairs) >= max(2, len(pairs) / 8)
    is_scattered &= max(values) - min(values) > 1.5 * len(values)
    return backwards <= len(pairs) / 5 if is_a_table else is_scattered and not backwards


def _by_rows(source: Source, by_extension: str | None) -> list[Reading]:
    """A matrix, or a list that is true to its counts, vouches for itself. Bare rows do not."""
    rows = _sample(source.text) or [source.first_lines[0].split()]
    if found := _as_a_matrix(source, rows) or _under_counts(source, rows):
        return found
    if by_extension == "edgelist":
        return [_EDGES]
    if all(re.fullmatch(r"c\b.*|(h|\d+)(\s+-?[1-9]\d*)+\s+0", x) for x in source.first_lines):
        # Without a comment, a hard clause or a negation, "1 2 0" may be an edge of weight 0.
        is_sure = re.search(r"(?m)^[ch]|-", "\n".join(source.first_lines))
        return [_CLAUSES] if is_sure else [_CLAUSES, _EDGES, _LISTS]
    rows = rows[bool(counting_line(source.text)) :] or rows
    widths, is_a_table = set(map(len, rows)), by_extension in ("csv", "tsv")
    if {len(row) for row in rows[1:]} == {len(rows[0]) + 1} and source.head.startswith('"'):
        raise BadLine.at(1, "the rows are numbered, as by R: write it with row.names = FALSE")
    if min(widths) > 2 and set(chain(*rows)) <= {"0", "1"}:
        return [_UNKNOWN, _UNKNOWN]
    if widths != {len(rows[0])} or widths == {1}:
        may_have_weights = widths == {2, 3} and " {" in source.head
        return [_EDGES] if may_have_weights else [_LISTS, _LINKS, _EDGES, _UNKNOWN]
    titles = [] if any(map(is_a_value, rows[0])) or not rows[1:] else rows[0]
    found, body = [_EDGES], rows[bool(titles) :]
    if is_a_table or len(rows[0]) > edge_list.MOST_COLUMNS:  # its first columns have no claim
        named = [",".join(titles[:2])] * bool(
            all(titles[:2] or [""]) and set(titles).isdisjoint(chain(*body))
        )
        found = [_EDGES._replace(columns=x) for x in [*named, "", "1,3", "2,3"]] + [_UNKNOWN]
    if _may_be_intervals([row[:2] for row in body], is_a_table) or (
        any(map(_OF_INTERVALS.search, map(str.lower, titles[:2]))) and is_a_value(body[0][0])
    ):
        found.append(_INTERVALS._replace(columns="1,2" * (len(rows[0]) > 2 or bool(titles))))
    if len(rows[0]) > 2:
        return _as_features(source, body) or found + _as_lists(rows)
    return found


def _as_a_matrix(source: Source, rows: Sample) -> list[Reading]:
    last = rows[-1]
    if len(last) < 3 and len(rows) > 8 and len(last[0]) < 3:
        return []
    is_of_bits = all(re.fullmatch(r"[][01., ]*|true|false", x.lower()) for x in last[1:] or last)
    if not (is_of_bits or len(last) >= len(rows) - 1):
        return []
    if not isinstance(listing := _tried(source, _MATRIX), Listing):
        return []
    if listing.n > edge_list.MOST_COLUMNS or (
        not listing.weights and max(listing.n, len(rows)) > 2
    ):
        may_be_lists = listing.weights and not listing.names and listing.one_way_count()
        return [_MATRIX, _LISTS] if may_be_lists else [_MATRIX]
    is_likely = not listing.weights or not (listing.one_way_count() or len(listing.loops))
    return [*(_under_counts(source, rows) or [_EDGES]), _MATRIX] if is_likely else []


def _under_counts(source: Source, rows: Sample) -> list[Reading]:
    """The first line may count the vertices and edges, or be an edge itself."""
    counts = [int(word[:18]) for word in edge_list.counts_in(source.head)[1]]
    is_like_an_edge = len(rows[0]) > 1 and len(set(map(len, rows))) == 1
    lines = source.text.count("\n")
    header = metis.HEADER.fullmatch(source.first_lines[0])
    fits_metis = header and len(rows) - 1 <= int(header[1][:18]) <= lines + 1
    found = [_METIS] if fits_metis and _tried(source, _METIS) else []
    if not counts or edge_list.SNAP_COUNTS.search(source.head):
        return found
    vertices = {word for row in rows[1:] for word in row[:2]}
    if len(vertices) > max(counts) or (found and not is_like_an_edge):
        return found
    if not isinstance(listing := _tried(source, _COUNTED), Listing):
        # Its count of edges is too large for a vertex, so the list may be cut short.
        is_in_range = all(word.isdigit() and int(word[:18]) <= counts[0] for word in vertices)
        is_cut = is_in_range and counts[-1] > max(counts[0] + 1, len(rows)) > _FEW_EDGES
        is_cut = is_cut and 2 * len(set(re.findall(r"\d+", source.text))) > counts[0] + 4
        return found or ([_COUNTED, _EDGES] if is_cut else [])
    is_usual = listing.n == counts[0] and (listing.names or [0])[0] == 0
    if not is_usual and len(listing.pairs) < _FEW_EDGES and all(map(str.isdigit, vertices)):
        return found
    if not is_like_an_edge:
        has_unseen_vertices = len(counts) == 1 and not listing.graph.degrees.all()
        may_count_rows = has_unseen_vertices and listing.n == len(listing.pairs)
        may_be_lists = has_unseen_vertices and len({row[0] for row in rows}) == len(rows)
        return [_COUNTED] + [_EDGES] * may_count_rows + [_LISTS] * may_be_lists
    # As an edge, the first line would be a loop, or would have an end that no other edge has.
    is_from_zero = "0" in vertices and listing.graph.degrees.all()
    is_clear = listing.n == counts[0] and (is_from_zero or counts[1] >= counts[0])
    if is_clear and len(listing.pairs) >= _FEW_EDGES:
        return [*found, _COUNTED]
    is_swapped_by_chance = listing.n != counts[0] and counts[0] <= counts[1] + 1
    return found if is_swapped_by_chance else [*found, _EDGES, _COUNTED]


def _as_features(source: Source, rows: Sample) -> list[Reading]:
    firsts = {row[0] for row in rows}
    spans = [row[1:3] for row in rows if all(map(NUMBER.fullmatch, row[1:3]))]
    count = sum(float(start) <= float(end) for start, end in spans)
    # One damaged row does not make the others edges.
    if 2 * count <= len(rows):
        return []
    if "," not in source.first_lines[0] and any(x.lower().startswith("chr") for x in firsts):
        return [_BED]
    if count < len(spans):
        return []
    # Chromosomes may be called 1, 2, …, and a weighted edge is three numbers too.
    if all(map(NUMBER.fullmatch, firsts)) and 2 * len(firsts) > len(rows):
        return []
    return [_BED, Reading("csv", "closed intervals on one line", "2,3"), _EDGES]


def _as_lists(rows: Sample) -> list[Reading]:
    """The lists of a regular graph are of one length too. They hold only vertices, each once."""
    firsts, others = {row[0] for row in rows}, {word for row in rows for word in row[1:]}
    are_lists = len(firsts) == len(rows) and all(len(set(row)) == len(row) for row in rows)
    if not all(map(str.isdigit, firsts | others)):
        columns = zip(*rows, strict=True)
        return [_LISTS] * (are_lists and not any(map(firsts.isdisjoint, columns)))
    numbers = {int(word[:18]) for word in firsts | others}
    has_gaps = len(rows) < SAMPLE_LINES and max(numbers) - min(numbers) >= len(numbers)
    return [_LISTS] * (are_lists and not has_gaps and len({x[-1] for x in rows}) >= len(rows) / 3)


def _tried(source: Source, reading: Reading) -> Listing | Content | None:
    """Return the first thing that it reads, if it reads the whole file."""
    columns = tuple(reading.columns.split(",")) if reading.columns else source.options.columns
    try:
        found = list(record_named(reading.format).read(trial := source.trial(columns=columns)))
    except InputError:
        return None
    # Any text is valid SIF.
    return None if reading == _LINKS and trial.doubts else found[0]


def _settled(source: Source, readings: list[Reading]) -> str:
    """Return the one reading, or the first of several that give the same graph."""
    if len(readings) == 1:
        return readings[0].format
    tried = {reading: _tried(source, reading) for reading in readings if reading.format}
    graphs = [each.graph if isinstance(each, Listing) else None for each in tried.values()]
    forms = {graph is not None and (graph.n, graph.edges.tobytes()) for graph in graphs}
    if len(forms) == 1 and False not in forms and _UNKNOWN not in readings:
        return readings[0].format
    # An option is offered only if it reads the file, or tells the user that it is cut short.
    choices = [str(x) for x, found in tried.items() if _makes_sense(x, found) or x == _COUNTED]
    below_titles = _sample(source.text)[1:]
    if below_titles and all(row[2:] and NUMBER.fullmatch(row[-1]) for row in below_titles):
        choices.append("a table of sites against demands (--sites-in, and for distances --radius)")
    cause = f"the file does not say what it holds. It may be {', or '.join(choices)}"
    if not choices:
        cause = "the file is in no format that pardom reads, or it is damaged"
    if _LISTS in readings and COUNTS.fullmatch(source.first_lines[0]):
        cause += ". OR-Library's files of set covering are not read"
    raise BadLine.at(next(content_lines(source.head))[0], cause)


def _makes_sense(reading: Reading, found: Listing | Content | None) -> bool:
    if not isinstance(found, Listing) or reading == _MATRIX:
        return found is not None
    has_code = any(re.search(r"[{};=]", str(name)) for name in found.names or ())
    return not has_code and len(found.loops) <= max(2, len(found.pairs) / 2)
