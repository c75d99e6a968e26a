"""Instances on one line, as reports and `repr` print them, so that they can be pasted back."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, cast

from pardom.core.errors import InputError
from pardom.core.formats.graphs.mentioned import mentioned_graph
from pardom.core.formats.record import Content, Listing, as_pairs
from pardom.core.formats.text.cells import Cells
from pardom.core.formats.text.faults import at_line, shown
from pardom.core.formats.text.names import are_integers
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.model.exact import spelled, whole
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.core.model.limits import MAX_VERTICES, require_within
from pardom.core.model.line import Line
from pardom.core.model.network import Network
from pardom.core.model.pair import Pair
from pardom.core.model.serialisation import Json, Subject, Value, from_json
from pardom.core.model.shapes import Disks, Rectangles, Shapes, Squares
from pardom.core.text import counted

_SPELLED_OUT = 10
_LABEL = r"""(?:-?\d+|'[^']*'|"[^"]*"|\((?:[^()]|\([^()]*\))*\))"""
_PAIRS = r"\d+-\d+(?:[\s,]+\d+-\d+)*"
_INTERVAL = r"\[(-?\d[\d./]*), (-?\d[\d./]*)\]"
_OPENING = re.compile(
    r"(?:case|target|smallest:)?\s*(?=\d[\d,]* (?:vertex|vertices|elements?), |the (?:di)?graph\b"
    r"|the intervals \["
    r"|\(¬?x\d|\[\{|\[set\(|(?:Graph|Cover|Intervals|Squares|Rectangles|Disks)\()"
)
_COUNTED = re.compile(
    r"([\d,]+) vert\w+, ([\d,]+) (?P<noun>edge|arc)s?:?(?P<edges>.*?)"
    r"(?:; (?P<attribute>\w+):(?P<values>(?: -?\d+)*))?"
)
_PARAMETERS = re.compile(r"(?:; \w+ = \S+)*$")
_GEOMETRIC: dict[str, Any] = {x.__name__: x for x in (Intervals, Squares, Rectangles, Disks)}


def one_line(subject: Subject) -> str:
    """In full while it is small. A graph's vertices count from 1."""
    if isinstance(subject, Formula):
        return _formula_line(subject)
    if isinstance(subject, Value):
        return subject.literal
    if isinstance(subject, Pair):
        return "G has {}; H has {}".format(*map(one_line, subject.factors))
    if isinstance(subject, Network):
        return _network_line(subject)
    if isinstance(subject, Cover):
        sets = (f"{{{' '.join(str(u + 1) for u in sites)}}}" for sites in subject.covered_by)
        sizes = f"{counted(subject.n, 'element')}, {counted(subject.demands, 'set')}"
        return f"{sizes}: {' '.join(sets)}" if subject.edge_count <= 6 * _SPELLED_OUT else sizes
    if isinstance(subject, Graph):
        return graph_line(subject, is_whole=subject.m <= 3 * _SPELLED_OUT)
    if isinstance(subject, Intervals) and 0 < subject.n <= _SPELLED_OUT:
        pairs = zip(subject.starts, subject.ends, strict=True)
        return f"the intervals {', '.join(f'[{spelled(a)}, {spelled(b)}]' for a, b in pairs)}"
    said = repr(subject) if subject.n <= _SPELLED_OUT else f"{subject.n} {subject.kind}"
    if isinstance(subject, Shapes) and subject.line:
        point, direction = (
            ", ".join(map(spelled, xy)) for xy in (subject.line.point, subject.line.direction)
        )
        said += f" on the line from ({point}) along ({direction})"
    return said


def graph_line(graph: Graph, is_whole: bool) -> str:
    sizes = f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"
    if not graph.m or not is_whole:
        return sizes
    return f"{sizes}: " + " ".join(f"{u + 1}-{v + 1}" for u, v in graph.sorted_edges())


def _network_line(network: Network) -> str:
    noun, dash = ("arc", "->") if network.is_directed else ("edge", "-")
    said = f"{counted(network.n, 'vertex', 'vertices')}, {counted(len(network.edges), noun)}"
    if network.edges:
        said += ": " + " ".join(f"{u + 1}{dash}{v + 1}" for u, v in network.edges)
    if network.values:
        said += f"; {network.attribute}: {' '.join(map(str, network.values))}"
    return said


def _formula_line(formula: Formula) -> str:
    def literal(x: int) -> str:
        return f"x{x}" if x > 0 else f"¬x{-x}"

    said = " ∧ ".join(f"({' ∨ '.join(map(literal, clause))})" for clause in formula.clauses)
    is_short = Formula.of(formula.clauses).variable_count < formula.variable_count
    return f"{said} on {counted(formula.variable_count, 'variable')}" if is_short else said


def recognises(source: Source) -> bool:
    """Two words a line, such as "1-2 1-3", are left to the reader of edge lists."""
    lines = source.first_lines
    if _OPENING.match(lines[0]):
        return True
    are_edges = len(lines) > 1 and all(len(re.split(r"[\s,]+", line)) == 2 for line in lines)
    return not are_edges and all(re.fullmatch(rf"{_PAIRS},?", line) for line in lines)


