"""Dates and times as endpoints: seconds since 1970 or, for times of day, since midnight.

Libraries guess at 01/02/2024 one cell at a time. Here each order of day, month and year is tried
on the whole file, and where two succeed and differ, the user is asked.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from pardom.core.formats.text.cells import Cells
from pardom.core.formats.text.numerals import shapes_of
from pardom.core.model.exact import Column, Floats

_ORDERS = {
    "dmy": ["%d %m %Y", "%d %m %y"],
    "mdy": ["%m %d %Y", "%m %d %y"],
    "ymd": ["%y %m %d"],
}
_IN_ANY_ORDER = ["%Y %m %d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %d %y"]
_DATE = (
    r"\d{1,4}(?P<mark>[-/.]) ?\d\d?(?P=mark) ?\d{1,4}|\d\d?[a-z]{3}\d{2,4}"
    r"|(?=.{0,6}[a-z]{3})(?:[a-z]{3,9},? )?(?:[0-9a-z]{1,9}[-/., ]{1,2}){2}\d{1,4}"
)
# Unlike `strptime`, this takes hours past midnight, as timetables have them, and rounds nothing.
_TIME = (
    r"(?P<hour>\d\d?)(?=:| ?[ap])"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,18})?))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|gmt|[-+][01]\d(?::?[0-5]\d)?)?"
)
_MOMENT = re.compile(rf"(?:(?P<date>{_DATE})(?:t|,? |$))?(?:{_TIME})?", re.ASCII)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*")


def _parts(cell: str) -> re.Match[str] | None:
    return _MOMENT.fullmatch(" ".join(cell.lower().split())) if cell else None


def is_date_or_time(cell: str) -> bool:
    parts = _parts(cell)
    if parts and re.search("[a-z]", parts["date"] or ""):
        return any(_midnight(parts["date"], order) is not None for order in _ORDERS)
    return parts is not None


def lacks_a_date(cell: str) -> bool:
    return not ((parts := _parts(cell)) and parts["date"])


@lru_cache(maxsize=1 << 16)
def _midnight(date: str, order: str) -> int | None:
    words = re.findall(r"\d+|[a-z]{3}(?=[a-z]*\b|\d)", re.sub(r"(?<=[a-z]{3})[a-z]+", "", date))
    plain = _WEEKDAY.sub("", " ".join(words)).strip()
    for form in [*_IN_ANY_ORDER, *_ORDERS[order]]:
        with suppress(ValueError):
            return int((datetime.strptime(plain, form) - datetime(1970, 1, 1)).total_seconds())
    return None


def _seconds(parts: re.Match[str], order: str) -> int | Fraction | None:
    """Return None for a date or a time that does not exist."""
    midnight = _midnight(parts["date"], order) if parts["date"] else 0
    hour, minute = int(parts["hour"] or 0), int(parts["minute"] or 0)
    second = parts["second"] or "0"
    if midnight is None or (parts["half"] and hour > 12) or (parts["date"] and hour > 24):
        return None
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    if (zone := (parts["zone"] or "z").replace(":", ""))[0] in "+-":
        minute -= int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[3:] or 0))
    exact_second = int(second) if second.isdigit() else Fraction(second.replace(",", "."))
    return midnight + 3600 * hour + 60 * minute + exact_second


def date_columns(columns: Sequence[Cells], order: str | None) -> list[Column]:
    size = len(columns[0].words)
    lines = np.concatenate([np.asarray(cells.lines) for cells in columns])
    cells = Cells("the endpoint", list(chain(*(each.words for each in columns))), lines)
    seconds: Any = _in_iso_form(cells.words)
    seconds = _in_any_form(cells, order) if seconds is None else seconds
    return [Column(seconds[i * size : (i + 1) * size], x.title) for i, x in enumerate(columns)]


def _in_iso_form(words: Sequence[str]) -> Floats | None:
    shape = shapes_of(words[:1])
    is_iso = re.fullmatch(rb"0000-00-00([ T]00:00(:00)?)?\n", shape)
    if is_iso and shapes_of(words) == shape * len(words):
        with suppress(ValueError):
            return np.array(words, "datetime64[s]").astype(np.float64)
    return None


def _in_any_form(cells: Cells, order: str | None) -> list[int | Fraction]:
    parsed = []
    for row, word in enumerate(cells.words):
        if not (parts := _parts(word)):
            raise cells.fault(row, "is not a date or time, as the first start is")
        parsed.append(parts)
        for key, what in (("date", "a date"), ("zone", "a time zone")):
            if bool(parts[key]) != bool(parsed[0][key]):
                raise cells.fault(row, f"and the first start must both have {what}, or not")
    dates = {parts["date"] for parts in parsed} - {None}
    orders = [order] if order else list(_ORDERS)
    failures = {each: sum(_midnight(date, each) is None for date in dates) for each in orders}
    best, *others = (each for each in orders if failures[each] == min(failures.values()))
    seconds = [_seconds(parts, best) for parts in parsed]
    if None in seconds:
        raise cells.fault(seconds.index(None), "is not a date or time that exists")
    for row, date in enumerate(parts["date"] for parts in parsed):
        if date and any(_midnight(date, each) != _midnight(date, best) for each in others):
            choices = " or ".join(f"--dates {each}" for each in [best, *others])
            raise cells.fault(row, f"does not show the order of day and month and year: {choices}")
    return [each for each in seconds if each is not None]
