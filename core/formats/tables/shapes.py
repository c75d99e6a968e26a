"""Intervals and shapes from CSV or TSV. The header decides which."""

import operator
import re
import shlex
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import Options, places_of
from pardom.core.formats.tables.features import MAX_LENGTH, groups_of, side_by_side
from pardom.core.formats.tables.table import Table
from pardom.core.formats.text import dates
from pardom.core.formats.text.cells import Cells
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.header import (
    CENTRES,
    INTERVALS,
    LASTING,
    RECTANGLES,
    SIZES,
    Header,
    first_header,
    with_columns,
)
from pardom.core.formats.text.numerals import require_not_negative
from pardom.core.formats.text.source import SAMPLE_LINES, Source
from pardom.core.model.cover import as_cover, with_weights
from pardom.core.model.exact import Column, order_keys, spelled
from pardom.core.model.graph import Instance, Names
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Disks, Rectangles, Squares

_SHAPE_BY_SIZE = {"diameter": "disk", "radius": "disk", "side": "square"}
_DATE_TITLES = "(start|end|shift|work)?(date|day)|weekday"
_CHROMOSOME = "(chr|chrom|chromosome|contig|scaffold)+(name|id|no|number)?|seqnames?|seqid"
_ITS_VALUE = re.compile(r"chr(?:[0-9]+[LR]?|[IVXYZW]+|MT?|Un)(?:_\w+)?", re.IGNORECASE)
# Columns that would change the graph, were they not ignored like any other.
_MAY_SEPARATE = "z|date|day|weekday|(start|end)(date|time)"
_SECONDS: dict[str, Fraction | int] = {
    "ms|milliseconds?": Fraction(1, 1000),
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3600,
    "d|days?": 86_400,
    "weeks?": 604_800,
}


def read(source: Source) -> Iterator[Instance]:
    if not source.text.strip():
        raise InputError("the file is empty")
    header, options = _header(source), source.options
    table, roles = Table(source, header), _roles(header, options)
    cells = {role: table.cells(header.column(role), role) for role in roles}
    groups = _group_columns(table, set(map(header.column, roles)))
    numbers = dict(zip(roles, _numbers(table, cells, groups), strict=True))
    if not table.size:
        source.remark("the table has no rows")
    if roles == LASTING:
        require_not_negative(numbers["duration"], cells["duration"])
        numbers["end"] = _combined(operator.add, numbers["start"], numbers["duration"])
    for low, high in (INTERVALS, RECTANGLES[:2], RECTANGLES[2:]):
        if high in cells:
            lows, highs = order_keys(numbers[low], numbers[high])
            cells[high].require(highs >= lows, f"is before its {low}")
    if groups and table.size:
        numbers |= _moved_apart(numbers, [table.cells(i, "the group") for i in groups], source)
    weights = table.weights()
    usual = [header.column(role) for role in ("id", "name") if header.has(role)]
    instance = _instance(numbers, cells, table.names(usual, must_differ=True), options)
    yield instance if weights is None else with_weights(as_cover(instance), weights)


def _header(source: Source) -> Header:
    options = source.options
    if not options.columns and (found := first_header(source.text, lambda x: x.is_of_shapes)):
        return found
    header = with_columns(source.text, options.columns or ("1", "2"))
    if not options.columns and header.titles != ["1", "2"]:
        cause = "expected a header with start,end or x,y or x_min,x_max,y_min,y_max"
        hint = "pick two columns, as in --columns 1,2, or for edges use --format edgelist"
        raise BadLine.at(max(header.line, 1), f"{cause}: {hint}")
    first, second = places_of(options.columns or ("1", "2"), header.titles)
    roles = LASTING if second in header.playing("duration") else INTERVALS
    return replace(
        header, given=dict(zip(CENTRES if options.shape else roles, (first, second), strict=True))
    )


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
        if not header.has("start"):
            raise BadLine.at(header.line, "latitude and longitude need --radius, in metres")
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


def _group_columns(table: Table, used: set[int]) -> set[int]:
    """Return the user's column, and that of chromosomes. Rows that differ in one never meet."""
    header, given = table.header, table.source.options.group
    groups = set() if given is None else {table.place_of(given)}
    if groups & used:
        raise BadLine.at(max(header.line, 1), f"--group {given} is a column of coordinates")
    columns = enumerate(words[:SAMPLE_LINES] for words in table.grid.columns)
    by_value = [place for place, words in columns if all(map(_ITS_VALUE.fullmatch, words))]
    groups |= set((header.matching(_CHROMOSOME) or by_value)[:1]) - used
    for place in set(header.matching(_MAY_SEPARATE)) - used - groups if not header.given else ():
        title = header.titles[place]
        cause = f"the column {shown(title)} may keep rows apart (--group {shlex.quote(title)})"
        table.source.doubt(header.line, f"{cause}, and is otherwise ignored")
    return groups


