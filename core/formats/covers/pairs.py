"""Listed pairs of a site and a demand with their distance, as in a table with one pair a row."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, cast

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import places_of
from pardom.core.formats.tables.chosen_columns import header_with
from pardom.core.formats.tables.table import Table
from pardom.core.formats.text.faults import at_line, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Cells
from pardom.core.formats.values.names import names_from
from pardom.core.formats.values.numerals import number_columns, require_not_negative
from pardom.core.model.cover import Cover, cover_with_names, with_weights
from pardom.core.model.csr import CsrAdjacency
from pardom.core.model.distances import checked_radius
from pardom.core.model.exact import Bools, Column, Ints, order_keys

_UNREACHABLE = re.compile(r"\+?inf(inity)?|∞", re.IGNORECASE)


class Pairs(NamedTuple):
    """Pair i is of the site `sites[ends[i, 0]]` and the demand `demands[ends[i, 1]]`."""

    sites: list[str]
    demands: list[str]
    ends: Ints
    is_near: Bools
    is_zero: Bools

    def own_pairs(self) -> Bools:
        """Which pairs are of a place and itself."""
        number = {name: demand for demand, name in enumerate(self.demands)}
        namesake = np.array([number.get(name, -1) for name in self.sites])
        return cast(Bools, namesake[self.ends[:, 0]] == self.ends[:, 1])

    def among_one_set(self) -> "Pairs":
        """Each place serves itself, and a pair that is listed once holds both ways."""
        number = {name: i for i, name in enumerate(dict.fromkeys([*self.sites, *self.demands]))}
        heads = np.array([number[name] for name in self.demands])[self.ends[:, 1]]
        tails, own = self.ends[:, 0], np.arange(len(number))
        is_once = ~np.isin(heads << 32 | tails, tails << 32 | heads)
        ends = np.column_stack(
            (np.r_[tails, heads[is_once], own], np.r_[heads, tails[is_once], own])
        )
        is_own = np.ones(len(own), np.bool_)
        is_near, is_zero = (np.r_[x, x[is_once], is_own] for x in (self.is_near, self.is_zero))
        return Pairs(list(number), list(number), ends, is_near, is_zero)

    def relation(self) -> object:
        """All that an answer depends on."""
        near = {(self.sites[u], self.demands[d]) for u, d in self.ends[self.is_near].tolist()}
        return set(self.sites), set(self.demands), near

    def cover(self, weights: Mapping[str, Fraction] | None, source: Source) -> Cover:
        site, demand = self.ends[self.is_near].T
        cover = cover_with_names(
            CsrAdjacency.of_pairs(site, demand, len(self.sites)),
            len(self.demands),
            names_from(self.sites, source),
            names_from(self.demands, source),
        )
        if weights is not None and (unweighed := [x for x in self.demands if x not in weights]):
            raise InputError(f"{shown(unweighed[0])} is never listed as a demand, so has no weight")
        return with_weights(cover, None if weights is None else [weights[x] for x in self.demands])


def as_meant(pairs: Pairs, places: str | None) -> Pairs:
    """Where sites and demands share names, they may be one set of places."""
    if places == "same":
        return pairs.among_one_set()
    shared = set(pairs.sites).intersection(pairs.demands)
    if places == "different" or not shared:
        return pairs
    is_own = pairs.own_pairs()
    are_only_namesakes = not pairs.is_zero[is_own].all()
    are_some_of_the_places = is_own.sum() >= len(shared) and set(pairs.sites) != set(pairs.demands)
    if are_only_namesakes or are_some_of_the_places:
        return pairs
    if pairs.among_one_set().relation() == pairs.relation():
        return pairs
    raise InputError(
        f"{shown(min(shared))} is both a site and a demand. If the table is among one set of "
        "places, so that each serves itself and a pair holds both ways, use --places same; else "
        "--places different"
    )


def compared(cells: Cells, delimiter: str, source: Source) -> tuple[Bools, Bools]:
    """Which distances are within the radius, and which are 0. Inf is out of any reach."""
    is_far = np.zeros(len(cells), np.bool_)
    if _UNREACHABLE.search(source.text):
        words = list(cells)
        is_far = np.array([_UNREACHABLE.fullmatch(word) is not None for word in words])
        cells = replace(
            cells, values=["1" if far else x for x, far in zip(words, is_far, strict=True)]
        )
    (distances,) = number_columns([cells], delimiter, source)
    require_not_negative(distances, cells)
    radius = Column([checked_radius(source.options.radius or 0)], "the radius")
    keys, (reach,) = order_keys(distances, radius)
    return (keys <= reach) & ~is_far, distances.floats == 0


def read_pairs(source: Source) -> Cover:
    columns = source.options.columns
    header = header_with(source.text, columns, values_from=2)
    with at_line(max(1, header.line)):
        site, demand, distance = places_of(columns, header.titles)
    table = Table(source, header, {"distance": distance}, {"site": site, "demand": demand})
    if not table.size:
        raise InputError("the table has no rows")
    is_near, is_zero = compared(table.cells["distance"], header.delimiter, source)
    (sites, tails), (demands, heads) = (_numbered(table.cells[role]) for role in ("site", "demand"))
    _doubt_spellings([*sites, *demands], source)
    codes = tails << 32 | heads
    if (is_torn := np.isin(codes, codes[is_near]) & ~is_near).any():
        cause = "is beyond the radius, and another line has this pair within it"
        raise table.cells["distance"].bad_cell(int(is_torn.argmax()), cause)
    weights = None
    if (listed := table.weights()) is not None:
        weights = dict[str, Fraction]()
        for row, (name, weight) in enumerate(zip(table.cells["demand"], listed, strict=True)):
            if weights.setdefault(name, weight) != weight:
                raise table.cells["demand"].bad_cell(row, "has another weight on an earlier line")
    pairs = Pairs(sites, demands, np.column_stack((tails, heads)), is_near, is_zero)
    return as_meant(pairs, source.options.places).cover(weights, source)


def _numbered(cells: Cells) -> tuple[list[str], Ints]:
    """The different names, and each row's place among them."""
    number: dict[str, int] = {}
    places = [number.setdefault(name, len(number)) for name in cells]
    if "" in number:
        raise cells.bad_cell(places.index(number[""]), "is empty")
    return list(number), np.array(places, dtype=np.int64)


def _doubt_spellings(names: list[str], source: Source) -> None:
    """A name is repeated on many rows, and a slip in one of them makes another place."""
    spellings: dict[str, str] = {}
    for name in names:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().strip(".,;").split())
        if (twin := spellings.setdefault(plain, name)) != name:
            source.remark(f"{shown(twin)} and {shown(name)} were read as different places")
            return
