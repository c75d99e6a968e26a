"""Intervals and shapes from CSV or TSV. The header decides which."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import Options
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.tables import durations
from pardom.core.formats.tables.chosen_columns import header_for
from pardom.core.formats.tables.groups import doubt_ignored, group_columns, kept_apart
from pardom.core.formats.tables.header import (
    CENTRES,
    INTERVALS,
    LASTING,
    RECTANGLES,
    SIZES,
    Header,
    header_line,
)
from pardom.core.formats.tables.row_of_totals import doubt_last_row
from pardom.core.formats.tables.table import Table
from pardom.core.formats.tables.writing import dump
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.dates import are_dates_or_times, date_columns, lack_dates
from pardom.core.formats.values.decimals import added, as_multiples
from pardom.core.formats.values.numerals import number_columns, require_not_negative
from pardom.core.model.cover import as_cover, with_weights
from pardom.core.model.exact import Column, order_keys, spelled
from pardom.core.model.graph import Instance, Names
from pardom.core.model.intervals import Intervals
from pardom.core.model.line import Line
from pardom.core.model.shapes import Disks, Rectangles, Squares

_SHAPE_BY_SIZE = {"diameter": "disk", "radius": "disk", "side": "square"}
_DATE_TITLES = "(start|end|shift|work)?(date|day)|weekday"


def recognises(source: Source) -> bool:
    return header_line(source.head) is not None


def read(source: Source) -> Iterator[Instance]:
    if not source.text.strip():
        raise InputError("the file is empty")
    header, options = header_for(source.text, source.options), source.options
    roles = _roles(header, options)
    places = {role: header.column(role) for role in roles}
    groups = group_columns(header, set(places.values()), source)
    texts = {f"the group {shown(header.titles[place])}": place for place in groups}
    naming = next(filter(header.has, ("id", "name")), None) if options.name is None else None
    table = Table(source, header, places, texts, [header.column(naming)] if naming else [])
    numbers = _numbers({role: table.cells[role] for role in roles}, header, {*groups}, source)
    doubt_ignored(header, {*places.values(), *groups}, source)
    if not table.size:
        source.remark("the table has no rows")
    doubt_last_row(source, (column.floats for column in numbers.values()))
    if roles == LASTING:
        require_not_negative(numbers["duration"], table.cells["duration"])
        numbers["end"] = added(numbers["start"], numbers["duration"])
    if groups and table.size:
        numbers |= _moved_apart(numbers, [table.cells[title] for title in texts], source)
    rows = _Geometry(table.cells, numbers, table.names(must_differ=True))
    instance: Instance
    if roles in (INTERVALS, LASTING):
        instance = rows.intervals()
    else:
        instance = rows.rectangles(options.line) if roles == RECTANGLES else rows.centred(options)
    yield instance if options.weight is None else with_weights(as_cover(instance), table.weights())


def _moved_apart(numbers: dict[str, Column], by: list[Cells], source: Source) -> dict[str, Column]:
    along = [role for role in numbers if role in ("start", "end", "x", "x_min", "x_max")]
    sizes = [numbers[role].floats.max() for role in SIZES if role in numbers]
    reach = 2 * max([float(source.options.size or 0), *sizes])
    moved = kept_apart([numbers[role] for role in along], reach, by, source)
    return dict(zip(along, moved, strict=True))


def _numbers(
    cells: dict[str, Cells], header: Header, groups: set[int], source: Source
) -> dict[str, Column]:
    places = list(map(header.column, cells))
    is_dated = "start" in cells and are_dates_or_times(cells["start"])
    if not (is_dated and "duration" in cells):
        header.require_one_unit(places)
    if not is_dated:
        if header.may_be_edges and not source.format_is_given:
            cause = "from,to may be intervals or edges: use --format csv or --format edgelist"
            raise BadLine.at(header.line, cause)
        columns = number_columns(list(cells.values()), header.delimiter, source)
    elif lack_dates(cells["start"]) and {*header.matching(_DATE_TITLES)} - {*places} - groups:
        cause = "the times of day have their dates in another column"
        raise BadLine.at(header.line, f"{cause}: join each to its date, or use --group")
    elif "duration" in cells:
        lengths = durations.in_seconds(cells["duration"], header, source)
        columns = [*date_columns([cells["start"]], source), lengths]
    else:
        columns = date_columns(list(cells.values()), source)
    return dict(zip(cells, columns, strict=True))


def _roles(header: Header, options: Options) -> tuple[str, ...]:
    """The columns of numbers to read."""
    sizes = tuple(filter(header.has, SIZES))
    wants_centres = options.shape is not None or options.size is not None
    if header.has(*CENTRES) and (wants_centres or not header.has(*RECTANGLES)):
        if not wants_centres and header.has(*INTERVALS):
            if sizes:
                raise BadLine.at(header.line, "both intervals and shapes: --shape picks the shapes")
            return INTERVALS
        return CENTRES + _size_role(header, sizes, options)
    if not header.has(*RECTANGLES):
        options.require_none("intervals")
        return INTERVALS if header.has(*INTERVALS) else LASTING
    options.require_none("rectangles")
    if header.matching("start") and header.matching("end"):
        raise BadLine.at(header.line, "both intervals and rectangles: keep one set of columns")
    return RECTANGLES


def _size_role(header: Header, sizes: tuple[str, ...], options: Options) -> tuple[str, ...]:
    if len(sizes) > 1:
        raise BadLine.at(header.line, f"both {sizes[0]} and {sizes[1]} give a size: keep one")
    if not sizes and (options.shape is None or options.size is None):
        raise BadLine.at(
            header.line,
            "a table of x,y needs --radius for sites, or --shape disk|square and --size",
        )
    if sizes and options.shape not in (None, _SHAPE_BY_SIZE[sizes[0]]):
        raise BadLine.at(header.line, f"--shape {options.shape} contradicts the column {sizes[0]}")
    return sizes


def _doubled(radii: Column) -> Column:
    if scaled := as_multiples(radii):
        (multiples,), scale = scaled
        return Column(2 * multiples / scale, "diameter")
    return Column([2 * radius for radius in radii], "diameter")


class _Geometry(NamedTuple):
    """Checks here what the instances would check too, so that the message has a line."""

    cells: dict[str, Cells]
    numbers: dict[str, Column]
    names: Names | None

    def intervals(self) -> Intervals:
        if "end" in self.cells:
            self._require_order("start", "end")
        return Intervals(self.numbers["start"], self.numbers["end"], names=self.names)

    def rectangles(self, line: Line | None) -> Rectangles:
        self._require_order("x_min", "x_max")
        self._require_order("y_min", "y_max")
        x_min, x_max, y_min, y_max = self.numbers.values()
        height = y_max[0] - y_min[0] if len(y_min) else Fraction(1)
        if height == 0:
            raise self.cells["y_max"].bad_cell(0, "equals y_min: the height must be positive")
        suspects: Iterable[int] = range(len(y_min))
        if scaled := as_multiples(y_min, y_max):
            bottoms, tops = scaled[0]
            suspects = np.flatnonzero(tops - bottoms != tops[:1] - bottoms[:1]).tolist()
        for row in suspects:
            if (other := y_max[row] - y_min[row]) != height:
                heights = f"{spelled(other)} here and {spelled(height)} in the first row"
                raise self.cells["y_max"].fault(row, f"rectangles have one height, not {heights}")
        return Rectangles(x_min, x_max, y_min, height, line, names=self.names)

    def centred(self, options: Options) -> Disks | Squares:
        x, y = self.numbers["x"], self.numbers["y"]
        role = next(filter(self.numbers.__contains__, SIZES), None)
        size = self._size(role, options.size) if role and len(x) else options.size or Fraction(1)
        if (_SHAPE_BY_SIZE[role] if role else options.shape) == "disk":
            return Disks(x, y, size, options.line, names=self.names)
        assert isinstance(size, Fraction)
        return Squares(x, y, size, options.line, names=self.names)

    def _size(self, role: str, given: Fraction | None) -> Fraction | Column:
        """The one diameter or side, or else the diameter of each."""
        cells, sizes = self.cells[role], self.numbers[role]
        for row in np.flatnonzero(sizes.floats <= 0).tolist():
            if sizes[row] <= 0:
                raise cells.bad_cell(row, "must be positive")
        factor = 2 if role == "radius" else 1
        keys, _ = order_keys(sizes, sizes)
        other = int(np.argmax(keys != keys[0]))
        for row in (0, other):
            if given is not None and factor * sizes[row] != given:
                raise cells.bad_cell(row, f"contradicts --size {spelled(given)}")
        if not other:
            return factor * sizes[0]
        if role == "side":
            raise cells.bad_cell(other, "differs from the first row's: squares have one side")
        return _doubled(sizes) if role == "radius" else sizes

    def _require_order(self, low: str, high: str) -> None:
        lows, highs = order_keys(self.numbers[low], self.numbers[high])
        if (backwards := highs < lows).any():
            row = int(np.argmax(backwards))
            raise self.cells[high].bad_cell(
                row, f"is before its {low} {shown(self.cells[low][row])}"
            )


FORMAT = Format("csv", ("csv",), recognises, read, partial(dump, delimiter=","), Holds.SHAPES)
