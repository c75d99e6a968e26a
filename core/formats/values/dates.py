"""Dates and times as endpoints: seconds since 1970 or, for times of day, since midnight.

Libraries guess at 01/02/2024 one cell at a time. Here the whole file decides, or is refused.
"""

import re
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

import numpy as np

from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.model.exact import Column, Floats

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number for number, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, 9)
}
_EPOCH = date(1970, 1, 1).toordinal()
_CENTURY_PIVOT = 69  # as in POSIX
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DATES = (
    r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
    rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?{_YEAR}",
    rf"{_WEEKDAY}{_DAY}\.?[- /]?(?P<month>[a-z]{{3,9}})\.?,?[- /]?{_YEAR}",
    rf"{_WEEKDAY}(?P<month>[a-z]{{3,9}})\.?[- ]{_DAY},?[- ]{_YEAR}",
)
_TIME = (
    r"(?P<hour>\d\d?)(?=:| ?[ap])"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<seconds>[0-5]\d)(?:[.,](?P<part>\d{1,18}))?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|gmt|[-+][01]\d(?::?[0-5]\d)?)?"
)
_FORMS = [*(rf"{day}(?:(?:t|,? ){_TIME})?" for day in _DATES), _TIME]

Fields = dict[str, str]


def is_date_or_time(cell: str) -> bool:
    return _fields(cell) is not None


def are_dates_or_times(cells: Cells) -> bool:
    return len(cells) > 0 and is_date_or_time(cells[0])


def lack_dates(cells: Cells) -> bool:
    return "year" not in _fields_at(cells, 0)


def date_columns(columns: Sequence[Cells], source: Source) -> list[Column]:
    quick = [_iso_seconds(cells, like=columns[0][0]) for cells in columns]
    if all(seconds is not None for seconds in quick):
        return [Column(seconds, "time") for seconds in quick if seconds is not None]
    first = _fields_at(columns[0], 0)
    order = _day_and_month(columns) if "year" in first else ("first", "second")
    read = []
    for cells in columns:
        numbers: list[int | Fraction] = []
        for row in range(len(cells)):
            fields = _fields_at(cells, row)
            for key, what in (("year", "a date"), ("zone", "a time zone")):
                if (key in fields) != (key in first):
                    raise cells.bad_cell(row, f"and the first start must both have {what}, or not")
            if len(fields.get("year", "")) == 2:
                source.remark("two-digit years were read as a date's last part, 1969 to 2068")
            try:
                numbers.append(_days(fields, order) * 86_400 + _seconds(fields))
            except (KeyError, ValueError):
                raise cells.bad_cell(row, "is not a date or time that exists") from None
        read.append(Column(numbers, cells.title))
    return read


def _fields(cell: str) -> Fields | None:
    text = " ".join(cell.lower().split())
    for form in _FORMS:
        if match := re.fullmatch(form, text, re.ASCII):
            return {key: value for key, value in match.groupdict().items() if value}
    return None


def _fields_at(cells: Cells, row: int) -> Fields:
    fields = _fields(cells[row])
    if fields is None:
        raise cells.bad_cell(row, "is not a date or time, as the first start is")
    return fields


def _day_and_month(columns: Sequence[Cells]) -> tuple[str, str]:
    """Which parts of a date such as 01/02/2024 are which. One part above 12 settles it."""
    doubt = None
    for cells in columns:
        for row in range(len(cells)):
            fields = _fields_at(cells, row)
            first, second = int(fields.get("first", 0)), int(fields.get("second", 0))
            if max(first, second) > 12:
                return ("first", "second") if first > 12 else ("second", "first")
            if first != second and doubt is None:
                doubt = cells.bad_cell(row, "could have day and month swapped: write YYYY-MM-DD")
    if doubt is not None:
        raise doubt
    return "first", "second"


def _days(fields: Fields, order: tuple[str, str]) -> int:
    if "year" not in fields:
        return 0
    year = int(fields["year"])
    if len(fields["year"]) == 2:
        year += 1900 if year >= _CENTURY_PIVOT else 2000
    day, month = (fields[key] for key in (order if "first" in fields else ("day", "month")))
    month_number = int(month) if month.isdigit() else _MONTH_NUMBERS[month]
    return date(year, month_number, int(day)).toordinal() - _EPOCH


def _seconds(fields: Fields) -> int | Fraction:
    hour, minute, second = (int(fields.get(key, 0)) for key in ("hour", "minute", "seconds"))
    # Without a date, hours may run past midnight, as they do in timetables.
    if hour > 12 if "half" in fields else "year" in fields and (hour, minute, second) > (24, 0, 0):
        raise ValueError(hour)
    if "half" in fields:
        hour = hour % 12 + (12 if fields["half"] == "p" else 0)
    zone = fields.get("zone", "z").replace(":", "")
    if zone[0] in "+-":
        minute -= int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[3:] or 0))
    whole = 3600 * hour + 60 * minute + second
    return whole + Fraction("0." + fields["part"]) if fields.get("part", "").strip("0") else whole


def _iso_seconds(cells: Cells, like: str) -> Floats | None:
    """A column read in bulk, if each cell is laid out as `like`, an ISO time in whole seconds."""
    layout = re.sub("[0-9]", "0", like)
    values = cells.values
    if isinstance(values, list) or values.dtype.kind != "S":
        return None
    if not re.fullmatch(r"0000-00-00([ T]00:00(:00)?Z?)?", layout):
        return None
    layouts = values.tobytes().translate(bytes.maketrans(b"123456789", b"0" * 9))
    if layouts != layout.encode().ljust(values.itemsize, b"\0") * len(values):
        return None
    try:
        moments = values.astype(f"S{len(layout.removesuffix('Z'))}").astype("datetime64[s]")
    except ValueError:
        return None
    return moments.astype(np.int64).astype(np.float64)
