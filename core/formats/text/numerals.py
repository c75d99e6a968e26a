"""Cells as exact numbers, with the decimal mark that the file shows it uses."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeGuard

import numpy as np

from pardom.core.formats.text.cells import DIGITS_AS_ZERO, FLOAT_DIGITS, Cells, Numerals
from pardom.core.formats.text.faults import at_line, integer, shown
from pardom.core.formats.text.source import Source
from pardom.core.model.exact import Column, Ints, exact
from pardom.core.model.limits import MAX_DIGITS

# A number with a decimal point, as programs write it.
NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
# A fraction has no leading zero: 01/02 is a date without its year.
_NUMBER_OR_FRACTION = re.compile(rf"{NUMBER.pattern}|[-+]?[1-9][0-9]*/[1-9][0-9]*")
_OTHER_MARK = {".": ",", ",": "."}
_GROUPED = {
    mark: re.compile(
        rf"[-+]?[1-9][0-9]{{0,2}}([{other} '’\u00a0\u2009\u202f])[0-9]{{3}}(?:\1[0-9]{{3}})*+(?!\d)"
    )
    for mark, other in _OTHER_MARK.items()
}
# One thousand and more, or one and a bit.
_AMBIGUOUS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# Not "2.000", which may be two thousand.
_WHOLE_AS_A_FLOAT = re.compile(
    rf"(?!{_AMBIGUOUS.pattern}$)-?(?:0|[1-9][0-9]{{0,17}})(?:\.[0-9]{{1,30}})?(?:[eE]\+?[01]?[0-9])?"
)


def plain_integer(word: str) -> str:
    """Return in digits a whole number that was saved as a float, such as 1e+05; else `word`."""
    if _WHOLE_AS_A_FLOAT.fullmatch(word) and (number := Decimal(word)) == int(number):
        return str(int(number))
    return word


def shapes_of(words: Sequence[str]) -> bytes:
    """Return the words, a line each, with 0 for every digit: the form of a column at a glance."""
    return "\n".join([*words, ""]).encode().translate(DIGITS_AS_ZERO)


def _are_whole(words: Sequence[str]) -> TypeGuard[Numerals]:
    return isinstance(words, Numerals) and words.numbers.dtype.kind == "i"


def integers(cells: Cells) -> Ints:
    if _are_whole(cells.words):
        return cells.words.numbers
    text = "\n".join(cells.words)
    shapes = text.encode().translate(DIGITS_AS_ZERO)
    if not shapes.translate(None, b"0\n") and b"0" * 19 not in shapes and all(cells.words):
        return np.fromstring(text, np.int64, sep="\n")
    listed = zip(cells.words, cells.lines, strict=True)
    return np.array([integer(plain_integer(x), line, cells.title) for x, line in listed], np.int64)


def number_columns(columns: Sequence[Cells], delimiter: str, source: Source) -> list[Column]:
    """The columns are read together, since one cell may show the decimal mark of all."""
    has_a_choice = delimiter != "," or '"' in source.text
    mark = _decimal_mark(columns, delimiter, source) if has_a_choice else "."
    return [Column(_numbers(cells, mark), cells.title) for cells in columns]


def _decimal_mark(columns: Sequence[Cells], delimiter: str, source: Source) -> str:
    """Return that of the first cell to show one. Cells with the other mark are then no numbers."""
    unclear: dict[str, tuple[Cells, int]] = {}
    for cells in (each for each in columns if not _are_whole(each.words)):
        for row, cell in enumerate(cells.words):
            if (last := max(cell.rfind("."), cell.rfind(","))) < 0:
                continue
            if not _AMBIGUOUS.fullmatch(cell):
                return cell[last] if cell.count(cell[last]) == 1 else _OTHER_MARK[cell[last]]
            unclear.setdefault(cell[last], (cells, row))
    if "," in unclear and delimiter != ";":
        cells, row = unclear[","]
        raise cells.fault(row, "may have a decimal comma or mark thousands: use 1.234 or 1234")
    if list(unclear) == ["."] and delimiter == ";":
        cells, row = unclear["."]
        source.doubt(cells.lines[row], f"the point in {shown(cells.words[row])} may mark thousands")
    return "," if "," in unclear else "."


def _numbers(cells: Cells, mark: str) -> Any:
    if isinstance(cells.words, Numerals) and (mark == "." or _are_whole(cells.words)):
        return cells.words.numbers
    cells = cells._replace(words=list(cells.words))
    shapes = shapes_of(cells.words)
    if not shapes.translate(None, b"0-+e\n" + (b"." if mark == "." else b"")):
        with suppress(ValueError):
            floats = np.array(cells.words, np.float64)
            if b"e" not in shapes and b"0" * (FLOAT_DIGITS + 1) not in shapes.replace(b".", b""):
                return floats
            if list(map(repr, floats.tolist())) == cells.words:
                return floats
    return [_number(cells, row, mark) for row in range(len(cells.words))]


def _number(cells: Cells, row: int, mark: str) -> float | Fraction:
    """Return a float only where it prints as the same number."""
    text = cells.words[row].replace("−", "-")
    if len(text) > MAX_DIGITS:
        raise cells.fault(row, f"has more than {MAX_DIGITS:,} digits")
    if grouped := _GROUPED[mark].match(text):
        text = grouped[0].replace(grouped[1], "") + text[grouped.end() :]
    if _OTHER_MARK[mark] in text and NUMBER.fullmatch(text.replace(",", ".")):
        raise cells.fault(row, f"does not have the decimal mark {mark!r} of other cells")
    if not _NUMBER_OR_FRACTION.fullmatch(text := text.replace(mark, ".")):
        raise cells.fault(row, "is not a number")
    if isinstance(number := as_number(text), float):
        return number
    if isinstance(number, int) and abs(number) < 10**FLOAT_DIGITS:
        return float(number)
    with at_line(cells.lines[row]):
        return exact(text, cells.title)


def as_number(value: Any) -> Any:
    """Return an attribute's text as an int, a float or, if a float would round it, a Decimal."""
    if not isinstance(value, str) or len(value) > MAX_DIGITS or not NUMBER.fullmatch(value):
        return value
    if value.lstrip("+-").isdigit():
        return int(value)
    with suppress(ArithmeticError):  # an exponent beyond all bounds
        return float(value) if Decimal(repr(float(value))) == Decimal(value) else Decimal(value)
    return value


def is_zero(word: str) -> bool:
    return NUMBER.fullmatch(word) is not None and as_number(word) == 0


def require_not_negative(numbers: Column, cells: Cells) -> None:
    for row in np.flatnonzero(np.signbit(numbers.floats)).tolist():
        if numbers[row] < 0:
            raise cells.fault(row, "is negative")
