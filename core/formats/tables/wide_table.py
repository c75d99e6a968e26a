"""A table with sites along one side and demands along the other: of distances, or of 0 and 1."""

import re
import shlex
from collections.abc import Sequence

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import ROW_NUMBER, places_of
from pardom.core.formats.tables.pairs import UNREACHABLE, WRITE_INF, Pairs, compared
from pardom.core.formats.tables.table import distinct_names, doubt_totals
from pardom.core.formats.text.cells import Cells, Grid, Row, delimiter_of, split
from pardom.core.formats.text.faults import at_line, shown
from pardom.core.formats.text.names import doubt_twins
from pardom.core.formats.text.numerals import NUMBER, number_columns, require_not_negative
from pardom.core.formats.text.source import Source, below
from pardom.core.model.cover import Cover
from pardom.core.model.matrices import NOT_AN_ENTRY

_BLANK = ("", "-", "–", "NA", "NaN", "nan")
_BITS = {"0": False, "0.0": False, "false": False, "1": True, "1.0": True, "true": True}
_OF_LABELS = re.compile(
    r"|.*(id|name|label|index|demand|site|from|to|origin|place|town|city|customer|[/\\].*)s?",
    re.IGNORECASE,
)


def _is_entry(word: str) -> bool:
    plain = word.lower().replace(",", ".")
    return (
        bool(NUMBER.fullmatch(plain) or UNREACHABLE.fullmatch(word))
        or word in _BLANK
        or plain in _BITS
    )


def _has_titles(rows: list[Row], width: int, source: Source) -> bool:
    if len(rows) < 2:
        return False
    (line, first), (_, second) = rows[:2]
    if not first[0] or (len(first) == width - 1 and first[0] == second[0]):
        return True
    if any(_is_entry(under) and not _is_entry(x) for x, under in zip(first, second, strict=False)):
        return True
    if not _is_entry(first[0]):
        return len(first) < len(second) or _OF_LABELS.fullmatch(first[0]) is not None
    if width > 2 and first == list(map(str, range(width))) and len(rows) != width:
        if len(rows) == width + 1:
            return True
        source.doubt(line, "this may number the columns: if so, remove it")
    return False


def _place_of_labels(grid: Grid, titles: list[str], name: str | None) -> int | None:
    """Return the column that names the rows. If it holds numbers, only its title can tell."""
    if name is not None:
        return None if name == ROW_NUMBER else places_of([name], titles)[0]
    words = grid.column(0, "").words
    if not all(map(_is_entry, words)):
        return 0
    if not any(titles):
        return None
    if _OF_LABELS.fullmatch(titles[0]) or set(words) == set(titles[1:]):
        return 0
    if _is_text(grid.columns[-1]) and _OF_LABELS.fullmatch(titles[-1]):
        return len(titles) - 1
    is_like_the_others = len({re.sub(r"\d+|^\w$", "", title) for title in titles}) == 1
    is_a_square = words[0] in ("0", "0.0") and len(words) == len(titles)
    if is_like_the_others or is_a_square or len(set(words)) < len(words):
        return None
    cause = f"{shown(titles[0])} may name the rows (--name {shlex.quote(titles[0])})"
    raise InputError(f"{cause}, or hold entries (--name {ROW_NUMBER})")


def _is_text(words: Sequence[str]) -> bool:
    """Such a column is a note on each row, as its region is."""
    filled = [word for word in words if word not in _BLANK]
    return bool(filled) and not any(_is_entry(word) or word[0].isdigit() for word in filled)


