"""Listed pairs of a site and a demand with their distance, as in a table with one pair a row."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, cast

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.tables.table import Table
from pardom.core.formats.text.cells import Cells
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.header import with_columns
from pardom.core.formats.text.names import MISSING, doubt_twins, names_from
from pardom.core.formats.text.numerals import number_columns, require_not_negative
from pardom.core.formats.text.source import Source
from pardom.core.model.cover import Cover, cover_with_names, with_weights
from pardom.core.model.csr import CsrAdjacency
from pardom.core.model.distances import checked_radius
from pardom.core.model.exact import Bools, Column, Ints, order_keys

WRITE_INF = "write Inf for one that is out of reach"
UNREACHABLE = re.compile(r"\+?inf(inity)?|∞", re.IGNORECASE)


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

    def cover(self, weights: Mapping[str, Fraction] | None) -> Cover:
        site, demand = self.ends[self.is_near].T
        cover = cover_with_names(
            CsrAdjacency.of_pairs(site, demand, len(self.sites)),
            len(self.demands),
            names_from(self.sites),
            names_from(self.demands),
        )
        if weights is not None and (unweighed := [x for x in self.demands if x not in weights]):
            raise InputError(f"{shown(unweighed[0])} is never listed as a demand, so has no weight")
        return with_weights(cover, None if weights is None else [weights[x] for x in self.demands])


def _as_meant(pairs: Pairs, places: str | None) -> Pairs:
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
    """Return which distances are within the radius, and which are 0. Inf is out of any reach."""
    words = set(cells.words)
    far = set(filter(UNREACHABLE.fullmatch, words))
    for word in (word for word in words - far if not word or MISSING.fullmatch(word)):
        line = cells.lines[cells.words.index(word)]
        raise BadLine.at(line, f"the distance {shown(word)} is missing: {WRITE_INF}")
    finite = cells._replace(words=["1" if word in far else word for word in cells.words])
    (distances,) = number_columns([finite], delimiter, source)
    require_not_negative(distances, cells)
    radius = Column([checked_radius(source.options.radius or 0)], "the radius")
    keys, (reach,) = order_keys(distances, radius)
    return (keys <= reach) & [word not in far for word in cells.words], distances.floats == 0


def read_pairs(source: Source) -> Cover:
    table = Table(source, with_columns(source.text, source.options.columns, values_from=2))
    places = map(table.place_of, source.options.columns)
    site, demand, distance = map(table.cells, places, ("site", "demand", "distance"))
    if not table.size:
        raise InputError("the table has no rows")
    is_near, is_zero = compared(distance, table.header.delimiter, source)
    (sites, tails), (demands, heads) = site.numbered(), demand.numbered()
    # A site a beside a demand A is usual, unless both are among one set of places.
    are_one_set = source.options.places == "same" or not set(sites).isdisjoint(demands)
    for names in [sites + demands] if are_one_set else [sites, demands]:
        doubt_twins(names, source)
    codes = tails << 32 | heads
    is_torn = np.isin(codes, codes[is_near]) & ~is_near
    distance.require(~is_torn, "is beyond the radius, and another line has this pair within it")
    weights = None
    if (listed := table.weights()) is not None:
        weights = dict[str, Fraction]()
        for row, (name, weight) in enumerate(zip(demand.words, listed, strict=True)):
            if weights.setdefault(name, weight) != weight:
                raise demand.fault(row, "has another weight on an earlier line")
    pairs = Pairs(sites, demands, np.column_stack((tails, heads)), is_near, is_zero)
    return _as_meant(pairs, source.options.places).cover(weights)
