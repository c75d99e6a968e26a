"""The caps and the recurrence on plain graphs in boxes, where a cap can bind.

Among shapes, a cap of 11 needs a γ of 12 in three boxes. Neither the counting behind the caps nor
the recurrence uses geometry, so here a box is any `box` vertices in a row.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

from pardom.core.model.graph import Graph
from pardom.core.model.line import Line
from pardom.problems.goals import Cap, MaxCoverage
from pardom.solvers.paper.box_recurrence import BoxRecurrence
from pardom.solvers.paper.boxes import Strip
from pardom.solvers.paper.repairs import Variant
from pardom.verify.engine.cases import Case, Constant, Seen, Skip
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations
from pardom.verify.engine.stages import Draw
from pardom.verify.paper.assertions import equal

BINDS = "a cap of 3P − 1 binds, and one less would cost"
COSTS = "the recurrence keeps to a cap that costs"


def _boxes(graph: Graph, box: int) -> list[tuple[int, ...]]:
    if any(abs(u // box - v // box) > 1 for u, v in graph.edges.tolist()):
        raise Skip
    return [tuple(range(v, min(v + box, graph.n))) for v in range(0, graph.n, box)]


def _near_pairs(rng: Random, n: int, box: int, chance: float) -> list[tuple[int, int]]:
    pairs = combinations(range(n), 2)
    return [(u, v) for u, v in pairs if v // box - u // box <= 1 and rng.random() < chance]


def cliques_with_keys(rng: Random) -> Case:
    """Boxes of P cliques. About 3P keys in one box each dominate a slice of the boxes beside it."""
    p = rng.choice([1, 2])
    keys, count = 3 * p + rng.choice([-1, -1, 0, 1]), rng.randint(3, 5 - p)
    case = _with_keys(p, keys, count, keys_box=rng.randint(1, count - 2))
    graph, k = case.instance.graph, case.params["k"] - (rng.random() < 0.2)
    more = _near_pairs(rng, graph.n, p * keys, rng.choice([0, 0, 0.02]))
    return Case(Graph.simple(graph.n, [*graph.edges.tolist(), *more]), {**case.params, "k": k})


def binding_caps() -> Iterator[Case]:
    return (_with_keys(p, keys=3 * p - 1, count=3, keys_box=1) for p in (1, 2))


def _with_keys(p: int, keys: int, count: int, keys_box: int) -> Case:
    box = p * keys
    n, middle = box * count, box * keys_box
    edges = [(u, v) for u, v in combinations(range(n), 2) if u // keys == v // keys]
    for v in (*range(middle - box, middle), *range(middle + box, middle + 2 * box)):
        edges.append((middle + v % keys * p, v))
    k = keys + p * (count - 3)
    return Case(Graph.simple(n, edges), {"k": k, "box": box, "cliques": p})


def least_cap(graph: Graph, oracles: Oracles, k: int, groups: list[tuple[int, ...]]) -> int:
    """The smallest cap that costs nothing."""
    cover = oracles.cover(graph, k)
    for cap in range(1, k):
        caps = tuple(Cap(group, cap) for group in groups if len(group) > cap)
        if oracles.by_one(graph, MaxCoverage(k, caps)).value == cover:
            return cap
    return k


def counting_gives_the_cap(
    graph: Graph, oracles: Oracles, k: int, box: int, cliques: int
) -> Observations:
    groups, size = _boxes(graph, box), box // cliques
    pairs = (pair for pair in combinations(range(graph.n), 2) if len({v // size for v in pair}) < 2)
    if not all(u in graph.neighbourhoods[v] for u, v in pairs):
        raise Skip
    cap = Strip(Line((0, 0), (1, 0)), Fraction(1), Fraction(1), cliques).cap
    capped = oracles.best(graph, MaxCoverage(k, tuple(Cap(group, cap) for group in groups))).value
    if fault := equal(f"cover({k}) with at most {cap} from a box", oracles.cover(graph, k), capped):
        yield replace(fault, shrinks=False, variety="counting")
    needed = least_cap(graph, oracles, k, groups)
    yield Constant(f"choices in a box of P = {cliques} plain cliques", cap, needed)
    if needed == 3 * cliques - 1:
        yield Seen(BINDS)


def sparse_boxes(real_cap: int) -> Draw:
    """Few edges, so that every choice is wanted; now and then, one box and the paper's own cap."""

    def draw(rng: Random) -> Case:
        if rng.random() < 0.3:
            return Case(
                Graph(real_cap + 2), {"k": real_cap + 1, "box": real_cap + 2, "cap": real_cap}
            )
        box = rng.randint(2, 5)
        n = rng.randint(box + 1, 13)
        graph = Graph.simple(n, _near_pairs(rng, n, box, rng.choice([0.05, 0.2])))
        return Case(graph, {"k": rng.randint(2, n), "box": box, "cap": rng.randint(1, box)})

    return draw


def costly_cap() -> Iterator[Case]:
    yield Case(Graph(4), {"k": 3, "box": 2, "cap": 1})


def recurrence_keeps_to_its_cap(
    graph: Graph, oracles: Oracles, k: int, box: int, cap: int
) -> Observations:
    groups = _boxes(graph, box)
    best = oracles.best(graph, MaxCoverage(k, tuple(Cap(group, cap) for group in groups))).value
    value, chosen, _ = BoxRecurrence(groups, cap, k, Variant()).solve(graph)
    yield equal(f"the recurrence's best {k}-set with {cap} from a box", best, value)
    yield equal("what its witness dominates", value, graph.coverage(chosen))
    if best < oracles.by_one(graph, MaxCoverage(k)).value:
        yield Seen(COSTS)
