"""GraphML and GEXF. networkx drops a second graph, and knows only some versions of either."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from pardom.core.errors import InputError
from pardom.core.formats.graphs.declared import Link, Node, declared_graph
from pardom.core.formats.record import Listing
from pardom.core.formats.text.faults import MAX_NESTING, BadLine, shown
from pardom.core.formats.text.numerals import as_number
from pardom.core.formats.text.source import Source

_PROLOGUE = r"(?s:\s++|<\?.*?\?>|<!--.*?-->)*+"
_EMPTY_DOCTYPE = rf"""<!DOCTYPE(?:[^"'\[>]++|"[^"]*+"|'[^']*+')*+(?:\[{_PROLOGUE}\]\s*+)?>"""
BEFORE_THE_ROOT = rf"{_PROLOGUE}(?:{_EMPTY_DOCTYPE}{_PROLOGUE})?<(?:[\w.-]++:)?"
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


class _Element(Element):
    line: int


class _Builder(TreeBuilder):
    """Builds elements that know their lines, and have no namespaces."""

    def __init__(self) -> None:
        from defusedxml.ElementTree import XMLParser

        super().__init__(_Element)
        self.parser, self.depth = XMLParser(target=self), 0
        self._expat = self.parser.parser

    @property
    def line(self) -> int:
        return int(self._expat.CurrentLineNumber)

    def start(self, tag: Any, attributes: Any) -> Element:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise BadLine.at(self.line, f"nesting is beyond the limit of {MAX_NESTING}")
        element: Any = super().start(tag.rpartition("}")[2], attributes)
        element.line = self.line
        return element  # type: ignore[no-any-return]

    def end(self, tag: Any) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def _root(source: Source, tag: str) -> Any:
    """The parser expands no entities, and fetches nothing."""
    from defusedxml import DefusedXmlException

    def blanked(found: re.Match[str]) -> str:
        return found[1] + "\n" * found[2].count("\n")

    # Left in, a DOCTYPE's external file would make the parser drop unknown entities silently.
    text = re.sub(rf"\A({_PROLOGUE})({_EMPTY_DOCTYPE})", blanked, source.text)
    # The declaration must come first, and people leave blank lines above it.
    text = re.sub(r"\A(\s*+)(<\?xml.*?\?>)", r"\2\1", text)
    # The parser knows better than we which code page such a file declares.
    declares_a_page = source.encoding == "cp1252" and re.match(r"<\?xml[^>]*encoding=.[^uU]", text)
    builder = _Builder()
    try:
        builder.parser.feed(text.encode("cp1252") if declares_a_page else text)
        root = builder.parser.close()
    except ParseError as error:
        cause = str(error).partition(": line")[0]
        raise BadLine.at(error.position[0], f"the XML is malformed: {cause}") from None
    except DefusedXmlException:
        raise BadLine.at(builder.line, "XML entities and external files are refused") from None
    except InputError:
        raise
    except (LookupError, ValueError):
        raise BadLine.at(1, "the declared encoding is not read: save it as UTF-8") from None
    if root.tag != tag:
        raise BadLine.at(root.line, f"expected <{tag}>, not the element {shown(root.tag)}")
    if root.find("graph") is None:
        raise InputError("there is no <graph>")
    return root


def _typed(text: str | None, kind: str | None) -> Any:
    text = (text or "").strip()
    if kind == "boolean":
        return text.lower() in ("true", "1")
    return text if kind == "string" else as_number(text)


def _require_all_read(element: Any, read: set[Any]) -> None:
    """Editors keep anything inside <data>."""
    for inner in element:
        if inner.tag in ("graph", "node", "edge", "hyperedge") and inner not in read:
            cause = "is not part of a plain graph: nesting and hyperedges are not read"
            raise BadLine.at(inner.line, f"this <{inner.tag}> {cause}")
        if inner.tag != "data":
            _require_all_read(inner, read)


def read_graphml(source: Source) -> Iterator[Listing]:
    root = _root(source, "graphml")
    read = {each for path in ("graph", "graph/node", "graph/edge") for each in root.findall(path)}
    _require_all_read(root, read)
    keys = {
        x.get("id"): (x.get("attr.name", x.get("id")), x.get("attr.type")) for x in root.iter("key")
    }

    def data_of(pairs: Iterator[tuple[str, str | None]]) -> dict[str, Any]:
        known = ((keys.get(key, (key, None)), text) for key, text in pairs)
        return {name: _typed(text, kind) for (name, kind), text in known}

    def own_data(element: Any) -> dict[str, Any]:
        return data_of((each.get("key", ""), each.text) for each in element.findall("data"))

    for_nodes = (x for x in root.findall("key[default]") if x.get("for", "all") in ("node", "all"))
    defaults = data_of((key.get("id"), key.findtext("default")) for key in for_nodes)
    for graph in root.findall("graph"):
        nodes = [Node(x.line, x.get("id"), defaults | own_data(x)) for x in graph.findall("node")]
        links, usual = [], str(graph.get("edgedefault") == "directed")
        for edge in graph.findall("edge"):
            data = {name.lower(): value for name, value in own_data(edge).items()}
            is_arc = _typed(edge.get("directed", usual), "boolean")
            weight = data.get("weight", data.get("value"))
            links.append(Link(edge.line, edge.get("source"), edge.get("target"), is_arc, weight))
        yield declared_graph(nodes, links)


def read_gexf(source: Source) -> Iterator[Listing]:
    """A node inside another is a vertex, and no edge joins the two."""
    root = _root(source, "gexf")
    paths = ("graph", "graph//nodes/node", "graph//edges/edge")
    _require_all_read(root, {each for path in paths for each in root.findall(path)})
    for graph in root.findall("graph"):
        declared = graph.findall("attributes[@class='node']/attribute")
        keys = {x.get("id"): (x.get("title", x.get("id")), x.get("type")) for x in declared}
        defaults = {
            keys[each.get("id")][0]: _typed(each.findtext("default"), each.get("type"))
            for each in declared
            if each.find("default") is not None
        }
        nodes = [
            Node(x.line, x.get("id"), defaults | _attvalues(x, keys), x.get("label", ""))
            for x in graph.iter("node")
        ]
        links = []
        for edge in graph.iter("edge"):
            is_arc = edge.get("type", graph.get("defaultedgetype")) == "directed"
            ends = edge.get("source"), edge.get("target")
            links.append(Link(edge.line, *ends, is_arc, edge.get("weight")))
        if any(not _TIMES.isdisjoint(each.attrib) for each in graph.iter()):
            source.remark("times were ignored")
        if graph.findall(".//node//node") or graph.findall(".//node[@pid]"):
            source.remark("a node that holds others was read as one more vertex")
        yield declared_graph(nodes, links)


def _attvalues(node: Any, keys: dict[str, tuple[str, str | None]]) -> dict[str, Any]:
    """An attribute that changes with time has no one value."""
    given: dict[str, Any] = {}
    for each in node.findall("attvalues/attvalue"):
        key = each.get("for", each.get("id", ""))
        name, kind = keys.get(key, (key, None))
        value = _typed(each.get("value"), kind)
        given[name] = value if given.get(name, value) == value else None
    return given
