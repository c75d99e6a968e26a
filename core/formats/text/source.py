"""An open input: its text, and what the reader has to say about it."""

import copy
import os
import sys
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import Any, TypeAlias

from pardom.core.errors import InputError, InputWarning
from pardom.core.formats.options import ROW_NUMBER, Options
from pardom.core.formats.text.code_pages import as_declared, as_western
from pardom.core.formats.text.faults import BadLine, in_file
from pardom.core.formats.text.unpacking import line_chunks

Location: TypeAlias = str | os.PathLike[str]

MAX_TEXT_BYTES = 1 << 30
SAMPLE_LINES = 200
_HEAD_BYTES = 1 << 15
_SPLIT_CHARACTERS = 1 << 16


@dataclass
class GraphData:
    """What a file says of a graph, beyond its vertices and edges. A pair is an edge as listed."""

    # For each attribute, its value at each vertex that has one.
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    # By the pair's place in the listing. They are kept only if they are asked for.
    edge_weights: dict[int, Any] = field(default_factory=dict)
    has_edge_weights: bool = False
    has_arcs: bool = False
    # Among arcs, the places of the pairs that are undirected edges.
    two_way: list[int] = field(default_factory=list)

    def set(self, attribute: str, vertex: int, value: object) -> None:
        self.attributes.setdefault(attribute, {})[vertex] = value


class Source:
    """Read it once: as `chunks`, in bounded memory, or as `text`. `head` is always there."""

    def __init__(self, name: str, chunks: Iterator[bytes]) -> None:
        self.name = name
        self.options = Options()
        self.format, self.format_is_given = "", False
        head = bytearray()
        while len(head) < _HEAD_BYTES and (chunk := next(chunks, b"")):
            head += chunk
        self.head = head[: 4 * _HEAD_BYTES].decode(errors="replace")
        self.chunks = chain([bytes(head)], chunks)
        self.encoding_is_guessed = False
        self.data = GraphData()  # of the graph that is being read
        self.has_row_numbers = False
        self._remarks: list[str] = []
        self._dropped: set[str] = set()
        self._said: set[str] = set()

    @cached_property
    def first_lines(self) -> list[str]:
        """What recognisers look at: the first lines that are neither blank nor comments."""
        return [line for _, line in islice(content_lines(self.head, "#%"), SAMPLE_LINES)]

    @cached_property
    def text(self) -> str:
        content = bytearray()
        for chunk in self.chunks:
            content += chunk
            if len(content) > MAX_TEXT_BYTES:
                raise InputError(f"the text is beyond the limit of {MAX_TEXT_BYTES >> 30} GiB")
        try:
            return _with_one_spelling(content.decode())
        except UnicodeDecodeError:
            declared = as_declared(content)
        self.encoding_is_guessed = declared is None
        return declared or as_western(content)

    def drop(self, what: str) -> None:
        """Record that the file's directions, weights or self-loops are left out."""
        self._dropped.add(what)

    def keep(self, what: str) -> None:
        """That is not left out after all."""
        self._dropped.discard(what)

    def has_arcs(self) -> None:
        self.drop("directions")
        self.data.has_arcs = True

    def weigh_edge(self, place: int, weight: object) -> None:
        """`place` is that of the pair in the listing."""
        self.drop("weights")
        self.data.has_edge_weights = True
        if self.options.keeps_data:
            self.data.edge_weights[place] = weight

    def number_rows(self, could_be_names: str | None) -> None:
        """Row numbers stand in for names, though there may be a column that could be names."""
        self.has_row_numbers = True
        if could_be_names and self.options.refers_to_rows and self.options.name != ROW_NUMBER:
            raise InputError(
                f"--fixed may mean row numbers, or {could_be_names}: say which, with "
                f"--name {ROW_NUMBER} or with --name and a column whose values all differ"
            )

    def trial(self) -> "Source":
        """A copy with the whole text, for a reading that may not be the one that is kept."""
        _ = self.text
        trial = copy.copy(self)
        trial.format_is_given, trial._remarks, trial._dropped = True, [], set()
        trial.data = GraphData()
        return trial

    def doubt(self, line: int | None, cause: str) -> None:
        """Another reading is plausible, with another instance. Naming the format picks ours."""
        if not self.format_is_given:
            cause += f"; to read the file as it stands, use --format {self.format}"
            raise InputError(cause) if line is None else BadLine.at(line, cause)
        self.remark(f"it was read as it stands, though {cause}")

    def remark(self, doubt: str) -> None:
        """Record what the format settles, but the user may not expect."""
        if doubt not in self._remarks:
            self._remarks.append(doubt)

    def warn(self) -> None:
        """Say in one warning what has been recorded, and was not said of an earlier graph."""
        dropped = sorted(self._dropped - self._said)
        news = [f"{' and '.join(dropped)} were ignored"] if dropped else []
        if news := news + [doubt for doubt in self._remarks if doubt not in self._said]:
            self._said.update(dropped, news)
            warnings.warn(f"{self.name}: {'; '.join(news)}", InputWarning, stacklevel=3)


def _with_one_spelling(text: str) -> str:
    """Unicode can spell é in two ways. Where a file has both, they are made one."""
    if text.isascii() or unicodedata.is_normalized("NFD", text):
        return text
    return unicodedata.normalize("NFC", text)


def name_of(location: Location) -> str:
    if not isinstance(location, str | os.PathLike):
        raise InputError(f"a file is given by its path, not by a {type(location).__name__}")
    return "standard input" if os.fspath(location) == "-" else os.fspath(location)


@contextmanager
def opened(location: Location) -> Iterator[Source]:
    """A path, or "-" for standard input. An InputError raised inside gets the file's name."""
    name = name_of(location)
    with ExitStack() as stack:
        try:
            is_piped = os.fspath(location) == "-"
            if is_piped and sys.stdin is None:
                raise ValueError("it is closed")
            file = sys.stdin.buffer if is_piped else stack.enter_context(open(location, "rb"))
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from None
        with in_file(name):
            yield Source(name, line_chunks(file))


def pieces(text: str, start: int, size: int) -> Iterator[slice]:
    """The text from offset `start`, in runs of whole lines of about `size` characters."""
    while start < len(text):
        end = text.find("\n", start + size) + 1 or len(text)
        yield slice(start, end)
        start = end


def all_lines(text: str, start: int = 0) -> Iterator[str]:
    """The lines from offset `start`, split a piece at a time to spare memory."""
    parts = pieces(text, start, _SPLIT_CHARACTERS)
    return chain.from_iterable(text[part].removesuffix("\n").split("\n") for part in parts)


def content_lines(text: str, comments: str) -> Iterator[tuple[int, str]]:
    """Each line's number and trimmed text, unless it is blank or starts with one of `comments`."""
    for number, line in enumerate(map(str.strip, all_lines(text)), 1):
        if line and line[0] not in comments:
            yield number, line


def offset_after(text: str, line: int) -> int:
    """Where the text after the first `line` lines starts."""
    offset = 0
    for _ in range(line):
        offset = text.find("\n", offset) + 1 or len(text)
    return offset
