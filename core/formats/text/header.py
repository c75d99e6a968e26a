"""Finding a table's header, which is the first line that holds the columns that we look for."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from pardom.core.errors import InputError
from pardom.core.formats.options import are_numbers, places_of
from pardom.core.formats.text.cells import delimiter_of, split
from pardom.core.formats.text.dates import is_date_or_time
from pardom.core.formats.text.faults import BadLine, at_line, shown
from pardom.core.formats.text.numerals import NUMBER
from pardom.core.formats.text.source import all_lines, content_lines

EDGES = ("source", "target")
INTERVALS = ("start", "end")
LASTING = ("start", "duration")
RECTANGLES = ("x_min", "x_max", "y_min", "y_max")
CENTRES = ("x", "y")
DEGREES = ("longitude", "latitude")
SIZES = ("diameter", "radius", "side")

_MOST_TITLE_LINES = 100
_MOST_HEADER_CHARACTERS = 100_000  # with any title; below what `csv` takes in one cell
_NODE = "(node|vertex)?(id|name)?"
_WHEN = "(date|time|datetime|timestamp|day|year|at|pos|position|point|bp)?"
# Titles are compared in lower case, without spaces, punctuation and units.
_SYNONYMS = {
    "start": f"{_WHEN}(start|starts|started|begin|begins|beginning){_WHEN}|left|low|lo|lower"
    "|from(date|time)|(date|time|valid)from|(left|lower)(bound|end|endpoint)",
    "end": f"{_WHEN}(end|ends|ended|stop|stopped|finish|finished){_WHEN}|right|high|hi|upper"
    "|to(date|time)|(date|time|valid)to|(right|upper)(bound|end|endpoint)",
    "duration": "(duration|dur|length)(in)?(ms|s|secs?|seconds|mins?|minutes|h|hrs?|hours|days)?",
    "x": "(cent(er|re)|pos|coord|c)?x|x(cent(er|re)|pos|coord|coordinate)|easting",
    "y": "(cent(er|re)|pos|coord|c)?y|y(cent(er|re)|pos|coord|coordinate)|northing",
    "x_min": "xmin|minx|left",
    "x_max": "xmax|maxx|right",
    "y_min": "ymin|miny|bottom",
    "y_max": "ymax|maxy|top",
    "diameter": "diameter|diam",
    "radius": "radius|r",
    "side": "side|sidelength",
    "source": f"(source|src|from){_NODE}|(node|vertex|id)[1a]",
    "target": f"(target|tgt|dst|dest|destination|to){_NODE}|(node|vertex|id)[2b]",
    "longitude": ".*(lon|long|lng|longitude?)(deg|degrees|dd)?",
    "latitude": ".*(lat|latitude?)(deg|degrees|dd)?",
    "id": "id|identifier",
    "name": "name",
}
# These may be the ends of edges too, so they count only where no other title does.
_LAST_RESORT = {"start": "from", "end": "to"}
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
_TIME_SUFFIX = re.compile(
    r"[_ ](?:(?P<ms>ms)|(?P<s>s|secs?|seconds)|(?P<minutes>mins?|minutes)|(?P<hours>h|hrs?|hours))$"
)


@dataclass(frozen=True)
class Header:
    """Where a table has none, its `titles` are the numbers from 1. Rows start below its `line`."""

    line: int
    delimiter: str
    titles: list[str]
    given: dict[str, int] = field(default_factory=dict)  # roles that the user has cast

    @cached_property
    def keys(self) -> list[str]:
        return list(map(_key, self.titles))

    def matching(self, pattern: str) -> list[int]:
        return [i for i, key in enumerate(self.keys) if re.fullmatch(pattern, key)]

    def playing(self, role: str) -> list[int]:
        if self.given and role not in ("id", "name", *SIZES * ("x" in self.given)):
            return [self.given[role]] if role in self.given else []
        found = self.matching(_key(role)) or self.matching(_SYNONYMS[role])
        if not found and role in _LAST_RESORT and (self.delimiter != " " or len(self.keys) < 4):
            found = self.matching(_LAST_RESORT[role])
        return [place for place in found if place not in self.given.values()]

    def has(self, *roles: str) -> bool:
        return all(map(self.playing, roles))

    def column(self, role: str) -> int:
        """The one column that plays `role`. The role's own name wins over a synonym."""
        found = self.playing(role)
        if len(found) > 1:
            both = " and ".join(shown(self.titles[i]) for i in found[:2])
            raise BadLine.at(self.line, f"{both} could each be the column {role}: use --columns")
        return found[0]

    def require_one_unit(self, columns: list[int]) -> None:
        marked = (_UNIT.search(self.titles[i]) for i in columns)
        units = sorted({unit[1].strip().lower() for unit in marked if unit})
        suffixes = filter(None, (_TIME_SUFFIX.search(self.titles[i].lower()) for i in columns))
        if len(times := {unit.lastgroup or "" for unit in suffixes}) > 1:
            units = sorted(times)
        if any(re.fullmatch("°|deg|degrees?", unit) for unit in units) and self.has(*CENTRES):
            raise BadLine.at(self.line, "degrees are not distances: use --radius and --geographic")
        if len(units) > 1:
            listed = " and ".join(map(shown, units))
            raise BadLine.at(self.line, f"the columns are in {listed}: convert them to one unit")

    @property
    def is_of_shapes(self) -> bool:
        return any(self.has(*roles) for roles in (INTERVALS, LASTING, RECTANGLES, CENTRES, DEGREES))


