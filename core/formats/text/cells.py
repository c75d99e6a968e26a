"""Splitting lines into cells, and columns of cells that know their lines."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import COMMENTS, all_lines, content_lines
from pardom.core.model.limits import MAX_VERTICES, require_within

Row: TypeAlias = tuple[int, list[str]]

SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)")
DIGITS_AS_ZERO = bytes.maketrans(b"123456789E", b"000000000e")
# Any decimal of so many digits is what its nearest float prints as.
FLOAT_DIGITS = 15
# Below this, importing pandas takes longer than splitting the lines one by one.
_LARGE_CHARACTERS = 1 << 20


def delimiter_of(text: str) -> str:
    """Return that of the first line of several cells. A space stands for any white space."""
    for _, line in content_lines(text[: 1 << 17]):
        if re.match(r"\d+ +\d+(?:\s|$)|\d+,\d+ +\d+,\d+$", line):  # such a comma parts no cells
            return " "
        bare = re.sub('"[^"]*+"', "", line)
        if found := next(filter(bare.__contains__, "\t;,| "), None):
            return found
    return " "


def split(text: str, delimiter: str, first: int = 1, comments: str = COMMENTS) -> Iterator[Row]:
    """Yield each row that is not blank, with its line and without empty cells at its end."""

    padded = re.compile(f'(?<![^{delimiter}]) *+((?:"[^"]*+")++) *')

    def tidied(line: str) -> str:
        if line.lstrip().startswith(tuple(comments)) and not SPREADSHEET_ERROR.match(line):
            return "\n"
        if delimiter == " ":
            return line.replace("\t", " ").strip() + "\n"
        return (padded.sub(r"\1", line) if '"' in line else line) + "\n"

    # Strict, or a stray quote would swallow the rows below it.
    lines, number = map(tidied, all_lines(text)), first
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield number, cells
            number = first + reader.line_num
    except csv.Error as error:
        raise BadLine.at(number, f"a quote is unmatched, or a cell too long ({error})") from None


class Numerals(Sequence[str]):
    """A column that was read as `numbers`. Its words are read only if all of them are needed."""

    def __init__(self, numbers: NDArray[Any], read_words: Callable[[], list[str]]) -> None:
        self.numbers, self._words = numbers, cache(read_words)

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, rows: Any) -> Any:
        return self.numbers[rows].astype(str).tolist()

    def __iter__(self) -> Iterator[str]:
        return iter(self._words())

    def index(self, word: str, *_range: Any) -> int:
        return self._words().index(word)


class Cells(NamedTuple):
    """One column of a table."""

    title: str
    words: Sequence[str]
    lines: Sequence[int] | NDArray[np.int64]

    def fault(self, row: int, cause: str) -> BadLine:
        said = f"{shown(self.words[row])} {cause}" if self.words[row] else "is empty"
        return BadLine.at(self.lines[row], f"{self.title} {said}")

    def require(self, is_right: NDArray[np.bool_], cause: str) -> None:
        if not is_right.all():
            raise self.fault(int(is_right.argmin()), cause)

    def numbered(self) -> tuple[list[str], NDArray[np.int64]]:
        """Return the different words, of which none may be empty, and each row's place there."""
        place = {word: i for i, word in enumerate(dict.fromkeys(self.words))}
        if "" in place:
            raise self.fault(self.words.index(""), "is empty")
        return list(place), np.fromiter(map(place.__getitem__, self.words), np.int64)


class Grid(NamedTuple):
    """Rows of cells, filled up with empty ones to one length. `widths` are their own lengths."""

    columns: list[Sequence[str]]
    lines: Sequence[int]
    widths: NDArray[np.int64]

    @classmethod
    def of_rows(cls, rows: list[Row]) -> "Grid":
        widths = np.array([len(cells) for _, cells in rows], np.int64)
        require_within(len(rows) * int(widths.max(initial=0)), 100 * MAX_VERTICES, "cells")
        columns = zip_longest(*(cells for _, cells in rows), fillvalue="")
        return cls(list(map(list, columns)), [line for line, _ in rows], widths)

    @classmethod
    def of(cls, text: str, delimiter: str, first: int = 1, comments: str = COMMENTS) -> "Grid":
        if len(text) >= _LARGE_CHARACTERS and (columns := _by_pandas(text.encode(), delimiter)):
            count = len(columns[0])
            return cls(columns, range(first, first + count), np.full(count, len(columns)))
        return cls.of_rows(list(split(text, delimiter, first, comments)))

    def column(self, place: int, title: str) -> Cells:
        words = self.columns[place] if place < len(self.columns) else [""] * len(self.lines)
        return Cells(title, words, self.lines)

    def row(self, place: int) -> list[str]:
        return [column[place] for column in self.columns]


def _by_pandas(content: bytes, delimiter: str) -> list[Sequence[str]] | None:
    """Return the columns of a text that has a full row on each line, and no quote or comment."""
    import pandas as pd

    def read(**options: Any) -> Any:
        # A column of mixed types is read again, as text.
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            file = io.BytesIO(content)
            return pd.read_csv(file, sep=delimiter, header=None, na_filter=False, **options)

    def words_at(place: int) -> list[str]:
        return list(map(str.strip, read(usecols=[place], dtype=object)[place].tolist()))

    if (
        b'"' in content
        or (delimiter == " " and b"\t" in content)
        or re.search(rb"\n[#%]", b"\n" + content)
    ):
        return None
    # pandas rounds a long decimal silently.
    shapes = content.translate(DIGITS_AS_ZERO, b".")
    may_round = (b"." in content and b"0" * (FLOAT_DIGITS + 1) in shapes) or b"0e" in shapes
    try:
        frame = read(dtype=object if may_round else None)
    except ValueError:  # a row is too long
        return None
    if len(frame) != content.count(b"\n"):
        return None
    columns: list[Sequence[str]] = []
    for place, values in enumerate(frame[place].to_numpy() for place in frame):
        if values.dtype.kind in "if" and (np.abs(values) < 10**FLOAT_DIGITS).all():
            columns.append(Numerals(values, partial(words_at, place)))
            continue
        is_text = pd.api.types.infer_dtype(values) == "string"
        columns.append(list(map(str.strip, values.tolist())) if is_text else words_at(place))
        if not all(columns[-1]) and (place in (0, frame.shape[1] - 1) or delimiter == " "):
            return None  # a row may be blank or short
    return columns