def _numbers(table: Table, cells: dict[str, Cells], groups: set[int]) -> list[Column]:
    header, order = table.header, table.source.options.dates
    places = list(map(header.column, cells))
    first = cells["start"].words[0] if "start" in cells and table.size else ""
    if not (dates.is_date_or_time(first) and "duration" in cells):
        header.require_one_unit(places)
    if not dates.is_date_or_time(first):
        return table.numbers(*cells.values())
    if dates.lacks_a_date(first) and set(header.matching(_DATE_TITLES)) - {*places} - groups:
        cause = "the times of day have their dates in another column"
        raise BadLine.at(header.line, f"{cause}: join each to its date, or use --group")
    if "duration" in cells:
        return [*dates.date_columns([cells["start"]], order), _seconds(table, cells["duration"])]
    return dates.date_columns(list(cells.values()), order)


def _seconds(table: Table, cells: Cells) -> Column:
    """Beside dates or times, a duration must say its unit."""
    if all(re.fullmatch(r"[0-9]{1,9}(:[0-5][0-9]){2}", word) for word in cells.words):
        parts = np.array([word.split(":") for word in cells.words], np.int64)
        return Column(parts @ [3600, 60, 1], cells.title)
    title = table.header.titles[table.header.column("duration")]
    unit = re.sub(r"duration|dur|length|[\W_]", "", title.lower()).removeprefix("in")
    for pattern, seconds in _SECONDS.items():
        if re.fullmatch(pattern, unit):
            return Column([number * seconds for number in table.numbers(cells)[0]], cells.title)
    cause = f"{shown(title)} has no unit: name it as in 'duration (min)', or write H:MM:SS"
    raise BadLine.at(table.header.line, cause)


def _combined(operation: Callable[[Any, Any], Any], left: Column, right: Column) -> Column:
    """Add or subtract exactly: in floats, if a power of ten makes all of them small integers."""
    both = np.stack([left.floats, right.floats])
    for scale in (10.0**power for power in range(15)):
        if not (left.floats_are_faithful and right.floats_are_faithful):
            break
        whole = np.rint(np.clip(both, -1e15, 1e15) * scale)
        if (np.abs(whole) < 1e14).all() and (whole / scale == both).all():
            return Column(operation(*whole) / scale, "sum")
    return Column(list(map(operation, left, right)), "sum")


def _moved_apart(numbers: dict[str, Column], by: list[Cells], source: Source) -> dict[str, Column]:
    """Give each group a stretch of the x axis to itself."""
    codes = np.zeros(len(by[0].words), np.int64)
    for cells in by:
        codes = np.unique(codes * len(codes) + groups_of(cells, source), return_inverse=True)[1]
    if not codes.any():
        return {}
    along = [role for role in numbers if role in ("start", "end", "x", "x_min", "x_max")]
    sizes = [numbers[role].floats.max() for role in SIZES if role in numbers]
    reach = 2 * max([float(source.options.size or 0), *sizes])
    lows = np.floor(numbers[along[0]].floats - reach) - 1
    highs = np.ceil(numbers[along[-1]].floats + reach) + 1
    starts, ends = np.clip([lows, highs], -2 * MAX_LENGTH, 2 * MAX_LENGTH).astype(np.int64)
    shifts = Column(side_by_side(codes, starts, ends, "groups"), "shifts")
    return {role: _combined(operator.add, numbers[role], shifts) for role in along}


def _instance(
    numbers: dict[str, Column], cells: dict[str, Cells], names: Names | None, options: Options
) -> Instance:
    """This checks what the instances would check too, so that the message has a line."""
    if "start" in numbers:
        return Intervals(numbers["start"], numbers["end"], names=names)
    if "x_min" in numbers:
        x_min, x_max, y_min, y_max = numbers.values()
        heights = _combined(operator.sub, y_max, y_min)
        keys, _ = order_keys(heights, heights)
        cells["y_max"].require(keys == keys[:1], "is off: rectangles have one height")
        if (height := next(iter(heights), Fraction(1))) == 0:
            raise cells["y_max"].fault(0, "equals y_min: the height must be positive")
        return Rectangles(x_min, x_max, y_min, height, options.line, names=names)
    x, y = numbers["x"], numbers["y"]
    role = next(filter(numbers.__contains__, SIZES), None)
    size: Any = options.size or Fraction(1)
    if role and len(x):
        size = _combined(operator.add, *[numbers[role]] * 2) if role == "radius" else numbers[role]
        keys, (zero, given) = order_keys(size, Column([0, options.size or 0], "the size"))
        cells[role].require(keys > zero, "must be positive")
        if options.size:
            cells[role].require(keys == given, f"contradicts --size {spelled(options.size)}")
        if role == "side":
            cells[role].require(keys == keys[0], "is not the first row's: squares have one side")
        size = size[0] if (keys == keys[0]).all() else size
    is_a_disk = (_SHAPE_BY_SIZE[role] if role else options.shape) == "disk"
    return (Disks if is_a_disk else Squares)(x, y, size, options.line, names=names)
