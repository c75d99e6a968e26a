"""The text of an instance or a formula, in each format."""

import csv
import io
import json
import re
from collections.abc import Iterable
from fractions import Fraction
from html import escape
from urllib.parse import quote

from pardom.core.errors import InputError
from pardom.core.formats.graphs import edge_list
from pardom.core.formats.graphs import graph6 as graph6_lines
from pardom.core.formats.graphs.matrix import MOST_VERTICES
from pardom.core.formats.graphs.mentioned import is_punctuation
from pardom.core.formats.printed import graph_line
from pardom.core.formats.tables.features import MAX_LENGTH
from pardom.core.formats.text.names import (
    FORMULA_LIKE,
    MISSING,
    are_integers,
    is_plain_word,
    warn_of_numbering,
    written_labels,
    written_names,
)
from pardom.core.formats.text.numerals import plain_integer
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Column, spelled
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.network import Network
from pardom.core.model.shapes import Rectangles, Shapes


def _lines(lines: Iterable[str]) -> str:
    return "".join([f"{line}\n" for line in lines])


def _numbered_edges(graph: Graph, template: str) -> str:
    return _lines(template.format(u + 1, v + 1) for u, v in graph.sorted_edges())


def numbered(head: str, edge: str, graph: Graph) -> str:
    """Write a header with the counts `n` and `m`, and then the edges, by their ends from 1."""
    warn_of_numbering(graph, first=1)
    return f"{head}\n".format(n=graph.n, m=graph.m) + _numbered_edges(graph, edge)


def network_in_dimacs(network: Network) -> str:
    """As in DIMACS: a vertex's number is on a line "n V NUMBER", and an arc starts with "a"."""
    lines = [f"p {'sp' if network.is_directed else 'ds'} {network.n} {len(network.edges)}"]
    if not network.is_on_edges:
        lines += [f"n {v} {value}" for v, value in enumerate(network.values, 1)]
    for place, (u, v) in enumerate(network.edges):
        weight = f" {network.values[place]}" if network.is_on_edges else ""
        lines.append(f"{'a ' if network.is_directed else ''}{u + 1} {v + 1}{weight}")
    return "\n".join([*lines, ""])


def _neighbours(graph: Graph) -> list[list[int]]:
    return [sorted(closed[1:]) for closed in graph.neighbourhoods]


