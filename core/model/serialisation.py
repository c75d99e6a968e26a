"""Instances as JSON, and the versioned files that hold them: findings, certificates, journals."""

import ast
import copy
import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, ClassVar, TypeAlias, cast

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.model.exact import Column, spelled, whole
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.line import Line
from pardom.core.model.network import Network
from pardom.core.model.pair import Pair
from pardom.core.model.shapes import Disks, Rectangles, Shapes, Squares

Json: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Value:
    """An instance of a reduction's source that is neither a graph nor a formula."""

    kind: ClassVar[str] = "value"
    value: Any
    n: int

    def copy(self) -> Any:
        return copy.deepcopy(self.value)

    @property
    def is_networkx(self) -> bool:
        return hasattr(self.value, "adj")

    @property
    def literal(self) -> str:
        """As Python reads it. A networkx graph is given by its vertices, edges and attributes."""
        if not self.is_networkx:
            return repr(self.value)
        import networkx as nx

        return repr(nx.node_link_data(self.value, edges="edges"))


Subject: TypeAlias = Instance | Formula | Network | Value

_GEOMETRIC: dict[str, Any] = {kind.kind: kind for kind in (Intervals, Squares, Rectangles, Disks)}


def to_json(subject: Subject) -> Json:
    """Vertices count from 1, as in files. Numbers are text, which JSON readers cannot round."""
    record: Json = {"kind": subject.kind}
    if isinstance(subject, Value):
        record |= {"networkx": True} if subject.is_networkx else {}
        return record | {"n": subject.n, "python": subject.literal}
    if isinstance(subject, Network):
        edges = [[u + 1, v + 1] for u, v in subject.edges]
        return record | asdict(subject) | {"edges": edges, "values": list(subject.values)}
    if isinstance(subject, Formula):
        clauses = [list(clause) for clause in subject.clauses]
        return record | {"variables": subject.variable_count, "clauses": clauses}
    if isinstance(subject, Pair):
        return record | {"factors": list(map(to_json, subject.factors))}
    if isinstance(subject, Cover):
        return record | {"n": subject.n, "sets": [[u + 1 for u in x] for x in subject.covered_by]}
    if isinstance(subject, Intervals):
        return record | {"starts": _spelled(subject.starts), "ends": _spelled(subject.ends)}
    if isinstance(subject, Shapes):
        for name, value in subject.arguments().items():
            record[name] = _spelled(value) if isinstance(value, Column) else spelled(value)
        if line := subject.line:
            record["line"] = {"point": _spelled(line.point), "direction": _spelled(line.direction)}
        return record
    edges = [[u + 1, v + 1] for u, v in subject.graph.sorted_edges()]
    return record | {"n": subject.n, "edges": edges}


def _spelled(numbers: Any) -> list[str]:
    return [spelled(number) for number in numbers]


def from_json(record: Json) -> Subject:
    fields = dict(record)
    kind = fields.pop("kind")
    if kind == Value.kind:
        try:
            value = ast.literal_eval(fields["python"])
        except (SyntaxError, ValueError):
            raise ValueError(f"{fields['python']:.80} is no Python literal") from None
        if fields.get("networkx"):
            import networkx as nx

            value = nx.node_link_graph(value, edges="edges")
        return Value(value, fields["n"])
    if kind == Formula.kind:
        return Formula.of(fields["clauses"], fields["variables"])
    if kind == Pair.kind:
        first, second = (from_json({**each, "kind": Graph.kind}) for each in fields["factors"])
        return Pair(cast(Graph, first), cast(Graph, second))
    if kind == Cover.kind:
        n = whole(fields["n"], "n")
        return cover_of_sets(n, [[whole(u, "a site", 1, n) - 1 for u in x] for x in fields["sets"]])
    if kind in (Graph.kind, Network.kind):
        n = whole(fields["n"], "n")
        pairs = [[whole(v, "a vertex", 1, n) - 1 for v in (u, w)] for u, w in fields["edges"]]
        if kind == Graph.kind:
            return Graph.simple(n, pairs)
        edges, values = tuple((u, v) for u, v in pairs), tuple(fields["values"])
        return Network(n, edges, fields["is_directed"], fields["attribute"], values)
    if "line" in fields:
        fields["line"] = Line(**fields["line"])
    subject: Subject = _GEOMETRIC[kind](**fields)
    return subject


def digest(record: object) -> str:
    """The SHA-256 of a JSON value, whatever its key order and spacing."""
    text = json.dumps(record, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def header(what: str, version: int) -> Json:
    return {"format": f"pardom-{what}", "version": version}


def require_header(record: object, what: str, version: int, path: Path | str) -> Json:
    if not isinstance(record, dict) or record.get("format") != f"pardom-{what}":
        raise InputError(f"{path} is not a pardom {what}")
    if record.get("version") != version:
        raise InputError(
            f"{path} is a {what} of version {record.get('version')!r:.20}, "
            f"and this pardom reads version {version}: upgrade pardom"
        )
    return record


def load(path: Path, what: str, version: int) -> Json:
    """The JSON file at `path`, which must be a pardom `what` of this format version."""
    try:
        record = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a pardom {what}: {error}") from None
    return require_header(record, what, version, path)
