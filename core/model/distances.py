"""Which demands each site serves: those within some steps of a graph, or within a radius."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError
from pardom.core.model.csr import CsrAdjacency, read_only
from pardom.core.model.exact import Bools, Column, Floats, Ints, Number, exact, spelled
from pardom.core.model.graph import Names
from pardom.core.model.limits import MAX_EDGES, require_within
from pardom.core.model.rows import as_dict, is_frame, names_in
from pardom.core.runtime.compiled import compiled

GivenPoints: TypeAlias = (
    "Mapping[Any, Sequence[Number]] | Iterable[Sequence[Number]] | NDArray[Any]"
)

EARTH_RADIUS = 6_371_008.8
# The largest value of each coordinate on the globe.
DEGREES = {"longitude": 360, "latitude": 90}
_FLOAT_SLACK = 1e-12
_PAIRS_A_CALL = 1_000_000


def within_steps(closed: CsrAdjacency, steps: int, is_total: bool) -> CsrAdjacency:
    """Breadth-first search from every vertex. With `is_total`, none serves itself."""
    n = len(closed.starts) - 1
    if steps == 1:
        is_kept = (closed.owners != closed.members) | (not is_total)
        return CsrAdjacency.of_pairs(closed.owners[is_kept], closed.members[is_kept], n)
    starts, reached_from = np.zeros(n + 1, np.int64), np.full(n, -1, np.int64)
    buffer, parts, root = np.empty(n + _PAIRS_A_CALL, np.int32), [np.empty(0, np.int32)], 0
    while root < n:  # in short calls, between which a deadline can interrupt
        first = root
        root = _breadth_first(*closed, min(steps, n), is_total, first, reached_from, starts, buffer)
        parts.append(buffer[: starts[root] - starts[first]].copy())
        require_within(int(starts[root]), MAX_EDGES, "pairs within that distance, or more,")
    return CsrAdjacency(read_only(starts), read_only(np.concatenate(parts)))


@compiled
def _breadth_first(
    firsts: Ints,
    neighbours: Any,
    steps: int,
    is_total: bool,
    root: int,
    reached_from: Ints,
    starts: Ints,
    queue: Any,
) -> int:
    """Each root's sorted list goes into `queue`, for as long as there is room. Gives the next."""
    n, end = len(reached_from), 0
    while root < n and end + n <= len(queue):
        begin = layer = end
        queue[end], reached_from[root], end = root, root, end + 1
        for _ in range(steps):
            last_layer, layer = queue[layer:end], end
            for u in last_layer:
                for v in neighbours[firsts[u] : firsts[u + 1]]:
                    if reached_from[v] != root:
                        queue[end], reached_from[v], end = v, root, end + 1
            if layer == end:
                break
        if is_total:
            end -= 1
            queue[begin] = queue[end]
        queue[begin:end].sort()
        starts[root + 1] = starts[root] + end - begin
        root += 1
    return root


class Places(NamedTuple):
    """On the globe, x is the longitude and y the latitude, in degrees."""

    x: Column
    y: Column
    names: Names | None = None
    row_index: Any = None

    @classmethod
    def of(cls, given: Any, what: str, is_on_the_globe: bool | None) -> Places:
        """From pairs (x, y) or, on the globe, (latitude, longitude)."""
        names = row_index = None
        if is_frame(given):
            names, row_index = names_in(given.index, f"the {what}"), given.index
            given = _in_the_usual_order(given, is_on_the_globe).to_numpy(object)
        elif hasattr(given, "items"):
            by_name = as_dict(given, f"the {what}")
            names, given = list(by_name), by_name.values()
        try:
            pairs = [(first, second) for first, second in given]
        except (TypeError, ValueError):
            form = "(latitude, longitude)" if is_on_the_globe else "(x, y)"
            raise InputError(f"the {what} must be pairs {form}") from None
        if is_on_the_globe:
            pairs = [(longitude, latitude) for latitude, longitude in pairs]
        x, y = (Column([pair[i] for pair in pairs], f"{what}' {'xy'[i]}") for i in (0, 1))
        for title, column in zip(DEGREES, (x, y), strict=True) if is_on_the_globe else ():
            if (np.abs(column.floats) > DEGREES[title]).any():
                raise InputError(
                    f"a {title} of the {what} is beyond ±{DEGREES[title]} degrees: "
                    "give pairs (latitude, longitude)"
                )
        return cls(x, y, names, row_index)


