"""Cytoscape's SIF: a node, a kind of interaction and any number of other nodes, or a node alone."""

import re
from array import array
from collections.abc import Iterator
from itertools import chain, islice

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import as_pairs
from pardom.core.formats.graphs.undeclared_vertices import mention_labels, mentioned_graph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source, all_lines
from pardom.core.formats.values.cells import Rows
from pardom.core.formats.values.numerals import NUMBER
from pardom.core.model.graph import Graph

_USUAL_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"}
_KIND_TITLE = re.compile(r"(?:interaction|relation(?:ship)?|edge)?[ _.]?(?:type)?", re.IGNORECASE)
_SECOND_WORDS = ("with", "to", "of", "by")

_Doubts = Iterator[tuple[int, str]]  # lines that are valid SIF, but may be meant otherwise


def recognises(source: Source) -> bool:
    """Only by the kinds that Cytoscape names: three other words may be an edge and its label."""
    delimiter = "\t" if "\t" in source.head else None
    rows = [line.split(delimiter) for line in source.first_lines]
    links = [cells for cells in rows if len(cells) > 1]
    return bool(links) and all(len(cells) > 2 and cells[1] in _USUAL_KINDS for cells in links)


def read(source: Source) -> Iterator[Graph]:
    index: dict[str, int] = {}
    kinds: dict[str, int] = {}  # each with its first line
    alone: dict[str, int] = {}
    ends = array("q")
    for number, (node, *rest) in _rows(source.text):
        first = index.setdefault(node, len(index))
        if not rest:
            alone.setdefault(node, number)
            continue
        kinds.setdefault(rest[0], number)
        for other in rest[1:]:
            ends.extend((first, index.setdefault(other, len(index))))
    if not index:
        raise InputError("the file has no nodes")
    doubts = chain(
        _comments(source.text, index),
        _split_kinds(source.text, index),
        _unsplit_lines(alone, kinds),
        _titles(alone, kinds, index),
        _false_kinds(source.text, kinds, index),
        _weights(source.text, index),
    )
    for number, doubt in islice(doubts, 1):
        source.doubt(number, doubt)
    if kinds and alone and min(alone.values()) < min(kinds.values()):
        source.remark(f"{shown(next(iter(alone)))} was read as a node, not as a title")

    def line_of(word: str) -> int:
        return next(number for number, cells in _rows(source.text) if word in cells)

    yield mentioned_graph(source, list(index), as_pairs(ends), line_of)


def _rows(text: str) -> Rows:
    """One tab anywhere makes tabs the delimiter, and spaces part of the names."""
    has_tabs = "\t" in text
    for number, whole in enumerate(all_lines(text), 1):
        line = whole.rstrip()
        if not line or line.startswith(("# ", "##")) or line == "#":
            continue
        cells = [cell.strip() for cell in line.split("\t")] if has_tabs else line.split()
        if len(cells) == 2 or not all(cells[:3]):
            cause = f"expected 'NODE KIND NODE…', not {shown(line)}"
            raise BadLine.at(number, f"{cause}: for plain pairs, use --format edgelist")
        if '"' in line:
            cells = [_unquoted(cell, number) for cell in cells]
        if cells := list(filter(None, cells)):
            yield number, cells


def _unquoted(cell: str, number: int) -> str:
    """R and spreadsheets quote text."""
    if cell.count('"') % 2 or cell == '""':
        cause = f"{shown(cell)} is no whole name: where names have spaces, separate them by tabs"
        raise BadLine.at(number, cause)
    return cell[1:-1] if cell.startswith('"') and cell.endswith('"') else cell


def _split_kinds(text: str, nodes: dict[str, int]) -> _Doubts:
    """Without tabs, "a interacts with b" has a node called "with"."""
    if "\t" in text or not any(word in nodes for word in _SECOND_WORDS):
        return
    for number, cells in _rows(text):
        if len(cells) > 3 and cells[2] in _SECOND_WORDS:
            yield number, f"{shown(cells[2])} may be part of the kind: separate them by tabs"


def _unsplit_lines(alone: dict[str, int], kinds: dict[str, int]) -> _Doubts:
    """A line with another delimiter would pass for one node."""
    for name, number in alone.items():
        words = re.split(r"[\s,;|]+", name)
        if len(words) > 1 and (not kinds or any(word in kinds for word in words[1:-1])):
            cause = "may be one node or an interaction: separate all lines alike, by tabs or spaces"
            yield number, f"{shown(name)} {cause}"


def _titles(alone: dict[str, int], kinds: dict[str, int], nodes: dict[str, int]) -> _Doubts:
    """Any stray text is a valid node."""
    first_link = min(kinds.values(), default=0)
    have_spaces = any(" " in name for name in nodes if name not in alone)
    for name, number in alone.items():
        if name.startswith("```") or (number < first_link and " " in name and not have_spaces):
            yield number, f"{shown(name)} may be a title: remove it"


def _false_kinds(text: str, kinds: dict[str, int], nodes: dict[str, int]) -> _Doubts:
    """Neither a header nor an edge's second end belongs in the second column."""
    for kind, number in kinds.items():
        if _KIND_TITLE.fullmatch(kind) and len(kinds) > 1:
            uses = sum(cells[1:2] == [kind] for _, cells in _rows(text))
            if uses == 1:
                yield number, "this may be a header, which SIF has not: remove it"
    shared = [kind for kind in kinds if kind in nodes and kind not in ("1", "-1", *_USUAL_KINDS)]
    if len(shared) > len(kinds) / 4:
        cause = f"{shown(shared[0])} is a kind of interaction here, and a node elsewhere"
        yield kinds[shared[0]], f"{cause}: for edges, use --format edgelist or --format adjlist"


def _comments(text: str, nodes: dict[str, int]) -> _Doubts:
    """SIF has no comments, so only "# " and "##" are taken for them."""
    if any(name.startswith("#") for name in nodes):
        for number, cells in _rows(text):
            if cells[0].startswith("#"):
                yield number, f"{shown(cells[0])} may start a comment: put a space after the #"


def _weights(text: str, nodes: dict[str, int]) -> _Doubts:
    """SIF has no weights, but people add them, and they would become nodes."""
    if not any(map(NUMBER.fullmatch, nodes)):
        return
    links = [(number, cells) for number, cells in _rows(text) if len(cells) > 2]
    firsts = {cells[0] for _, cells in links}
    are_numbered = any(map(NUMBER.fullmatch, firsts))
    for number, cells in links:
        last = cells[-1]
        is_extra = len(cells) > 3 or ("." in last and cells[1] not in _USUAL_KINDS)
        is_odd = NUMBER.fullmatch(last) and not (are_numbered and last.isdigit())
        if is_extra and is_odd and last not in firsts:
            cause = f"{shown(last)} may be a node or a weight, which SIF has not: remove weights"
            yield number, f"{cause}, or use --format edgelist for 'NODE NODE WEIGHT'"


def dump(graph: Graph) -> str:
    if graph.n == 0:
        raise InputError("the sif format cannot hold a graph without vertices: use pace")
    labels = mention_labels(graph)
    lines = [f"{labels[u]}\tpp\t{labels[v]}" for u, v in graph.sorted_edges()]
    lines += [label for label, degree in zip(labels, graph.degrees, strict=True) if not degree]
    return "".join(line + "\n" for line in lines)


FORMAT = Format("sif", ("sif",), recognises, read, dump, Holds.GRAPH)
