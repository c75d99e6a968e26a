"""The covering model behind every variant: sites serve demands, and demands have weights."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError
from pardom.core.model.csr import CsrAdjacency
from pardom.core.model.distances import (
    GivenPoints,
    Places,
    SiteMap,
    checked_radius,
    in_the_plane,
    on_the_globe,
    within_steps,
)
from pardom.core.model.exact import Bools, Ints, Number, whole
from pardom.core.model.graph import Graph, Instance, Names, Vertices, as_instance, require_no_loops
from pardom.core.model.matrices import (
    MatrixLike,
    entries_and_weights,
    ones_of,
    require_lists_of_demands,
    within_radius,
)
from pardom.core.model.other_libraries import as_networkx
from pardom.core.model.rows import (
    DemandRows,
    as_dict,
    is_frame,
    require_a_list,
    with_columns_of,
)
from pardom.core.model.weights import GivenWeights, scaled_weights, weight_array

if TYPE_CHECKING:
    from pardom.core.model.graph import InstanceLike

# What is worked out from `serves`, and so is forgotten when that changes.
_DERIVED = ("servers", "neighbourhoods", "covered_by")


class Cover(Instance):
    """An instance of set covering: each site serves some demands, and demands have weights.

    Domination is the case in which sites and demands are both the vertices of a graph, and a
    vertex serves its closed neighbourhood. A cover is immutable.

    Parameters
    ----------
    serves : dict or list
        For each site, the demands that it serves. The sites of a list are 0, 1, ….
    weights : dict or list, optional
        A number of at least 0 for each demand. By default every demand weighs 1.

    Raises
    ------
    InputError
        If a site has no list of demands, or a weight is missing or negative. A matrix is refused:
        see `Cover.from_matrix`.

    Examples
    --------
    >>> shops = pardom.Cover({"north": ["ann"], "south": ["bob", "cy"]})
    >>> pardom.max_dominating_k_set(shops, 1).vertices
    ('south',)
    """

    kind = "cover"
    demands: int
    # Whole numbers: the true weights times `scale`. None if every demand weighs 1.
    weights: NDArray[Any] | None = None
    scale = 1
    # The sites that every answer must hold.
    fixed: tuple[int, ...] = ()
    # The graph, intervals or shapes whose closed neighbourhoods these are, if there is one.
    base: Instance | None = None
    # For pictures: where its sites lie, or the graph in which they serve some steps far.
    origin: SiteMap | Instance | None = None
    demand_names: Names | None = None
    sites_are_demands = False
    site_labels: Names | None = None

    def __init__(
        self,
        serves: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]],
        weights: GivenWeights | None = None,
    ) -> None:
        require_lists_of_demands(serves)
        by_label: dict[Any, Any] = {}
        if hasattr(weights, "items") and not is_frame(weights):
            by_label = as_dict(weights, "the weights")
        elif weights is not None:
            require_a_list(weights)
            by_label = dict(enumerate(weights))
        try:
            is_named = hasattr(serves, "items")
            sites = as_dict(serves, "the sites") if is_named else dict(enumerate(serves))
            lists = [list(demands) for demands in sites.values()]
            if any(isinstance(demands, str) for demands in sites.values()):
                raise TypeError
            number = {d: i for i, d in enumerate(dict.fromkeys(chain(by_label, *lists)))}
        except TypeError:
            raise InputError("serves must give a list or a set of demands for each site") from None
        cover = cover_from_csr(
            CsrAdjacency.of([map(number.__getitem__, demands) for demands in lists]),
            len(number),
            names=list(sites),
            site_labels=list(sites),
            demand_names=list(number),
        )
        if weights is not None:
            cover = with_weights(cover, by_label)
        vars(self).update(vars(cover))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Cover is immutable, so its {name} cannot be set")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a Cover is immutable, so its {name} cannot be deleted")

    @classmethod
    def of(
        cls,
        instance: InstanceLike,
        weights: GivenWeights | str | None = None,
        distance: int = 1,
        total: bool = False,
    ) -> Cover:
        """The cover for a variant of domination: weighted, distance, total or directed.

        Parameters
        ----------
        instance : networkx graph or digraph, Intervals, Squares, Rectangles, Disks or Cover
            An arc of a digraph serves its head.
        weights : dict, list or str, optional
            The weight of each vertex, or the name of the node attribute that holds it.
        distance : int, default 1
            A vertex serves all those that are at most so many steps away.
        total : bool, default False
            If true, a vertex does not serve itself, as in total domination.

        Returns
        -------
        Cover

        Raises
        ------
        InputError
            If a weight is missing or negative, or the distance is below 1.

        Examples
        --------
        >>> pardom.minimum_dominating_set(pardom.Cover.of(nx.path_graph(5), distance=2)).vertices
        (2,)
        """
        instance = as_networkx(instance)
        if total:
            require_no_loops(instance, "total domination")
        if isinstance(weights, str):
            if not hasattr(instance, "nodes"):
                raise InputError(f"only a networkx graph has an attribute {weights!r}")
            weights = dict(instance.nodes(data=weights))
        if hasattr(instance, "is_directed") and instance.is_directed():
            cover = _cover_of_digraph(instance)
        else:
            cover = as_cover(as_instance(instance))
        if whole(distance, "the distance", 1) > 1 or total:
            if not cover.sites_are_demands:
                raise InputError("distance and total domination need a graph")
            serves = within_steps(cover.serves, distance, total)
            symmetric = {"servers": serves} if cover.base is not None else {}
            cover = _replaced(cover, base=None, serves=serves, origin=cover.base, **symmetric)
        return with_weights(cover, weights)

    @classmethod
    def within(
        cls,
        points: GivenPoints,
        radius: Number,
        sites: GivenPoints | None = None,
        weights: GivenWeights | None = None,
        geographic: bool | None = None,
    ) -> Cover:
        """The cover in which each site serves the points that are at most `radius` away.

        This is the maximal covering location problem, with exact Euclidean distances.

        Parameters
        ----------
        points : list, array, DataFrame or dict of pairs (x, y)
            The demands. The keys of a dict are their names, and so is a frame's index, unless it
            is of integers and has no name. Other points go by their positions.
        radius : number
        sites : list, array, DataFrame or dict of pairs (x, y), optional
            The candidate sites. By default they are the points.
        weights : list, dict or Series, optional
            The weight of each point. A Series is matched with the points by its index.
        geographic : bool, optional
            If true, a pair is (latitude, longitude) in degrees, and the radius is in metres.
            A frame whose columns are titled so needs True or False.

        Returns
        -------
        Cover

        Raises
        ------
        InputError
            If a point is not a pair of numbers, or the radius or a weight is negative.

        Examples
        --------
        >>> towns = pardom.Cover.within([(0, 0), (1, 0), (9, 0)], 1, weights=[10, 20, 25])
        >>> pardom.max_dominating_k_set(towns, 1).value
        30
        """
        demands = Places.of(points, "points", geographic)
        if is_frame(points) and is_frame(sites):
            sites = with_columns_of(points, sites)
        candidates = None if sites is None else Places.of(sites, "sites", geographic)
        cover = cover_of_places(demands, candidates, radius, bool(geographic))
        return with_weights(_replaced(cover, demand_names=cover.demand_labels), weights)

    @classmethod
    def from_matrix(
        cls,
        matrix: MatrixLike,
        sites: Literal["rows", "columns"] = "rows",
        radius: Number | None = None,
        weights: GivenWeights | str | None = None,
    ) -> Cover:
        """The cover of a matrix that has an entry for each pair of a site and a demand.

        Parameters
        ----------
        matrix : array, scipy sparse matrix or DataFrame
            It holds 1 where the site serves the demand, and else 0. With a radius, it holds their
            distance, which may be `inf`. A frame's labels become the names.
        sites : "rows" or "columns", default "rows"
            Which side has the sites. The other has the demands.
        radius : number, optional
            A site serves the demands that are at most so far away.
        weights : list, dict, Series or str, optional
            The weight of each demand. A Series is matched with a frame by its index. Where the
            rows are the demands, this may name the frame's column that holds the weights.

        Returns
        -------
        Cover

        Raises
        ------
        InputError
            If an entry is missing or negative, or without a radius is neither 0 nor 1.

        Examples
        --------
        >>> minutes = [[3, 12, 20], [9, 4, 5]]
        >>> pardom.max_dominating_k_set(pardom.Cover.from_matrix(minutes, radius=5), 1).vertices
        (1,)
        """
        if sites not in ("rows", "columns"):
            raise InputError(f'the sites are the "rows" or the "columns", not {sites!r}')
        names: list[Any] = [None, None]
        if is_frame(matrix):
            matrix, weights = entries_and_weights(matrix, weights, sites)
            names = [axis.tolist() for axis in matrix.axes]
        shape, places = (
            ones_of(matrix) if radius is None else within_radius(matrix, checked_radius(radius))
        )
        site, demand = (0, 1) if sites == "rows" else (1, 0)
        serves = CsrAdjacency.of_pairs(places[:, site], places[:, demand], shape[site])
        return with_weights(
            cover_with_names(
                serves, shape[demand], names[site], names[demand] or range(shape[demand])
            ),
            weights,
        )

    @cached_property
    def serves(self) -> CsrAdjacency:
        """Each site's demands. From a `base` they are listed only when needed, being many."""
        edges = self.graph.edges
        return CsrAdjacency.with_loops(edges.ravel(), edges[:, ::-1].ravel(), self.n)

    @cached_property
    def servers(self) -> CsrAdjacency:
        """Each demand's sites."""
        return self.serves if self.base is not None else self.serves.transposed(self.demands)

    @cached_property
    def neighbourhoods(self) -> list[list[int]]:
        """`serves`, as Python's lists."""
        return self.graph.neighbourhoods if self.base is not None else self.serves.listed()

    @cached_property
    def covered_by(self) -> list[list[int]]:
        """`servers`, as Python's lists."""
        return self.neighbourhoods if self.base is not None else self.servers.listed()

    @property
    def masks(self) -> tuple[int, ...]:
        """Each site's demands as a bit set, with a bit for each unit of weight."""
        if self.base is not None and self.weights is None:
            return self.graph.masks
        masks, offset = [0] * self.n, 0
        for sites, weight in zip(self.covered_by, self.weight_list, strict=True):
            for u in sites:
                masks[u] |= ((1 << weight) - 1) << offset
            offset += weight
        return tuple(masks)

    @property
    def graph(self) -> Graph:
        if self.base is None:
            raise InputError("this needs a plain graph, and sites with their demands are not one")
        return self.base.graph

    @property
    def labels(self) -> Names:
        return range(self.n) if self.site_labels is None else self.site_labels

    @property
    def edge_count(self) -> int:
        return self.base.edge_count if self.base is not None else len(self.serves.members)

    @property
    def is_plain(self) -> bool:
        """Whether this is domination in `base`, with no weights and no fixed sites."""
        return self.base is not None and self.weights is None and not self.fixed

    @property
    def total(self) -> int:
        """The weight of all demands."""
        return self.demands if self.weights is None else int(self.weights.sum())

    @property
    def weight_list(self) -> list[int]:
        return [1] * self.demands if self.weights is None else list(self.weights.tolist())

    @property
    def demand_labels(self) -> Names:
        """The demands as Python sees them."""
        if self.sites_are_demands:
            return self.labels
        return range(self.demands) if self.demand_names is None else self.demand_names

    def missed_by(self, sites: Vertices) -> list[int]:
        return list(np.flatnonzero(~self.dominated_by(sites)).tolist())

    def demand_name(self, demand: int) -> Hashable:
        """The demand as a file names it."""
        return demand + 1 if self.demand_names is None else self.demand_names[demand]

    def dominated_by(self, vertices: Vertices) -> Bools:
        """For each demand, whether one of these sites serves it."""
        if self.base is not None:
            return self.base.dominated_by(vertices)
        chosen = np.zeros(self.n, dtype=np.bool_)
        chosen[np.asarray(vertices, dtype=np.int64)] = True
        served = np.zeros(self.demands, dtype=np.bool_)
        served[self.serves.members[np.repeat(chosen, np.diff(self.serves.starts))]] = True
        return served

    def served_weight(self, sites: Vertices) -> int:
        if self.weights is None:
            return (self if self.base is None else self.base).coverage(sites)
        return int(self.weights[self.dominated_by(sites)].sum())

    @property
    def servable_weight(self) -> int:
        """The weight of the demands that have a site."""
        return self.total if self.base is not None else self.served_weight(range(self.n))

    def true_weight(self, scaled: int) -> int | Fraction:
        """A sum of `weights`, in the user's units."""
        weight = Fraction(scaled, self.scale)
        return weight.numerator if weight.denominator == 1 else weight

    def restricted(self, kept: Sequence[int]) -> Cover:
        """Without names, weights, or the demands that are left with no site."""
        lists = CsrAdjacency.of([self.neighbourhoods[site] for site in kept])
        used, members = np.unique(lists.members, return_inverse=True)
        return cover_from_csr(CsrAdjacency.of_pairs(lists.owners, members, len(kept)), len(used))

    def __repr__(self) -> str:
        if self.n > 20 or self.demands > 60 or self.weights is not None:
            return f"<Cover of {self.n} sites and {self.demands} demands>"
        return f"Cover({list(map(sorted, self.neighbourhoods))})"