class SiteMap(NamedTuple):
    """Where the sites and the demands lie, as rows (x, y), for a picture."""

    sites: Floats
    demands: Floats
    radius: Fraction
    is_on_the_globe: bool


def _in_the_usual_order(frame: Any, is_on_the_globe: bool | None) -> Any:
    """A frame's titles overrule the order of its two columns."""
    titles = " ".join(re.sub(r"\s", "_", str(title)).lower() for title in frame.columns)
    is_longitude_first = re.fullmatch(r"\S*(lon|lng)\S* \S*lat\S*", titles)
    if is_on_the_globe:
        is_swapped = is_longitude_first or re.fullmatch(r"(\S*)x(\S*) \1y\2", titles)
        return frame.iloc[:, ::-1] if is_swapped else frame
    are_degrees = is_longitude_first or re.fullmatch(r"\S*lat\S* \S*(lon|lng)\S*", titles)
    if are_degrees and is_on_the_globe is None:
        raise InputError(
            "the columns are degrees: pass geographic=True for metres on the globe, or "
            "geographic=False to take them for x and y"
        )
    return frame.iloc[:, ::-1] if re.fullmatch(r"(\S*)y(\S*) \1x\2", titles) else frame


def checked_radius(radius: Number) -> Fraction:
    if (reach := exact(radius, "the radius")) < 0:
        raise InputError(f"the radius must be at least 0, not {spelled(reach)}")
    return reach


def _by_window(
    sites: Floats, points: Floats, half: float, are_near: Callable[[int, Ints], Bools]
) -> CsrAdjacency:
    """Of the points within `half` of a site in one coordinate, those that are near it."""
    order = np.argsort(points)
    lows = np.searchsorted(points[order], sites - half).tolist()
    highs = np.searchsorted(points[order], sites + half, side="right").tolist()
    served, pairs = [], 0
    for site, (low, high) in enumerate(zip(lows, highs, strict=True)):
        served.append(order[low:high][are_near(site, order[low:high])])
        pairs += len(served[-1])
        require_within(pairs, MAX_EDGES, "pairs within reach, or more,")
    return CsrAdjacency.of_arrays(served)


def in_the_plane(sites: Places, points: Places, radius: Number) -> CsrAdjacency:
    """Floats decide the clear pairs, and fractions the near ties."""
    reach = checked_radius(radius)
    (site_x, site_y), (x, y) = ((p.x.floats, p.y.floats) for p in (sites, points))
    rounded = float(Column([reach], "the radius").floats[0])
    largest = max(rounded, *(np.abs(c).max(initial=0) for c in (site_x, site_y, x, y)))
    if not largest < 1e150:
        raise InputError("a coordinate or the radius is beyond the limit of 10^150")
    slack = largest * _FLOAT_SLACK + 1e-300

    def are_near(u: int, some: Ints) -> Bools:
        beyond = np.hypot(x[some] - site_x[u], y[some] - site_y[u]) - rounded
        near: Bools = beyond < 0
        for i in np.flatnonzero(np.abs(beyond) <= slack).tolist():
            dx, dy = points.x[some[i]] - sites.x[u], points.y[some[i]] - sites.y[u]
            near[i] = dx * dx + dy * dy <= reach * reach
        return near

    if len(x) == 0 or np.ptp(x) >= np.ptp(y):
        return _by_window(site_x, x, rounded + slack, are_near)
    return _by_window(site_y, y, rounded + slack, are_near)


def on_the_globe(sites: Places, points: Places, metres: Number) -> CsrAdjacency:
    """By the haversine. Such a distance is not rational, so it is compared to a micrometre."""
    angle = (float(min(checked_radius(metres), Fraction(10**9))) + 1e-6) / EARTH_RADIUS
    (site_x, site_y), (x, y) = (np.radians([p.x.floats, p.y.floats]) for p in (sites, points))

    def are_near(u: int, some: Ints) -> Bools:
        across = np.cos(site_y[u]) * np.cos(y[some]) * np.sin((x[some] - site_x[u]) / 2) ** 2
        haversine = (np.sin((y[some] - site_y[u]) / 2) ** 2 + across).clip(0, 1)
        near: Bools = 2 * np.arcsin(np.sqrt(haversine)) <= angle
        return near

    return _by_window(site_y, y, angle, are_near)