def read_wide_table(source: Source) -> Cover:
    options, delimiter = source.options, delimiter_of(source.text)
    rows = list(split(source.text, delimiter))
    width = max((len(cells) for _, cells in rows), default=0)
    while rows and len(rows[0][1]) < max(2, width - 1) and not _is_entry(rows[0][1][-1]):
        del rows[0]  # a title
    if not rows:
        raise InputError("the table has no rows")
    line, titles = rows[0][0], rows.pop(0)[1] if _has_titles(rows, width, source) else []
    # The column of names may lack a title. R then leaves out its delimiter too.
    grid, blanks = Grid.of_rows(rows), [""] * (width - len(titles))
    is_left_out = below(source.text, line - 1).partition("\n")[0].count(delimiter) < width - 1
    titles = blanks + titles if is_left_out or delimiter == " " else titles + blanks
    doubt_totals(source, grid)
    with at_line(line):
        labels_at = _place_of_labels(grid, titles, options.name)
        weights_at = None if options.weight is None else places_of([options.weight], titles)[0]
        places = [i for i in range(width) if i not in (labels_at, weights_at)]
        places = [i for i in places if not _is_text(grid.column(i, "").words)]
        for title in filter(NOT_AN_ENTRY.fullmatch, (titles[i] for i in places)):
            source.doubt(
                line, f"the column {shown(title)} may be no place (--weight {shlex.quote(title)})"
            )
        labels = [] if labels_at is None else distinct_names(grid.column(labels_at, "the name"))
        pairs = _pairs(source, grid, places, labels, [titles[i] for i in places], delimiter)
        rows_named, pairs = pairs.sites, _as_oriented(pairs, source)
    weights = None
    if weights_at is not None:
        if options.sites_in == "rows" and set(pairs.sites) != set(pairs.demands):
            raise InputError("--weight is a column, so the rows must be the demands")
        (numbers,) = number_columns(
            [cells := grid.column(weights_at, "the weight")], delimiter, source
        )
        require_not_negative(numbers, cells)
        weights = dict(zip(rows_named, numbers, strict=True))
    return pairs.cover(weights)


def _pairs(
    source: Source,
    grid: Grid,
    places: list[int],
    rows: list[str],
    columns: list[str],
    delimiter: str,
) -> Pairs:
    """Return each entry that is not blank, with its row as the site."""
    if not places:
        raise InputError("expected columns x,y or lat,lon, or a table of distances")
    words = np.array([list(grid.column(place, "").words) for place in places], object).T
    if not any(columns):
        columns = []
    elif len(set(columns) - {""}) < len(columns):
        raise InputError("the title of a column is empty or repeated")
    height, sites_in = len(words), source.options.sites_in
    # In a square, one side's names serve for both.
    if height == len(places) and (not sites_in or (words == words.T).all()):
        rows, columns = rows or columns, columns or rows
    source.has_row_numbers = not (columns if sites_in == "columns" else rows)
    if source.options.places == "same" or not set(rows).isdisjoint(columns):
        doubt_twins(rows + columns, source)
    is_filled = np.array([word not in _BLANK for word in words.ravel()]).reshape(words.shape)
    if not len(ends := np.argwhere(is_filled)):
        raise InputError("the table has no entries")
    entries = Cells(
        "the entry", words[is_filled].tolist(), np.array(grid.lines)[ends[:, 0]].tolist()
    )
    if source.options.radius is None:
        bits = [_BITS.get(word.lower()) for word in entries.words]
        entries.require(
            np.array([bit is not None for bit in bits]),
            "is neither 0 nor 1: distances need --radius",
        )
        is_near = is_zero = np.array(bits, np.bool_)
    else:
        is_near, is_zero = compared(entries, delimiter, source)
    numbers = [str(i + 1) for i in range(max(words.shape))]
    return Pairs(
        rows or numbers[:height], columns or numbers[: len(places)], ends, is_near, is_zero
    )


def _as_oriented(pairs: Pairs, source: Source) -> Pairs:
    """Return the pairs with the true sites, once there is an entry for each."""
    options = source.options
    has_one_set = options.radius is not None and set(pairs.sites) == set(pairs.demands)
    is_plainly_one_set = has_one_set and pairs.is_zero[pairs.own_pairs()].all()
    if options.places == "same" or (options.places is None and is_plainly_one_set):
        pairs = pairs.among_one_set()
    is_listed = np.zeros((len(pairs.sites), len(pairs.demands)), np.bool_)
    is_listed[tuple(pairs.ends.T)] = True
    for row, column in np.argwhere(~is_listed):
        cause = f"{shown(pairs.sites[row])} has no entry for {shown(pairs.demands[column])}"
        raise InputError(f"{cause}: {'write 0 or 1' if options.radius is None else WRITE_INF}")
    mirrored = Pairs(pairs.demands, pairs.sites, pairs.ends[:, ::-1], pairs.is_near, pairs.is_zero)
    if options.sites_in is None and pairs.relation() != mirrored.relation():
        raise InputError(
            "for a table of distances that is not symmetric, say --sites-in rows or --sites-in "
            "columns; for points, have columns x,y or lat,lon, or name two with --columns"
        )
    return mirrored if options.sites_in == "columns" else pairs
