"""What GraphML and GEXF share: a parser that expands no entities and fetches nothing."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from pardom.core.errors import InputError
from pardom.core.formats.text.faults import MAX_NESTING, BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.numerals import as_number
from pardom.core.model.graph import Graph

_PROLOGUE = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_EMPTY_DOCTYPE = rf"""<!DOCTYPE(?:[^"'\[>]++|"[^"]*+"|'[^']*+')*+(?:\[{_PROLOGUE}\]\s*+)?>"""
_BEFORE_ROOT = re.compile(f"{_PROLOGUE}({_EMPTY_DOCTYPE})", re.DOTALL)
_ROOT = re.compile(rf"{_PROLOGUE}(?:{_EMPTY_DOCTYPE}{_PROLOGUE})?<(?:[\w.-]++:)?(\w++)", re.DOTALL)


def root_of(head: str) -> str | None:
    root = _ROOT.match(head)
    return root[1] if root else None


class Attribute(NamedTuple):
    """As a file declares it, ahead of its values."""

    name: str
    type: str

    def value_of(self, text: str) -> Any:
        if self.type == "boolean":
            return text.lower() in ("true", "1")
        return text if self.type == "string" else as_number(text)


class XmlReader(ContentHandler, ABC):
    """Hands over each element without its namespace. `path` is the elements around it."""

    def __init__(self, source: Source) -> None:
        from defusedxml.expatreader import create_parser

        super().__init__()
        self.source = source
        self.path: list[str] = []
        self._parser = create_parser()
        self._graphs: list[Graph] = []
        self._root = ""
        self._skipped = 0
        self._text: list[str] = []

    @abstractmethod
    def take(self, tag: str, values: Mapping[str, str]) -> None:
        """An element opens."""

    @abstractmethod
    def finish(self, tag: str, text: str) -> None:
        """An element closes. `text` is what it held, if it held no other element."""

    @abstractmethod
    def finished_graph(self) -> Graph:
        """An outermost <graph> closes."""

    def read(self, root: str) -> Iterator[Graph]:
        from defusedxml import DefusedXmlException

        self._root = root
        # The declaration must come first, and people leave blank lines above it.
        text = self.source.text.lstrip()
        self._skipped = self.source.text.count("\n", 0, len(self.source.text) - len(text))
        self._parser.setContentHandler(self)
        try:
            self._parser.feed(_without_empty_doctype(text))
            self._parser.close()
        except SAXParseException as error:
            line = self._skipped + (error.getLineNumber() or 1)
            raise BadLine.at(line, f"the XML is malformed: {error.getMessage()}") from None
        except DefusedXmlException:
            raise BadLine.at(self.line(), "XML entities and external files are refused") from None
        if not self._graphs:
            raise InputError("there is no <graph>")
        yield from self._graphs

    def line(self) -> int:
        return self._skipped + int(self._parser.getLineNumber())

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2]
        if not self.path and tag != self._root:
            raise BadLine.at(self.line(), f"expected <{self._root}>, not the element {shown(name)}")
        if len(self.path) >= MAX_NESTING:
            raise BadLine.at(self.line(), f"nesting is beyond the limit of {MAX_NESTING}")
        self.take(tag, dict(attrs.items()))
        self.path.append(tag)
        self._text.clear()

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:
        tag = self.path.pop()
        self.finish(tag, "".join(self._text).strip())
        self._text.clear()
        if tag == "graph" and len(self.path) == 1:
            self._graphs.append(self.finished_graph())


def _without_empty_doctype(text: str) -> str:
    """Left in, its external file would make the parser drop unknown entities silently."""
    found = _BEFORE_ROOT.match(text)
    if not found:
        return text
    return text[: found.start(1)] + "\n" * found[1].count("\n") + text[found.end(1) :]