def _new_cover(**attributes: Any) -> Cover:
    cover = Cover.__new__(Cover)
    vars(cover).update(attributes)
    return cover


def _replaced(cover: Cover, **changes: Any) -> Cover:
    stale = _DERIVED if "serves" in changes else ()
    kept = {name: value for name, value in vars(cover).items() if name not in stale}
    return _new_cover(**kept | changes)


def cover_from_csr(serves: CsrAdjacency, demands: int, **attributes: Any) -> Cover:
    return _new_cover(serves=serves, n=len(serves.starts) - 1, demands=demands, **attributes)


def cover_with_names(
    serves: CsrAdjacency, demands: int, sites: Names | None, names: Names | None, **attributes: Any
) -> Cover:
    """With the names of its `sites`, and the `names` of its demands."""
    return cover_from_csr(
        serves, demands, names=sites, site_labels=sites, demand_names=names, **attributes
    )


def cover_of_places(
    demands: Places, sites: Places | None, radius: Number, is_on_the_globe: bool
) -> Cover:
    """Without `sites`, each demand is one."""
    reach = on_the_globe if is_on_the_globe else in_the_plane
    spots = (np.column_stack([x.x.floats, x.y.floats]) for x in (sites or demands, demands))
    return cover_with_names(
        reach(sites or demands, demands, radius),
        len(demands.x),
        (sites or demands).names,
        demands.names,
        sites_are_demands=sites is None,
        row_index=demands.row_index,
        origin=SiteMap(next(spots), next(spots), checked_radius(radius), is_on_the_globe),
    )


