"""The file that a command reads, with the options of reading, and saying what was read."""

import csv
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, cast

from pardom.cli import common
from pardom.core.errors import InputError
from pardom.core.formats.numbers import read_numbers
from pardom.core.formats.options import Options
from pardom.core.formats.reading import only, read_cover, read_with_format
from pardom.core.formats.record import Content, Loaded
from pardom.core.formats.text.names import one_spelling
from pardom.core.model.cover import Cover, as_cover, underlying, with_fixed
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.core.text import counted
from pardom.problems.kinds import DIGRAPHS, FORMULAS, NUMBERS, SETS
from pardom.problems.problem import Problem
from pardom.reductions import clause_graph

_FOR_NAMED_GRAPHS = ("file", "graph", "fixed", "total", "distance", "as_is", "drop_loops", "_first")


def as_solvable(subject: Content) -> Instance:
    """A formula stands for its G_C."""
    return clause_graph(subject) if isinstance(subject, Formula) else subject


def as_instance_of(problem: Problem, subject: Any) -> Any:
    """What a file holds, as the problem's functions take it, and with the file's names."""
    if isinstance(subject, Cover) and (subject.sites_are_demands or subject.fixed):
        raise InputError(f"{problem.name} takes no weights, fixed sites or variants of domination")
    if isinstance(subject, Cover) and problem.kind is SETS:
        if subject.weights is not None:
            raise InputError(f"{problem.name} takes no weights")
        return [{subject.name_of(u) for u in sites} for sites in subject.covered_by]
    if isinstance(subject, Instance) and not isinstance(subject, Cover) and problem.kind.is_a_graph:
        if attribute := problem.kind.attribute:
            raise InputError(f"{problem.name} needs a graph's file with a {attribute}, such as GML")
        return subject.graph.to_networkx([subject.name_of(v) for v in range(subject.n)])
    is_a_formula = isinstance(subject, Formula) and problem.kind is FORMULAS
    if (
        is_a_formula
        or isinstance(subject, list)
        or (hasattr(subject, "adj") and problem.kind.is_a_graph)
    ):
        return subject
    files = {"sets": "sets, in the hgr format", "formulas": "a CNF formula", "numbers": "numbers"}
    raise InputError(
        f"{problem.name} needs {files.get(problem.kind.name, 'a graph')}, which this file is not"
    )


def _with_attribute(graph: Any, wanted: str, given: str | None) -> None:
    """--weight says which attribute of the vertices stands for it. DIMACS and METIS have one."""
    for _, data in graph.nodes(data=True) if wanted in ("cost", "terminal") else ():
        source = given or (wanted if wanted in data else "weight")
        if source in data or given:
            data[wanted] = data.get(source)


def what_was_read(loaded: Loaded) -> str:
    said = ", ".join(filter(None, [_sizes(loaded.format, loaded.content), loaded.surface]))
    return f"{said}; named by row number" if loaded.has_row_numbers else said


def _sizes(format: str, subject: Any) -> str:
    if isinstance(subject, list):
        return f"read: {counted(len(subject), 'number')}"
    if hasattr(subject, "adj"):
        links = "arcs" if subject.is_directed() else "edges"
        return f"read: {format}, {len(subject)} vertices, {subject.size()} {links}"
    if isinstance(subject, Formula):
        return f"read: {format}, {subject.variable_count} variables, {len(subject.clauses)} clauses"
    if isinstance(subject := underlying(subject), Cover):
        sizes = f"{subject.n} sites, {subject.demands} demands"
        return f"read: {format}, {sizes}, {subject.edge_count} pairs of a site and its demand"
    kind = "" if subject.kind == "graph" else f" ({subject.kind})"
    return f"read: {format}, {subject.n} vertices{kind}, {subject.edge_count} edges"


def _listed(typed: str, names: list[str]) -> list[str]:
    """Names with commas between them. One that holds a comma may be quoted."""
    whole, parts = one_spelling(typed), list(map(one_spelling, next(csv.reader([typed]), [])))
    if len(parts) < 2 or whole not in names:
        return parts
    if set(parts) <= set(names):
        raise InputError(f'{whole!r} is one name, and also a list of names: put each in "quotes"')
    return [whole]