def metis(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    rows = (" ".join(str(u + 1) for u in near) for near in _neighbours(graph))
    return _lines(["% METIS", f"{graph.n} {graph.m}", *rows])


def matrix(graph: Graph) -> str:
    if not 0 < graph.n <= MOST_VERTICES:
        raise InputError(f"a matrix holds 1 to {MOST_VERTICES:,} vertices: use pace")
    warn_of_numbering(graph, first=1)
    rows = map(set, _neighbours(graph))
    return _lines(" ".join(["01"[u in near] for u in range(graph.n)]) for near in rows)


def printed(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    return graph_line(graph, is_whole=True) + "\n"


def graph6(graph: Graph) -> str:
    warn_of_numbering(graph, first=0)
    return graph6_lines.encode(graph) + "\n"


def sparse6(graph: Graph) -> str:
    import networkx as nx

    warn_of_numbering(graph, first=0)
    return str(nx.to_sparse6_bytes(graph.to_networkx(), header=False).decode())


def _mentionable(graph: Graph) -> list[str]:
    """Return the names, if a list would give them back; else numbers, with a warning."""
    if graph.n == 0:
        raise InputError("a list cannot hold a graph without vertices: use pace")

    def is_read_back(name: str) -> bool:
        is_a_name = not (MISSING.fullmatch(name) or is_punctuation(name))
        return is_plain_word(name) and is_a_name and plain_integer(name) == name

    return written_labels(graph, is_read_back)


def edges(graph: Graph) -> str:
    if not graph.degrees.all():
        raise InputError("an edge list cannot hold isolated vertices: use pace or adjlist")
    labels = _mentionable(graph)
    text = _lines(f"{labels[u]} {labels[v]}" for u, v in graph.sorted_edges())
    if are_integers(labels):
        return text
    # Under a header, a first edge of words cannot be taken for one.
    if any(are_integers([label]) for label in labels) or edge_list.header_of(text):
        return "source target\n" + text
    starts_apart = graph.m > 1 and graph.degrees[graph.sorted_edges()[0]].sum() == 2
    return f"{edge_list.NO_HEADER}\n{text}" if starts_apart else text


def adjacency_lists(graph: Graph) -> str:
    """As networkx writes and reads them: no colons, and each edge once."""
    labels, rows = _mentionable(graph), enumerate(_neighbours(graph))
    return _lines(" ".join(labels[u] for u in [v, *near] if u >= v) for v, near in rows)


def sif(graph: Graph) -> str:
    labels = _mentionable(graph)
    alone = (label for label, degree in zip(labels, graph.degrees, strict=True) if not degree)
    return _lines([*(f"{labels[u]}\tpp\t{labels[v]}" for u, v in graph.sorted_edges()), *alone])


def _labels(graph: Graph) -> list[str]:
    return written_labels(graph, lambda name: name != "" and name.isprintable())


def pajek(graph: Graph) -> str:
    labels = written_labels(graph, lambda x: x.isprintable() and bool(re.fullmatch(r'[^"\\]+', x)))
    vertices = _lines(f'{v} "{label}"' for v, label in enumerate(labels, 1))
    return f"*Vertices {graph.n}\n{vertices}*Edges\n{_numbered_edges(graph, '{} {}')}"


def gml(graph: Graph) -> str:
    labels = _labels(graph)
    escaped = (re.sub(r'[^ -~]|["&]', lambda c: f"&#{ord(c[0])};", label) for label in labels)
    nodes = (f'  node [ id {v} label "{label}" ]\n' for v, label in enumerate(escaped))
    edges = (f"  edge [ source {u} target {v} ]\n" for u, v in graph.sorted_edges())
    return "".join(["graph [\n", *nodes, *edges, "]\n"])


def graphml(graph: Graph) -> str:
    ids = [escape(label) for label in written_labels(graph, str.isprintable)]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <graph edgedefault="undirected">',
        *(f'    <node id="{label}"/>' for label in ids),
        *(f'    <edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in graph.sorted_edges()),
        "  </graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


def gexf(graph: Graph) -> str:
    labels = _labels(graph)
    edges = enumerate(graph.sorted_edges())
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
        '  <graph defaultedgetype="undirected">',
        "    <nodes>",
        *(f'      <node id="{v}" label="{escape(label)}"/>' for v, label in enumerate(labels)),
        "    </nodes>",
        "    <edges>",
        *(f'      <edge id="{i}" source="{u}" target="{v}"/>' for i, (u, v) in edges),
        "    </edges>",
        "  </graph>",
        "</gexf>\n",
    ]
    return "\n".join(lines)


def node_link(graph: Graph) -> str:
    labels = written_labels(graph, str.isprintable)
    ids = labels if are_integers(labels) else [json.dumps(x, ensure_ascii=False) for x in labels]
    nodes = ",".join(f'\n  {{"id": {each}}}' for each in ids)
    links = ",".join(
        f'\n  {{"source": {ids[u]}, "target": {ids[v]}}}' for u, v in graph.sorted_edges()
    )
    kind = '"directed": false, "multigraph": false, "graph": {}'
    return f'{{{kind},\n"nodes": [{nodes}\n],\n"edges": [{links}\n]}}\n'


def hitting_sets(cover: Cover) -> str:
    if not all(cover.covered_by) or cover.weights is not None or cover.fixed:
        raise InputError("the hgr format holds no weight, fixed site or demand without a site")
    warn_of_numbering(cover, first=1)
    lines = (" ".join(str(u + 1) for u in sorted(sites)) + "\n" for sites in cover.covered_by)
    return f"p hs {cover.n} {cover.demands}\n" + "".join(lines)


def table(instance: Instance, delimiter: str) -> str:
    columns: dict[str, Iterable[str]] = {}
    names = written_names(instance, lambda name: name.isprintable() and name == name.strip() != "")
    if names is not None:
        columns["id"] = names if are_integers(names) else map(_as_text, names)
    columns.update({title: map(spelled, numbers) for title, numbers in _numbers(instance).items()})
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def _as_text(name: str) -> str:
    return "'" + name if FORMULA_LIKE.match(name) else name


def _numbers(instance: Instance) -> dict[str, Iterable[Fraction]]:
    if isinstance(instance, Intervals):
        return {"start": instance.starts, "end": instance.ends}
    if isinstance(instance, Rectangles):
        tops = [bottom + instance.height for bottom in instance.y_min]
        sides = {"x_min": instance.x_min, "x_max": instance.x_max, "y_min": instance.y_min}
        return {**sides, "y_max": tops}
    if isinstance(instance, Shapes):
        return {
            title: value if isinstance(value, Column) else [value] * instance.n
            for title, value in instance.arguments().items()
        }
    raise InputError(f"a table cannot hold {instance.kind}")


def _as_features(instance: Instance, format: str) -> Intervals:
    """The instance, if it can be written as features."""
    if not isinstance(instance, Intervals) or not all(
        x.denominator == 1 and 0 <= x < MAX_LENGTH for x in (*instance.starts, *instance.ends)
    ):
        raise InputError(
            f"the {format} format holds only intervals of whole numbers from 0: use csv"
        )
    if instance.n == 0:
        raise InputError(f"the {format} format needs at least one interval: use csv")
    return instance


def bed(instance: Instance) -> str:
    """All on one chromosome. The closed [3, 5] is the bases 3, 4 and 5."""
    instance = _as_features(instance, "bed")
    columns = [
        ["chr1"] * instance.n,
        map(str, instance.starts),
        (str(x + 1) for x in instance.ends),
    ]
    if names := written_names(instance, lambda name: is_plain_word(name) and name != "."):
        columns.append(names)
    return "".join("\t".join(cells) + "\n" for cells in zip(*columns, strict=True))


def gff(instance: Instance) -> str:
    """All on one chromosome, and on the bases that BED would give: [3, 5] is written 4 to 6."""
    features = _as_features(instance, "gff")
    names = written_names(features, lambda x: x.isprintable() and x == x.strip() not in ("", "."))
    attributes = [f"ID={quote(name, safe=' :')}" for name in names] if names else ["."] * features.n
    return "##gff-version 3\n" + "".join(
        f"chr1\t.\tregion\t{start + 1}\t{end + 1}\t.\t.\t.\t{attribute}\n"
        for start, end, attribute in zip(features.starts, features.ends, attributes, strict=True)
    )


def cnf(formula: Formula) -> str:
    return f"p cnf {formula.variable_count} {len(formula.clauses)}\n" + _clauses(formula, ())


def wcnf(formula: Formula) -> str:
    """The older form, whose header keeps variables that no clause uses."""
    count = len(formula.clauses)
    return f"p wcnf {formula.variable_count} {count} {count + 1}\n" + _clauses(formula, (1,))


def _clauses(formula: Formula, weight: tuple[int, ...]) -> str:
    return "".join(" ".join(map(str, (*weight, *clause, 0))) + "\n" for clause in formula.clauses)
