"""Cells as exact numbers, with the decimal mark that the file shows it uses."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.text.faults import shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.decimals import plain_floats
from pardom.core.model.exact import Column, exact
from pardom.core.model.limits import MAX_DIGITS

_SPACERS = " '’\u00a0\u2009\u202f"
_OTHER_MARK = {".": ",", ",": "."}
# A number with a decimal point, as programs write it.
NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
# A fraction has no leading zero: 01/02 is a date without its year.
_NUMBER = re.compile(
    r"[-+]?(?:(?:[0-9]+\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[1-9][0-9]*/[1-9][0-9]*)"
)
_GROUPED = {
    mark: re.compile(
        rf"[-+]?[1-9][0-9]{{0,2}}([{other}{_SPACERS}])[0-9]{{3}}(?:\1[0-9]{{3}})*+(?![0-9])"
    )
    for mark, other in _OTHER_MARK.items()
}
# One thousand and more, or one and a bit.
_AMBIGUOUS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def number_columns(columns: Sequence[Cells], delimiter: str, source: Source) -> list[Column]:
    mark = _decimal_mark(columns, delimiter, source)
    return [_column(cells, mark) for cells in columns]


def _decimal_mark(columns: Sequence[Cells], delimiter: str, source: Source) -> str:
    """That of the first cell to show one. Cells with the other mark are then not numbers."""
    if delimiter == "," and '"' not in source.text:
        return "."
    doubt = None
    for cells in columns:
        if not isinstance(cells.values, list) and cells.values.dtype == np.int64:
            continue
        for row, cell in enumerate(cells):
            last = max(cell.rfind("."), cell.rfind(","))
            if last < 0:
                continue
            if not _AMBIGUOUS.fullmatch(cell):
                return cell[last] if cell.count(cell[last]) == 1 else _OTHER_MARK[cell[last]]
            if doubt is None or (cell[last] == "," and doubt[2] == "."):
                doubt = cells, row, cell[last]
    if doubt is None:
        return "."
    cells, row, mark = doubt
    if mark == "," and delimiter != ";":
        raise cells.bad_cell(row, "may have a decimal comma or mark thousands: use 1.234 or 1234")
    if mark == "." and delimiter == ";":
        cause = f"the point in {shown(cells[row])} may mark thousands: if so, remove it"
        source.doubt(cells.line_of(row), cause)
    return mark


def _column(cells: Cells, mark: str) -> Column:
    if isinstance(cells.values, list):
        floats = np.full(len(cells), np.nan)
    elif cells.values.dtype.kind != "S":
        return Column(cells.values, cells.title)
    else:
        floats = plain_floats(cells.values, mark)
    fractions = {}
    for row in np.flatnonzero(np.isnan(floats)).tolist():
        number = _number(cells, row, mark)
        if isinstance(number, float):
            floats[row] = number
        else:
            fractions[row] = number
    if fractions:
        return Column([fractions.get(row, x) for row, x in enumerate(floats.tolist())], cells.title)
    return Column(floats, cells.title)


def _number(cells: Cells, row: int, mark: str) -> float | Fraction:
    """A float only where it prints as the same number."""
    text = cells[row].replace("−", "-")
    if len(text) > MAX_DIGITS:
        raise cells.bad_cell(row, f"has more than {MAX_DIGITS:,} digits")
    if grouped := _GROUPED[mark].match(text):
        text = grouped[0].replace(grouped[1], "") + text[grouped.end() :]
    if _OTHER_MARK[mark] in text and _NUMBER.fullmatch(text.replace(",", ".")):
        raise cells.bad_cell(row, f"does not have the decimal mark {mark!r} of other cells")
    text = text.replace(mark, ".")
    if not _NUMBER.fullmatch(text):
        raise cells.bad_cell(row, "is not a number")
    if "/" not in text:
        nearest = float(text)
        if (len(text) <= 15 and "e" not in text.lower()) or repr(nearest) == text:
            return nearest
    try:
        number = exact(text, cells.title)
    except InputError as error:
        raise cells.fault(row, error) from None
    return (
        float(number) if abs(number) < 1e308 and Decimal(repr(float(number))) == number else number
    )


def as_number(value: Any) -> Any:
    """An attribute's text as an int, a float or, if a float would round it, a Decimal."""
    if not isinstance(value, str) or len(value) > MAX_DIGITS or not NUMBER.fullmatch(value):
        return value
    if value.lstrip("+-").isdigit():
        return int(value)
    with suppress(ArithmeticError):  # an exponent beyond all bounds
        return float(value) if Decimal(repr(float(value))) == Decimal(value) else Decimal(value)
    return value


def require_not_negative(numbers: Column, cells: Cells) -> None:
    for row in np.flatnonzero(np.signbit(numbers.floats)).tolist():
        if numbers[row] < 0:
            raise cells.bad_cell(row, "is negative")
