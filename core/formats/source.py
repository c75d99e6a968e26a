"""An open input: its text, and what the reader has to say about it."""

import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import chain
from typing import TypeAlias

from pardom.core.errors import InputError, InputWarning
from pardom.core.formats.faults import in_file, shown
from pardom.core.formats.unpacking import line_chunks

Location: TypeAlias = str | os.PathLike[str]

MAX_TEXT_BYTES = 1 << 30
_HEAD_BYTES = 1 << 15
_SPLIT_CHARACTERS = 1 << 16
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


class Source:
    """Read it once: as `chunks`, in bounded memory, or as `text`. `head` is always there."""

    def __init__(self, name: str, chunks: Iterator[bytes]) -> None:
        self.name = name
        head = bytearray()
        while len(head) < _HEAD_BYTES and (chunk := next(chunks, b"")):
            head += chunk
        self.head = head.decode(errors="replace")
        self.chunks = chain([bytes(head)], chunks)
        self.encoding_is_guessed = False
        self._remarks: list[str] = []
        self._dropped: set[str] = set()
        self._has_warned = False

    @cached_property
    def text(self) -> str:
        content = bytearray()
        for chunk in self.chunks:
            content += chunk
            if len(content) > MAX_TEXT_BYTES:
                raise InputError(f"the text is beyond the limit of {MAX_TEXT_BYTES >> 30} GiB")
        try:
            return content.decode()
        except UnicodeDecodeError:
            declared = _DECLARED_ENCODING.match(content)
        self.encoding_is_guessed = not declared
        encoding = declared[1].decode() if declared else "windows-1252"
        try:
            return content.decode(encoding)
        except (LookupError, UnicodeError):
            if declared:
                raise InputError(f"the text is not in its encoding {shown(encoding)}") from None
        # Five bytes mean nothing in Windows-1252. Latin-1 at least keeps names distinct.
        return content.decode("latin-1")

    def drop(self, what: str) -> None:
        """Record that the file's directions, weights or self-loops are left out."""
        self._dropped.add(what)

    def remark(self, doubt: str) -> None:
        """Record a reading that the user may not expect."""
        if doubt not in self._remarks:
            self._remarks.append(doubt)

    def warn(self) -> None:
        """Say what has been recorded, in one warning a file."""
        dropped = [f"{' and '.join(sorted(self._dropped))} were ignored"] if self._dropped else []
        if (said := dropped + self._remarks) and not self._has_warned:
            self._has_warned = True
            warnings.warn(f"{self.name}: {'; '.join(said)}", InputWarning, stacklevel=3)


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