def cover_of_sets(n: int, sets: Sequence[Iterable[int]], **attributes: Any) -> Cover:
    """The sites 0 … n − 1, and a demand for each set of them: a hitting set instance."""
    servers = CsrAdjacency.of(sets)
    return cover_from_csr(servers.transposed(n), len(sets), servers=servers, **attributes)


def cover_of_arcs(n: int, arcs: Ints, names: Names | None) -> Cover:
    """Directed domination: a vertex serves itself and the heads of its arcs."""
    tails, heads = arcs.reshape(-1, 2).T
    serves = CsrAdjacency.with_loops(tails, heads, n)
    return cover_with_names(serves, n, names, names, sites_are_demands=True)


def _cover_of_digraph(digraph: Any) -> Cover:
    index = {label: i for i, label in enumerate(digraph)}
    ends = np.fromiter((index[end] for arc in digraph.edges() for end in arc), dtype=np.int64)
    return cover_of_arcs(len(index), ends, list(index))


def as_cover(instance: Instance) -> Cover:
    """A cover as it is, and anything else as the cover of its closed neighbourhoods."""
    if isinstance(instance, Cover):
        return instance
    return _new_cover(
        base=instance,
        n=instance.n,
        demands=instance.n,
        names=instance.names,
        site_labels=instance.labels,
        demand_names=instance.names,
        row_index=instance.row_index,
        sites_are_demands=True,
    )


