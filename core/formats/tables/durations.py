"""Durations beside dates or times, in seconds."""

import re
from fractions import Fraction

import numpy as np

from pardom.core.formats.tables.header import Header
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.numerals import number_columns
from pardom.core.model.exact import Column

_SECONDS: dict[str, Fraction | int] = {
    "ms|milliseconds?": Fraction(1, 1000),
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3600,
    "d|days?": 86_400,
    "weeks?": 604_800,
}
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9]):([0-5][0-9])")


def in_seconds(cells: Cells, header: Header, source: Source) -> Column:
    """Beside dates or times, a duration must say its unit."""
    if all(clocks := [_CLOCK.fullmatch(cell) for cell in cells]):
        parts = np.array([list(map(int, clock.groups())) for clock in clocks if clock])
        return Column(parts @ [3600, 60, 1], cells.title)
    title = header.titles[header.column("duration")]
    unit = re.sub(r"duration|dur|length|[\W_]", "", title.lower()).removeprefix("in")
    for pattern, seconds in _SECONDS.items():
        if re.fullmatch(pattern, unit):
            (numbers,) = number_columns([cells], header.delimiter, source)
            return Column([number * seconds for number in numbers], cells.title)
    cause = f"{shown(title)} has no unit: name it as in 'duration (min)', or write H:MM:SS"
    raise BadLine.at(header.line, cause)
