"""An open input: its text, and what its reader has to say about it."""

import bz2
import codecs
import copy
import gzip
import io
import lzma
import os
import sys
import unicodedata
import warnings
import zlib
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from itertools import chain, islice
from typing import IO, Any, TypeAlias

from pardom.core.errors import InputError, InputWarning
from pardom.core.formats.options import ROW_NUMBER, Options
from pardom.core.formats.text.faults import Doubtful, in_file

Location: TypeAlias = str | os.PathLike[str]

COMMENTS = "#%"
SAMPLE_LINES = 200
MAX_TEXT_BYTES, MAX_LINE_BYTES = 1 << 30, 64 << 20
# Text packs about tenfold. Far more than that, at a size that hurts, is a decompression bomb.
_MAX_PACKING_RATIO, _HARMLESS_BYTES = 200, 32 << 20
_CHUNK_BYTES = 1 << 17
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}
# Offered every encoding, the detector takes Windows-1252 for 1250, and graph6 for Chinese.
_NARROW, _WIDE = ["utf_8", "cp1252"], ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]


def _unpacked(file: IO[bytes]) -> Iterator[bytes]:
    try:
        start, size = file.read(_CHUNK_BYTES), 0
        if start.startswith(b"PK\x03\x04"):
            raise InputError("this is a zip archive or a workbook: unpack it, or save it as CSV")
        magic = next(filter(start.startswith, _UNPACKERS), None)
        if magic is None:
            yield from chain([start], iter(partial(file.read, _CHUNK_BYTES), b""))
            return
        packed = io.BytesIO(start + file.read())  # a pipe cannot tell how much of it was read
        for chunk in iter(partial(_UNPACKERS[magic](packed).read, _CHUNK_BYTES), b""):
            size += len(chunk)
            if size > max(_HARMLESS_BYTES, _MAX_PACKING_RATIO * packed.tell()):
                raise InputError(
                    f"the file unpacks beyond the limit of {_MAX_PACKING_RATIO} times its size: "
                    "if you trust it, unpack it first"
                )
            yield chunk
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the file is damaged or cannot be read: {error}") from None


def _encoding_of(content: bytes) -> str:
    from charset_normalizer import from_bytes

    offered = _WIDE if b"\0" in content[:4] or b"\n\0" in content or b"\0\n" in content else _NARROW
    found = from_bytes(content, cp_isolation=offered, threshold=100, preemptive_behaviour=False)
    if (best := found.best()) is None:
        raise InputError("this is no text in UTF-8, UTF-16 or Windows-1252: save it as UTF-8")
    return best.encoding


