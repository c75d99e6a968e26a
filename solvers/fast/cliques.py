"""Vertex cover in disguise: where most sites fall into cliques, plain SAT settles the bound.

Two sites are joined if some demand has just those two. A cover holds all but one of each clique.
So those counts add up to a bound, and a cover meets it just if it leaves one out of each clique.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from random import Random

from pardom.core.model.cover import Cover
from pardom.solvers.incumbent import Update

_MOST = 0.95
_LARGEST_MATCHED = 1_000  # the blossom algorithm takes cubic time


def _partners(clauses: Sequence[Collection[int]]) -> dict[int, set[int]]:
    partners: dict[int, set[int]] = defaultdict(set)
    for u, v in (clause for clause in clauses if len(clause) == 2):
        partners[u].add(v)
        partners[v].add(u)
    return partners


def disjoint_cliques(clauses: Sequence[Collection[int]]) -> list[list[int]]:
    """Greedily: the largest first, and among those the ones with the fewest partners."""
    partners = _partners(clauses)
    free, cliques = set(partners), []

    def grown_from(first: int) -> tuple[int, int, list[int]]:
        clique, others = [first], partners[first] & free
        while others:
            best = min(others, key=lambda u: (-len(partners[u] & others), len(partners[u]), u))
            clique.append(best)
            others &= partners[best]
        return -len(clique), sum(len(partners[u]) for u in clique), clique

    candidates = sorted(map(grown_from, partners))
    while candidates:
        *_, clique = heapq.heappop(candidates)
        if len(clique) > 1 and free.issuperset(clique):
            cliques.append(clique)
            free.difference_update(clique)
        elif len(clique) > 1 and clique[0] in free:
            heapq.heappush(candidates, grown_from(clique[0]))
    return cliques


def are_most_in_cliques(clauses: Sequence[Collection[int]], sites: int) -> bool:
    if len(_partners(clauses)) < _MOST * sites:
        return False
    return sum(map(len, disjoint_cliques(clauses))) >= _MOST * sites


def partition(cover: Cover) -> list[list[int]]:
    """Of all sites: cliques of three or more, a maximum matching on the rest, and single sites."""
    cliques, sites = disjoint_cliques(cover.covered_by), set(range(cover.n))
    if len(sites.difference(*cliques)) > 1:  # or no matching is larger, and networkx need not load
        cliques = _with_a_maximum_matching(cliques, cover)
    return cliques + [[u] for u in sites.difference(*cliques)]


def _with_a_maximum_matching(greedy: list[list[int]], cover: Cover) -> list[list[int]]:
    import networkx as nx

    cliques = [clique for clique in greedy if len(clique) > 2]
    mate = {u: v for pair in greedy if len(pair) == 2 for u, v in (pair, pair[::-1])}
    rest: nx.Graph[int] = nx.Graph()
    rest.add_edges_from((u, v) for u, own in _partners(cover.covered_by).items() for v in own)
    rest.remove_nodes_from(u for clique in cliques for u in clique)
    for component in nx.connected_components(rest):
        if len(component.difference(mate)) > 1 and len(component) <= _LARGEST_MATCHED:
            cliques += map(list, nx.max_weight_matching(rest.subgraph(component).copy()))
        else:
            cliques += [[u, mate[u]] for u in component if u < mate.get(u, u)]
    return cliques


def near_the_bound(cover: Cover, slack: int, seed: int = 0) -> Iterator[Update]:
    """A cover that exceeds the bound by at most `slack`, or a bound above that.

    A demand inside a clique needs no clause, since all but one of the clique's sites can be put
    back. Without those clauses, variable elimination removes most of a gadget.
    """
    from pysat.card import CardEnc, EncType

    cliques = partition(cover)
    bound, clique_of = cover.n - len(cliques), {u: i for i, own in enumerate(cliques) for u in own}
    yield Update(bound=bound)
    excuses = range(cover.n + 1, cover.n + 1 + len(cliques))
    clauses = [
        [u + 1 for u in sites]
        for sites in cover.covered_by
        if len(sites) == 1 or len({clique_of[u] for u in sites}) > 1
    ]
    for clique, excuse in zip(cliques, excuses, strict=True):
        clauses.append([*(-u - 1 for u in clique), *[excuse] * (slack > 0)])
    if slack:
        limit = CardEnc.atmost(list(excuses), slack, excuses.stop, encoding=EncType.seqcounter)
        clauses += limit.clauses
    if (true := _satisfied_by(clauses, seed)) is None:
        yield Update(bound=bound + slack + 1)
    else:
        left_out = {next((u for u in own if u + 1 not in true), None) for own in cliques}
        yield Update([u for u in range(cover.n) if u not in left_out])


def _satisfied_by(clauses: list[list[int]], seed: int) -> set[int] | None:
    """The true variables. CaDiCaL by itself would eliminate variables only after a long search."""
    from pysat.process import Processor
    from pysat.solvers import Cadical195

    with Processor(bootstrap_with=clauses) as processor:
        smaller = processor.process(3, block=False, cover=False, probe=False, vivify=False)
        if not smaller.status:
            return None
        Random(seed).shuffle(smaller.clauses)
        with Cadical195(bootstrap_with=smaller.clauses) as sat:
            if not sat.solve():
                return None
            model = sat.get_model() or []
        unused = range(len(model) + 1, max(max(map(abs, x)) for x in clauses) + 1)
        return {x for x in processor.restore([*model, *unused]) if x > 0}