def underlying(instance: Instance) -> Instance:
    """The graph or the shapes that a cover was made from, if it was; else the instance itself."""
    if isinstance(instance, Cover) and instance.base is not None:
        return instance.base
    return instance


def with_weights(cover: Cover, weights: GivenWeights | None) -> Cover:
    if weights is None:
        return cover
    labels = cover.demand_labels
    listed = DemandRows(labels, cover.row_index).values_of(weights)
    scaled, scale = scaled_weights(listed, labels.__getitem__)
    return _replaced(cover, weights=scaled, scale=scale)


def with_names(cover: Cover, names: Names) -> Cover:
    cover = _replaced(cover, names=names, site_labels=names)
    return _replaced(cover, demand_names=names) if cover.sites_are_demands else cover


def without_weights(cover: Cover) -> Cover:
    """For the domination number, which asks for every demand whatever it weighs."""
    return cover if cover.weights is None else _replaced(cover, weights=None, scale=1)


def with_fixed(cover: Cover, fixed: Iterable[Any] | None, names: Names) -> Cover:
    """`names` are the sites' names as the caller knows them."""
    if isinstance(fixed, str) or not isinstance(fixed, Iterable | None):
        raise InputError(f"fixed is a list or a set of sites, not {fixed!r:.60}")
    wanted = [] if fixed is None else list(fixed)
    if not wanted:
        return cover
    number = {name: site for site, name in enumerate(names)}
    for name in wanted:
        if isinstance(name, bool | np.bool_):
            raise InputError("fixed lists the sites themselves, not True or False for each")
        if not isinstance(name, Hashable) or name not in number:
            raise InputError(f"there is no site {name!r:.60} to fix")
    return _replaced(cover, fixed=tuple(sorted({number[name] for name in wanted})))


def residual_cover(cover: Cover) -> Cover:
    """What is left once the fixed sites are chosen: the demands that they serve weigh nothing."""
    weights = np.ones(cover.demands, np.int64) if cover.weights is None else cover.weights
    left = weights * ~cover.dominated_by(cover.fixed)
    return _replaced(cover, fixed=(), weights=weight_array(left.tolist()))


def without_geometry(cover: Cover) -> Cover:
    """With its graph in place of the intervals or shapes that it was made from."""
    if cover.base is None or isinstance(cover.base, Graph):
        return cover
    return _replaced(cover, base=cover.graph)