def _decoded(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    """Yield runs of whole lines, without byte-order marks, which joined files have inside too."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), True)
    unfinished = ""
    for chunk in chunks:
        lines, newline, rest = decoder.decode(chunk).replace("\ufeff", "").rpartition("\n")
        if "\0" in lines or "\0" in rest:
            raise InputError("this is not a text file: it has NUL bytes")
        if newline:
            yield unfinished + lines + newline
            unfinished = ""
        unfinished += rest
        if len(unfinished) > MAX_LINE_BYTES:
            raise InputError(f"a line is longer than the limit of {MAX_LINE_BYTES >> 20} MiB")
    # DOS programs end a file with Ctrl-Z.
    if last := (unfinished + decoder.decode(b"", True)).removesuffix("\x1a"):
        yield last.removesuffix("\n") + "\n"


class Source:
    """Read it once: as a `stream`, in bounded memory, or as `text`. `head` is always there."""

    def __init__(self, name: str, chunks: Iterator[bytes], options: Options) -> None:
        self.name, self.options = name, options
        start = next(chunks, b"")
        self._chunks = chain([start], chunks)
        self.encoding = _encoding_of(start)
        self.head = "".join(_decoded([start], self.encoding))
        self.has_row_numbers = False
        self.doubts: list[str] = []
        self._remarks: list[str] = []
        self._said: set[str] = set()

    @cached_property
    def first_lines(self) -> list[str]:
        """The first lines that are neither blank nor comments."""
        return [line for _, line in islice(content_lines(self.head), SAMPLE_LINES)]

    def stream(self) -> Iterator[bytes]:
        return map(str.encode, _decoded(self._chunks, self.encoding))

    @cached_property
    def text(self) -> str:
        """Each line ends in a newline. Where a file spells é in two ways, they are made one."""
        chunks = list(islice(self._chunks, MAX_TEXT_BYTES // _CHUNK_BYTES + 1))
        if sum(map(len, chunks)) > MAX_TEXT_BYTES:
            raise InputError(f"the text is beyond the limit of {MAX_TEXT_BYTES >> 30} GiB")
        if not all(map(bytes.isascii, chunks)):
            self.encoding = _encoding_of(b"".join(chunks))
        text = "".join(_decoded(chunks, self.encoding))
        return (
            text if unicodedata.is_normalized("NFD", text) else unicodedata.normalize("NFC", text)
        )

    def trial(self, **options: Any) -> "Source":
        """Return a copy with the whole text, for a reading that may not be the one that is kept."""
        _ = self.text
        trial = copy.copy(self)
        trial.options, trial.doubts, trial._remarks = self.options._replace(**options), [], []
        return trial

    def doubt(self, line: int | None, cause: str) -> None:
        """Record that the user may have meant another instance."""
        self.doubts.append(cause if line is None else f"line {line}: {cause}")

    def remark(self, remark: str) -> None:
        """Record what the format settles, but the user may not expect."""
        self._remarks.append(remark)

    def number_rows(self, could_be_names: str | None) -> None:
        """Row numbers stand in for names, though there may be a column that could be names."""
        self.has_row_numbers = True
        if could_be_names and self.options.refers_to_rows and self.options.name != ROW_NUMBER:
            raise InputError(
                f"--fixed may mean row numbers, or {could_be_names}: say which, with "
                f"--name {ROW_NUMBER} or with --name and a column whose values all differ"
            )

    def settle(self, names: Iterable[Hashable] | None) -> None:
        """Refuse what is in doubt. Else warn once of what was not said of an earlier graph."""
        if self.doubts and not self.options.as_is:
            doubts = f"{'; '.join(self.doubts[:5])}.".replace("?.", "?")
            raise Doubtful(f"{doubts} To read the file as it stands, use --as-is")
        if self.encoding == "cp1252" and not all(str(name).isascii() for name in names or ()):
            self.remark("the text is not UTF-8, so names were read as Western European (1252)")
        accepted = (f"it was read as it stands ({doubt})" for doubt in self.doubts[:5])
        if news := [x for x in dict.fromkeys([*self._remarks, *accepted]) if x not in self._said]:
            self._said.update(news)
            warnings.warn(f"{self.name}: {'; '.join(news)}", InputWarning, stacklevel=3)
        self.doubts, self._remarks = [], []


def name_of(location: Location) -> str:
    if not isinstance(location, str | os.PathLike):
        raise InputError(f"a file is given by its path, not by a {type(location).__name__}")
    return "standard input" if os.fspath(location) == "-" else os.fspath(location)


@contextmanager
def opened(location: Location, options: Options | None = None) -> Iterator[Source]:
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
            yield Source(name, _unpacked(file), options or Options())


def all_lines(text: str) -> Iterator[str]:
    """Yield the lines, split a piece at a time, since many callers want only the first."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + (1 << 14)) + 1 or len(text)
        yield from text[start:end].removesuffix("\n").split("\n")
        start = end


def content_lines(text: str, comments: str = COMMENTS, first: int = 1) -> Iterator[tuple[int, str]]:
    """Each line's number and trimmed text, unless it is blank or starts with one of `comments`."""
    for number, line in enumerate(map(str.strip, all_lines(text)), first):
        if line and line[0] not in comments:
            yield number, line


def below(text: str, line: int) -> str:
    """Return the text after its first `line` lines."""
    parts = text.split("\n", line)
    return parts[line] if line < len(parts) else ""
