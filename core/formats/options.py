"""The options of reading, which a reader finds as `source.options`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from pardom.core.errors import InputError, suggestion
from pardom.core.model.exact import Number, positive
from pardom.core.model.line import Line

GivenColumns: TypeAlias = str | Sequence[str | int] | None


class Options(NamedTuple):
    """What the user says beside the file. A column is a title, or a number from 1."""

    shape: str | None = None
    size: Fraction | None = None
    line: Line | None = None
    columns: tuple[str, ...] = ()
    group: str | None = None
    weight: str | None = None
    is_directed: bool = False

    @classmethod
    def checked(
        cls,
        shape: str | None = None,
        size: Number | None = None,
        line: Line | None = None,
        columns: GivenColumns = None,
        group: str | int | None = None,
    ) -> Options:
        if shape not in (None, "disk", "square"):
            raise InputError(f"unknown shape {shape!r}{suggestion(shape, ['disk', 'square'])}")
        size = None if size is None else positive(size, "the size")
        return cls(shape, size, line, listed(columns, 2), None if group is None else str(group))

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