@dataclass
class Input:
    file: str
    format: str | None = None
    shape: str | None = None
    size: str | None = None
    columns: str | None = None
    group: str | None = None
    line: str | None = None
    weight: str | None = None
    fixed: str | None = None
    total: bool = False
    distance: int = 1
    directed: bool = False
    radius: str | None = None
    sites: str | None = None
    name: str | None = None
    places: str | None = None
    sites_in: str | None = None
    geographic: bool = False
    graph: str | None = None
    as_is: bool = False
    dates: str | None = None
    drop_loops: bool = False
    _first: Loaded | None = None

    @classmethod
    def of(cls, file: str, options: Mapping[str, Any]) -> "Input":
        """Take the options of reading from all those of a command."""
        own = {field.name for field in fields(cls)} - {"file"}
        return cls(file, **{name: value for name, value in options.items() if name in own})

    def varied(self, loaded: Loaded, deadline: Deadline = NEVER) -> Loaded:
        """With --total, --distance and --fixed, which count against a time limit."""
        subject = loaded.content
        if self.total or self.distance != 1:
            with alarm(deadline):
                subject = Cover.of(as_solvable(subject), None, self.distance, self.total)
        if self.fixed is not None:
            instance = as_solvable(subject)
            names = [one_spelling(instance.name_of(v)) for v in range(instance.n)]
            subject = with_fixed(as_cover(instance), _listed(self.fixed, names), names)
        return loaded._replace(content=subject)

    def each_for(self, problem: Problem) -> Iterator[Loaded]:
        """With the directions, attributes or numbers that the problem needs."""
        kind, takes_arcs = problem.kind, problem.takes_digraphs_too
        counts_edges, counts_loops = problem.counts_edges, problem.counts_loops
        if kind is NUMBERS and self.graph is None:
            yield Loaded("numbers", read_numbers(self.file))
        elif kind is DIGRAPHS or takes_arcs or kind.attribute or counts_edges:
            if self.total or self.distance != 1 or self.fixed or self.radius:
                raise InputError(f"{problem.name} takes no fixed sites or variants of domination")
            if self.weight and kind.attribute not in ("cost", "terminal"):
                raise InputError(f"{problem.name} takes no weights of vertices")
            plain = replace(self, weight=None, directed=self.directed or kind is DIGRAPHS)
            for loaded in plain.each(
                keeps_data=True,
                prefers_arcs=takes_arcs,
                counts_edges=counts_edges,
                counts_loops=counts_loops,
            ):
                if hasattr(loaded.content, "adj"):
                    _with_attribute(loaded.content, kind.attribute, self.weight)
                yield loaded
        else:
            yield from self.each(counts_loops=counts_loops)

    def _named(self, as_networkx: bool) -> Loaded:
        from pardom.generators.named_graphs import graph_named

        for option in fields(self):
            if option.name not in _FOR_NAMED_GRAPHS and getattr(self, option.name):
                raise InputError("--graph has no columns, weights, directions or coordinates")
        graph = graph_named(str(self.graph))
        return Loaded("--graph", graph.to_networkx(range(1, graph.n + 1)) if as_networkx else graph)

    def each(self, counts_loops: bool = False, **reading: bool) -> Iterator[Loaded]:
        if self.graph is not None:
            return iter([self._named(reading.get("keeps_data", False))])
        options = Options.checked(
            self.shape,
            self.size,
            common.line_from(self.line),
            self.columns,
            self.group,
            weight=self.weight,
            is_directed=self.directed,
            name=self.name,
            refers_to_rows=self.fixed is not None,
            radius=self.radius,
            places=self.places,
            sites_in=self.sites_in,
            is_geographic=self.geographic,
            as_is=self.as_is,
            dates=self.dates,
            drop_loops=self.drop_loops,
            counts_loops=counts_loops or self.total,
            **cast(dict[str, Any], reading),
        )
        if self.radius is None and (self.sites is not None or self.geographic):
            raise InputError("--sites and --geographic need --radius")
        if self.radius is None and self.sites_in is None:
            if self.places is not None:
                raise InputError("--places is for a table of distances, which needs --radius")
            return read_with_format(self.file, self.format, options)
        others = (self.shape, self.size, self.line, self.group, self.total, self.directed)
        if any(others) or self.distance != 1 or self.format not in (None, "csv", "tsv", "matrix"):
            raise InputError(
                "--radius and --sites-in take a table, and no option of shapes or graphs"
            )
        if self.sites_in and self.columns:
            raise InputError("--sites-in is for a wide table, and takes no --columns")
        if self.name and len(options.columns) == 3:
            raise InputError("--columns names the sites and the demands already: drop --name")
        return iter([read_cover(self.file, self.sites, options)])

    def one(self, deadline: Deadline = NEVER) -> Content:
        return only(self.all(deadline), self.file)

    def all(self, deadline: Deadline = NEVER) -> Iterator[Content]:
        for as_read in self.each():
            loaded = self.varied(as_read, deadline)
            self._first = self._first or loaded
            yield loaded.content

    def describe(self) -> None:
        """Once the work is done, so that a refusal stays one line. Of many graphs, the first."""
        if self._first:
            common.say(what_was_read(self._first))
