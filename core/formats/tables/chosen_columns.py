"""A table whose columns the user names, or that has no header."""

from dataclasses import replace

from pardom.core.errors import InputError
from pardom.core.formats.options import Options, are_numbers, places_of
from pardom.core.formats.tables.header import (
    CENTRES,
    INTERVALS,
    Header,
    candidates,
    find_header,
    has_header,
    known_header,
)
from pardom.core.formats.text.faults import BadLine, at_line
from pardom.core.formats.text.plain_lines import without_count
from pardom.core.formats.values.dates import is_date_or_time
from pardom.core.formats.values.numerals import NUMBER


def header_for(text: str, options: Options) -> Header:
    if not options.columns and has_header(text):
        return find_header(text)
    header = header_with(text, options.columns or ("1", "2"))
    if not options.columns and (header.line or len(header.titles) > 2):
        cause = "expected a header with start,end or x,y or x_min,x_max,y_min,y_max"
        hint = "pick two columns, as in --columns 1,2, or for edges use --format edgelist"
        raise BadLine.at(max(header.line, 1), f"{cause}: {hint}")
    first, second = places_of(options.columns or ("1", "2"), header.titles)
    roles: tuple[str, ...] = CENTRES if options.shape else INTERVALS
    if not options.shape and second in header.playing("duration"):
        roles = ("start", "duration")
    return replace(header, given=dict(zip(roles, (first, second), strict=True)))


def header_with(text: str, columns: tuple[str, ...], values_from: int = 0) -> Header:
    """The first line with these columns. If it holds values there, the header is line 0."""
    fault = None
    for header in candidates(text, needs_words=not are_numbers(columns)):
        try:
            with at_line(header.line):
                places = places_of(columns, header.titles)
        except InputError as error:
            fault = fault or error
            continue
        cells = [header.titles[place] for place in places[values_from:]]
        if are_numbers(columns) and (found := known_header(text)):
            return found
        if not any(NUMBER.fullmatch(x.replace(",", ".")) or is_date_or_time(x) for x in cells):
            return header
        is_counted = header.line == 2 and without_count(text) != text
        return Header(
            int(is_counted), header.delimiter, [str(i + 1) for i in range(len(header.titles))]
        )
    raise fault or BadLine.at(1, f"no line has the columns {' and '.join(columns)}")
