"""GML. networkx refuses many published files: repeated edges, missing labels, accents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.entities import name2codepoint
from typing import Any

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import DeclaredGraph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import MAX_NESTING, BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import written_labels
from pardom.core.formats.values.numerals import as_number
from pardom.core.model.graph import Graph

_OPENING = re.compile(
    r'^[ \t]*+graph\s*+\[|\A(?:\s*+\w++ ++(?:"[^"]*+"|\S++))++\s++graph\s*+\[', re.I | re.M
)
_CONTENT = re.compile(r"\b(?:node|edge)\s*+\[|\]\s*+\Z", re.IGNORECASE)
_TOKEN = re.compile(r'\n|#.*|"[^"]*+"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_SINGLE_KEYS = ("id", "source", "target")


@dataclass
class _Block:
    """One `key [ … ]`: the keys that lead to it, and its values other than blocks."""

    path: tuple[str, ...]
    line: int
    values: dict[str, str] = field(default_factory=dict)
    # The same, under the keys as they were spelled, and as numbers unless they were quoted.
    typed: dict[str, Any] = field(default_factory=dict)


def recognises(source: Source) -> bool:
    return "[" in source.head and bool(
        _OPENING.search(source.head) and _CONTENT.search(source.head)
    )


def read(source: Source) -> Iterator[Graph]:
    declared, labels, has_graph = DeclaredGraph(source), [], False
    for block in _closed_blocks(source.text):
        values = block.values
        if block.path == ("graph", "node"):
            for key in [key for key in block.typed if key.lower() != "id"]:
                source.data.set(key, len(declared), block.typed[key])
            declared.add_vertex(block.line, values.get("id"))
            labels.append(values.get("label", ""))
        elif block.path == ("graph", "edge"):
            place = declared.add_edge(block.line, values.get("source"), values.get("target"))
            if "weight" in values or "value" in values:
                source.weigh_edge(place, values.get("weight", values.get("value")))
        elif block.path == ("graph",):
            if values.get("directed", "0").lower() not in ("0", "false"):
                source.has_arcs()
                source.data.two_way.clear()
            yield declared.graph(labels)
            declared, labels, has_graph = DeclaredGraph(source), [], True
        elif block.path[-1] in ("node", "edge"):
            cause = f"this {block.path[-1]} is not directly inside an outermost 'graph [ … ]'"
            raise BadLine.at(block.line, cause)
    if not has_graph:
        raise InputError("there is no 'graph [ … ]'")


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == '"':
            raise BadLine.at(line, "a quote is never closed")
        if token[0] not in "\n#":
            yield line, token
        line += token.count("\n")


def _closed_blocks(text: str) -> Iterator[_Block]:
    """Each block as it closes, so inner ones come first."""
    unclosed = [_Block((), 1)]
    tokens = _tokens(text)
    for line, token in tokens:
        if token == "]" and len(unclosed) > 1:
            yield unclosed.pop()
            continue
        if not _KEY.fullmatch(token):
            raise BadLine.at(line, f"expected a key such as node or edge, not {shown(token)}")
        key, (_, value), block = token.lower(), next(tokens, (line, "]")), unclosed[-1]
        if value == "]":
            raise BadLine.at(line, f"{shown(token)} has no value")
        if value == "[":
            if len(unclosed) > MAX_NESTING:
                raise BadLine.at(line, f"nesting is beyond the limit of {MAX_NESTING}")
            unclosed.append(_Block((*block.path, key), line))
        elif key in _SINGLE_KEYS and key in block.values and len(block.path) == 2:
            raise BadLine.at(line, f"a second {key} in one {shown(block.path[-1])}")
        else:
            block.values[key] = _ENTITY.sub(_character, value[1:-1]) if value[0] == '"' else value
            block.typed[token] = block.values[key] if value[0] == '"' else as_number(value)
    if len(unclosed) > 1:
        raise BadLine.at(unclosed[-1].line, "this '[' is never closed: is the file cut short?")


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    code = (
        name2codepoint.get(name, 0) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    )
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF else entity[0]


def dump(graph: Graph) -> str:
    labels = written_labels(graph, lambda name: name != "" and name.isprintable())
    escaped = (re.sub(r'[^ -~]|["&]', lambda c: f"&#{ord(c[0])};", label) for label in labels)
    nodes = (f'  node [ id {v} label "{label}" ]\n' for v, label in enumerate(escaped))
    edges = (f"  edge [ source {u} target {v} ]\n" for u, v in graph.sorted_edges())
    return "".join(["graph [\n", *nodes, *edges, "]\n"])


FORMAT = Format("gml", ("gml",), recognises, read, dump, Holds.GRAPH, has_banner=True)