def read(source: Source) -> Iterator[Content | Listing]:
    """An instance runs on, over lines that a terminal has wrapped, until the next one opens."""
    instances: list[tuple[int, list[str]]] = []
    for number, line in content_lines(source.text):
        opening = _OPENING.match(line)
        is_inside_a_formula = instances and instances[-1][1][-1].endswith("∧")
        if not instances or (opening and not is_inside_a_formula):
            instances.append((number, []))
        instances[-1][1].append(line[opening.end() :] if opening else line)
    if not instances:
        raise InputError("the file holds no instance")
    for number, lines in instances:
        with at_line(number + len(lines) - 1):
            yield _instance(_PARAMETERS.sub("", " ".join(lines)), source)


def _instance(text: str, source: Source) -> Content | Listing:
    if found := _COUNTED.fullmatch(text):
        return _counted_graph(found)
    if found := re.fullmatch(r"(\d+) elements?, (\d+) sets?:((?: \{[\d ]*\})*)", text):
        sets = [[int(u) for u in each.split()] for each in re.findall(r"\{(.*?)\}", found[3])]
        if len(sets) == int(found[2]):
            return _from_record({"kind": "cover", "n": int(found[1]), "sets": sets})
    elif found := re.fullmatch(
        r"(\([¬x\d ∨]*\)(?: ∧ \([¬x\d ∨]*\))*)(?: on (\d+) variables?)?", text
    ):
        signed = found[1].replace("¬x", "-").split("∧")
        clauses = [list(map(int, re.findall(r"-?\d+", clause))) for clause in signed]
        return Formula.of(clauses, int(found[2]) if found[2] else None)
    elif re.fullmatch(rf"the intervals {_INTERVAL}(?:, {_INTERVAL})*", text):
        starts, ends = zip(*re.findall(_INTERVAL, text), strict=True)
        return Intervals(starts, ends)
    elif re.fullmatch(rf"{_PAIRS},?|the (?:di)?graph(?: {_LABEL}(?:->?{_LABEL})?)*", text):
        return _labelled_graph(text, source)
    else:
        with suppress(SyntaxError, ValueError, TypeError, KeyError, RecursionError, MemoryError):
            return _from_python(text)
    raise InputError(f"{shown(text)} is not a whole instance as pardom prints one")


def _from_record(record: Json) -> Content:
    require_within(record["n"], MAX_VERTICES, "vertices")
    return cast(Content, from_json(record))


def _counted_graph(found: re.Match[str]) -> Listing:
    n, m = (int(count.replace(",", "")[:19] or 0) for count in found.groups()[:2])
    listed = found["edges"].replace("->", "-")
    if not re.fullmatch(rf"\s*(?:{_PAIRS})?", listed):
        raise InputError(f"expected edges such as 1-2, not {shown(listed)}")
    ends = [int(word[:10]) for word in re.findall(r"\d+", listed)]
    if len(ends) != 2 * m:
        raise InputError(f"{len(ends) // 2} of the {m} edges are listed: use the finding's file")
    first = 0 if 0 in ends else 1
    if max(ends, default=0) >= n + first:
        raise InputError(f"{max(ends)} is not one of {n:,} vertices")
    listing = Listing(
        n, as_pairs(ends) - first, None if first else range(n), found["noun"] == "arc"
    )
    if values := dict(enumerate(map(int, (found["values"] or "").split()))):
        if len(values) != (m if found["attribute"] == "weight" else n):
            raise InputError(f"the list of each {found['attribute']} has the wrong length")
        if found["attribute"] == "weight":
            listing.weights = values
        else:
            listing.attributes = {found["attribute"]: values}
    return listing


def _labelled_graph(text: str, source: Source) -> Listing:
    listed = re.findall(rf"({_LABEL})(?:->?({_LABEL}))?", text)
    labels = list(dict.fromkeys(filter(None, chain(*listed))))
    ends = list(chain(*filter(all, listed)))
    if are_integers(labels):
        mentions = Cells("the vertex", labels + ends, range(len(labels + ends)))
        listing = mentioned_graph(source, mentions, len(labels))
    else:
        words = [label.strip("'") for label in labels]
        names = words if len(set(words)) == len(words) else labels
        listing = Listing(len(labels), as_pairs(list(map(labels.index, ends))), names)
    listing.is_arc = text.startswith("the digraph")
    return listing


def _from_python(text: str) -> Content | Listing:
    """A list of sets, or a call of a constructor. It is parsed, and never run."""
    if text.startswith("["):
        sets = ast.literal_eval(text)
        names = sorted({member for members in sets for member in members}, key=repr)
        numbered = [list(map(names.index, members)) for members in sets]
        return cover_of_sets(len(names), numbered, names=names, site_labels=names)
    call, _, line = text.partition(" on the line from ")
    name, _, arguments = call.partition("(")
    # Numbers are quoted, so that none is rounded; and the keywords are in their usual order.
    quoted = re.sub(r"-?\d[\d./]*", r'"\g<0>"', re.sub(r"\w+=", "", arguments))
    values = ast.literal_eval(f"({quoted.removesuffix(')')},)")
    if name == "Graph":
        n = int(values[0])
        pairs = [[whole(int(end), "a vertex", 0, n - 1) for end in (u, v)] for u, v in values[1]]
        return Listing(n, as_pairs(list(chain(*pairs))), range(n))
    if name == "Cover":
        return Cover([list(map(int, demands)) for demands in values[0]])
    if line:
        x, y, dx, dy = re.findall(r"-?\d[\d./]*", line)
        values += (Line((x, y), (dx, dy)),)
    return cast(Content, _GEOMETRIC[name](*values))