def _key(title: str) -> str:
    return re.sub(r"[\W_]", "", _UNIT.sub("", title).lower())


def _candidates(text: str) -> Iterator[Header]:
    """Yield each of the first lines, split in each way. Remarks come last."""
    lines = enumerate(islice(all_lines(text[:_MOST_HEADER_CHARACTERS]), _MOST_TITLE_LINES), 1)
    for number, line in sorted(lines, key=lambda numbered: numbered[1].startswith(("#", "%"))):
        bare = line.lstrip("#% ")
        for delimiter in filter(bare.__contains__, ",;\t|" * any(map(str.isalpha, line))):
            titles = next(csv.reader([bare], delimiter=delimiter, skipinitialspace=True))
            yield Header(number, delimiter, [title.strip() for title in titles])
        if " " in bare and not re.search(r"[^\s,;][,;]\w", line):
            yield Header(number, " ", [word.strip('"') for word in bare.split()])


def first_header(text: str, is_wanted: Callable[[Header], object]) -> Header | None:
    """A title such as "Start and end of each shift" must not beat a header below it."""
    found = list(filter(is_wanted, _candidates(text)))
    delimited = [header for header in found if header.delimiter != " "]
    return min(delimited or found, key=lambda x: 0 if delimited else len(x.titles), default=None)


def is_a_value(word: str) -> bool:
    return bool(NUMBER.fullmatch(word.replace(",", "."))) or is_date_or_time(word)


def counting_line(text: str) -> int:
    """Return the line of a number that stands alone above just so many lines, or else 0."""
    lines = content_lines(text)
    number, first = next(lines, (0, ""))
    return number if first.isdigit() and first == str(sum(1 for _ in lines)) else 0


def with_columns(text: str, columns: tuple[str, ...], values_from: int = 0) -> Header:
    """Return the header with the user's columns. Those from `values_from` on hold numbers."""

    def has_them(header: Header) -> bool:
        with suppress(InputError):
            return bool(places_of(columns, header.titles))
        return False

    by_number = are_numbers(columns)
    if header := first_header(text, (lambda x: x.is_of_shapes) if by_number else has_them):
        return header
    delimiter = delimiter_of(text)
    rows = list(islice(split(text, delimiter), _MOST_TITLE_LINES)) or [(1, [])]
    least = min(max(map(int, columns)) if by_number else 2, max(len(row) for _, row in rows))
    line, cells = next(row for row in rows if len(row[1]) >= least)
    with at_line(line):
        places = places_of(columns, cells)
    if any(is_a_value(cells[place]) for place in places[values_from:]):
        return Header(counting_line(text), delimiter, [str(i + 1) for i in range(len(cells))])
    return Header(line, delimiter, cells)
