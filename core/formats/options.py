"""The options of reading, which a reader finds as `source.options`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from pardom.core.errors import InputError, suggestion
from pardom.core.model.exact import Number, positive
from pardom.core.model.line import Line

GivenColumns: TypeAlias = str | Sequence[str | int] | None
# In place of a column, this tells --name that the rows go by their numbers.
ROW_NUMBER = "row-number"
_CHOICES = {
    "shape": ("disk", "square"),
    "places": ("same", "different"),
    "sites_in": ("rows", "columns"),
    "dates": ("dmy", "mdy", "ymd"),
}


class Options(NamedTuple):
    """What the user says beside the file. A column is a title, or a number from 1."""

    shape: str | None = None
    size: Fraction | None = None
    line: Line | None = None
    columns: tuple[str, ...] = ()
    group: str | None = None
    weight: str | None = None
    is_directed: bool = False
    name: str | None = None
    # Whether the user will refer to rows, as --fixed does.
    refers_to_rows: bool = False
    # Whether a graph is wanted with all of its attributes.
    keeps_data: bool = False
    # Whether it is then wanted as a digraph, if the file says that it is one.
    prefers_arcs: bool = False
    # Whether parallel edges would change the answer, and so are refused.
    counts_edges: bool = False
    # Whether loops would, and whether the user wants them dropped all the same.
    counts_loops: bool = False
    drop_loops: bool = False
    # Whether what is in doubt is read as it stands.
    as_is: bool = False
    # The order of day, month and year.
    dates: str | None = None
    radius: Number | None = None
    places: str | None = None
    sites_in: str | None = None
    is_geographic: bool = False

    @classmethod
    def checked(
        cls,
        shape: str | None = None,
        size: Number | None = None,
        line: Line | None = None,
        columns: GivenColumns = None,
        group: str | int | None = None,
        **others: Any,
    ) -> Options:
        for option, value in {"shape": shape, **others}.items():
            if option in _CHOICES and value not in (None, *_CHOICES[option]):
                what = option.replace("_", "-")
                raise InputError(f"unknown {what} {value!r}{suggestion(value, _CHOICES[option])}")
        size = None if size is None else positive(size, "the size")
        has_distances = others.get("radius") is not None and str(columns).count(",") == 2
        titles = listed(columns, 3 if has_distances else 2)
        return cls(shape, size, line, titles, None if group is None else str(group), **others)

    def require_none(self, what: str) -> None:
        if self.shape is not None or self.size is not None:
            raise InputError(f"--shape and --size are for a table of x,y, not for {what}")


def listed(columns: GivenColumns, count: int) -> tuple[str, ...]:
    if columns is None:
        return ()
    parts = columns.split(",") if isinstance(columns, str) else columns
    names = tuple(str(part).strip() for part in parts) if isinstance(parts, Sequence) else ()
    if not len(names) == len(set(names) - {""}) == count:
        raise InputError(f"--columns takes {count} different titles or numbers, not {columns!r}")
    return names


def are_numbers(columns: Sequence[str]) -> bool:
    return all(name.isascii() and name.isdigit() and len(name) < 10 for name in columns)


def places_of(columns: Sequence[str], titles: Sequence[str]) -> list[int]:
    """Where the user's columns are. A title may differ in case, if no other then matches."""
    places = []
    for name in columns:
        if are_numbers([name]):
            found = [int(name) - 1] if 1 <= int(name) <= len(titles) else []
        else:
            found = [i for i, title in enumerate(titles) if title == name]
            found = found or [i for i, title in enumerate(titles) if title.lower() == name.lower()]
        if len(found) != 1:
            among = f"{', '.join(map(repr, titles)):.200}"
            raise InputError(f"{len(found) or 'no'} columns are {name!r}, among {among}")
        places += found
    if len(set(places)) < len(places):
        raise InputError(f"{' and '.join(columns)} are the same column")
    return places
