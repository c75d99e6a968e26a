"""One edge a line: two vertices, then perhaps a weight."""

import csv
import re
from array import array
from collections.abc import Iterator
from itertools import chain, islice

from pardom.core.errors import InputError
from pardom.core.formats.edges import as_pairs, named_graph
from pardom.core.formats.faults import BadLine, shown
from pardom.core.formats.names import are_integers, is_plain_word, written_labels
from pardom.core.formats.source import Source, content_lines
from pardom.core.graph import Graph

COMMENTS = "#%"
_SAMPLE_ROWS = 100
_HEADER = re.compile(
    r"(source|src|from)(node)?(id)?,(target|dst|dest|destination|to)(node)?(id)?"
    r"|(node|vertex|id)[1a],(node|vertex|id)[2b]"
)


def read(source: Source) -> Iterator[Graph]:
    rows = _without_header(split_rows(source.text), source)
    index: dict[str, int] = {}
    ends = array("q")
    width = 0
    for number, cells in rows:
        width = width or len(cells)
        if len(cells) < 2 or "" in cells[:2]:
            raise BadLine.at(
                number, f"expected an edge's two vertices, not {shown(' '.join(cells))}"
            )
        if len(cells) != width and max(width, len(cells)) > 3:
            cause = f"{len(cells)} columns after {width}: for adjacency lists use --format adjlist"
            raise BadLine.at(number, cause)
        if len(cells) > 2:
            source.drop("weights")
        ends.append(index.setdefault(cells[0], len(index)))
        ends.append(index.setdefault(cells[1], len(index)))
    if not ends:
        raise InputError("the file has no edges")
    _require_one_spelling(index, source)
    _doubt_counts(list(index), len(ends) // 2, source)
    yield named_graph(source, index, as_pairs(ends))


def is_header(cells: list[str]) -> bool:
    return _HEADER.fullmatch(re.sub("[ _]", "", ",".join(cells[:2]).lower())) is not None


def split_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line, split as the first line is: by tabs, semicolons, commas or spaces."""
    delimiter = None
    for number, whole_line in content_lines(text, COMMENTS):
        # networkx writes an edge's attributes as a dictionary.
        line, _, attributes = whole_line.partition(" #")[0].partition(" {")
        delimiter = delimiter or _delimiter(line)
        used = delimiter if delimiter in line else " "
        if '"' in line:
            cells = _quoted_cells(line, number, used)
        else:
            cells = line.split() if used == " " else [cell.strip() for cell in line.split(used)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells if attributes in ("", "}") else [*cells, attributes]


def _delimiter(line: str) -> str:
    if re.match(r"\d+\s+\d+(\s|$)", line):  # a comma further on is decimal
        return " "
    return next(filter(re.sub('"[^"]*"', "", line).__contains__, "\t;,"), " ")


def _quoted_cells(line: str, number: int, delimiter: str) -> list[str]:
    spaced = line.replace("\t", " ") if delimiter == " " else line
    try:
        reader = csv.reader([spaced], delimiter=delimiter, skipinitialspace=True, strict=True)
        return [cell.strip() for cell in next(reader)]
    except csv.Error:
        raise BadLine.at(number, f"a quote is unmatched in {shown(line)}") from None


def _without_header(
    rows: Iterator[tuple[int, list[str]]], source: Source
) -> Iterator[tuple[int, list[str]]]:
    sample = list(islice(rows, _SAMPLE_ROWS))
    if sample and is_header(sample[0][1]):
        del sample[0]
    elif len(sample) > 1 and not any(word.isdigit() for word in sample[0][1][:2]):
        if are_integers([word for _, cells in sample[1:] for word in cells[:2]]):
            source.remark(f"line {sample.pop(0)[0]} was read as a header, not as an edge")
    return chain(sample, rows)


def _require_one_spelling(index: dict[str, int], source: Source) -> None:
    """Among numbers, "01" or "1.0" beside "1" may be one vertex or two."""
    words = list(index)
    if are_integers(words):
        return
    for word in words:
        number = re.fullmatch(r"\+?0*([0-9]{1,18})(?:\.0+)?", word)
        if number and number[1] != word and number[1] in index:
            source.remark(f"{shown(word)} and {shown(number[1])} were read as different vertices")
            return


def _doubt_counts(words: list[str], row_count: int, source: Source) -> None:
    """Programming contests put the numbers of vertices and edges on the first line."""
    if row_count > 2 and words[1:2] == [str(row_count - 1)] and are_integers(words):
        n, _, *others = map(int, words)
        if max(others, default=0) <= n:
            source.remark(
                "the first line was read as an edge: if it is counts, put 'p ds' before it"
            )


def dump(graph: Graph) -> str:
    if graph.n == 0 or not graph.degrees.all():
        raise InputError("an edge list cannot hold isolated vertices, or none: use pace or adjlist")
    labels = written_labels(graph, is_plain_word)
    rows = [[labels[u], labels[v]] for u, v in graph.sorted_edges()]
    # Under a header, a first edge of words cannot be taken for one.
    is_unclear = is_header(rows[0]) or (not are_integers(labels) and any(map(_is_number, labels)))
    return "source target\n" * is_unclear + "".join(f"{u} {v}\n" for u, v in rows)


def _is_number(label: str) -> bool:
    return are_integers([label])
