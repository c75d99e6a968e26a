"""GML. networkx refuses many published files: repeated edges, missing labels, accents."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pardom.core.errors import InputError
from pardom.core.formats.graphs.declared import Link, Node, declared_graph
from pardom.core.formats.record import Listing
from pardom.core.formats.text.faults import MAX_NESTING, BadLine, shown
from pardom.core.formats.text.numerals import as_number
from pardom.core.formats.text.source import Source

_TOKEN = re.compile(r'\n|#.*|"[^"]*+"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
# Only with its semicolon: "R&copy" is a name.
_ENTITY = re.compile(r"&#?\w{1,9};")
_SINGLE_KEYS = ("id", "source", "target")


@dataclass
class _Block:
    """One `key [ … ]`: the keys that lead to it, and its values other than blocks."""

    path: tuple[str, ...]
    line: int
    values: dict[str, str] = field(default_factory=dict)
    # The same, under the keys as they were spelled, and as numbers unless they were quoted.
    typed: dict[str, Any] = field(default_factory=dict)


def read(source: Source) -> Iterator[Listing]:
    nodes, links, has_graph = list[Node](), list[Link](), False
    for block in _closed_blocks(source.text):
        value = block.values.get
        if block.path == ("graph", "node"):
            attributes = {key: x for key, x in block.typed.items() if key.lower() != "id"}
            nodes.append(Node(block.line, value("id"), attributes, value("label", "")))
        elif block.path == ("graph", "edge"):
            weight = value("weight", value("value"))
            links.append(Link(block.line, value("source"), value("target"), False, weight))
        elif block.path == ("graph",):
            listing = declared_graph(nodes, links)
            listing.is_arc = value("directed", "0").lower() not in ("0", "false")
            yield listing
            nodes, links, has_graph = [], [], True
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
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), value.strip('"'))
            block.values[key] = text
            block.typed[token] = text if value[0] == '"' else as_number(value)
    if len(unclosed) > 1:
        raise BadLine.at(unclosed[-1].line, "this '[' is never closed: is the file cut short?")
