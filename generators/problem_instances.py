"""Instances of any problem, by their kind: every small one, and random ones."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, combinations_with_replacement
from random import Random
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Subject
from pardom.core.runtime.guard import USUAL_TIMEOUT, Guarded, Misbehaved
from pardom.generators import bases, graphs, networks
from pardom.generators.networks import Growth
from pardom.problems.kinds import CUSTOM, NUMBERS, SETS, elements
from pardom.problems.problem import Problem
from pardom.problems.satisfiability import ClauseWidth
from pardom.problems.set_problems import Triples

_DRAWN_SIZES = range(4, 10)
_WIDEST = 7


def _width(problem: Problem) -> int:
    """The most members of one set or clause."""
    return problem.valid.most if isinstance(problem.valid, ClauseWidth) else _WIDEST


def _every_graph(_problem: Problem, size: int) -> Iterator[Subject]:
    return graphs.every_graph(size)


def _lists_over(
    pool: Sequence[int], n: int, width: int, size: int, longest: int
) -> Iterator[tuple[tuple[int, ...], ...]]:
    """Lists of up to `longest` subsets of the pool, less those that a smaller size has listed."""
    # With one variable, two literals make the tautology.
    widths = range(1, min(width, max(n, 2)) + 1)
    parts = [part for length in widths for part in combinations(pool, length)]
    listed_before = 0 if n == size else min(size - 1, longest)
    for length in range(listed_before + 1, (2 if size == 1 else longest) + 1):
        yield from combinations_with_replacement(parts, length)


def _every_list_of_sets(problem: Problem, size: int) -> Iterator[Subject]:
    for n in range(1, size + 1):
        longest = min(size, 4 if n < 4 else 3)
        for sets in _lists_over(range(n), n, _width(problem), size, longest):
            if len(elements(sets)) == n:
                yield SETS.as_subject(list(map(set, sets)))


def _every_formula(problem: Problem, size: int) -> Iterator[Subject]:
    for n in range(1, size + 1):
        literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
        for clauses in _lists_over(literals, n, _width(problem), size, min(size, 5 - n)):
            if n in map(abs, elements(clauses)):
                yield Formula.of(clauses)


def _random_graph(_problem: Problem, rng: Random, n: int) -> Subject:
    if rng.random() < 0.3:
        draft = rng.choice(bases.BASES)(rng, n)
        return Graph(len(draft), bases.edges_of(draft))
    family = rng.choice([graphs.random_graph] * 3 + [graphs.tree, graphs.regular])
    return graphs.relabelled(family(rng, n), rng.sample(range(n), n))


def _random_sets(_problem: Problem, rng: Random, n: int) -> Subject:
    widths = rng.choice([range(1, min(n, 4) + 1), [1, 1, 2, *range(n // 2, n + 1)]])
    sizes = rng.choices(widths, k=rng.randint(2, n))
    return SETS.as_subject([set(rng.sample(range(n), size)) for size in sizes])


def _random_formula(problem: Problem, rng: Random, n: int) -> Subject:
    choice = rng.random()
    if choice < 0.35:
        return _in_small_parts(rng, _width(problem))
    if choice < 0.7:
        return _minimally_unsatisfiable(rng, _width(problem))
    width = min(_width(problem), 4)
    if rng.random() < 0.4:
        # With only long clauses, just a few variables and many clauses give a NO.
        n = min(width, 3) + rng.randint(0, 1)
        sizes = [min(n, width)] * rng.randint(2, 24 if width == 3 else 2 * n + 2)
    else:
        n -= 2
        sizes = [min(n, rng.randint(1, width)) for _ in range(rng.randint(2, 2 * n + 2))]
    return Formula.of(
        [x * rng.choice([1, -1]) for x in rng.sample(range(1, n + 1), k)] for k in sizes
    )


def _minimally_unsatisfiable(rng: Random, width: int) -> Formula:
    """A NO that needs every clause, the long ones too; or half of the time, a YES next to one."""
    clauses, own = [[1], [-1]], [x * rng.choice([1, -1]) for x in range(2, rng.randint(4, 9))]
    for y in own:
        short = [clause for clause in clauses if len(clause) < width]
        for clause in sorted(short, key=lambda c: -len(c) * rng.uniform(1, 2))[: rng.randint(1, 2)]:
            rest = list(clause) if rng.random() < 0.15 else []
            clause.insert(rng.randint(0, len(clause)), y)
            if [-y] not in clauses:
                clauses.append([*rest, -y])
    if rng.random() < 0.5:
        clause = rng.choice(clauses)
        clause[rng.randrange(len(clause))] *= -1
    return Formula.of(rng.sample(clauses, len(clauses)))


def _in_small_parts(rng: Random, width: int) -> Formula:
    """No two parts share a variable, so what one has to spare can hide that another is a NO."""
    clauses, first = [], 1
    for size in (rng.choice([1, 1, 2]), min(width, rng.choice([2, 3, 3]))):
        own, first = range(first, first + size), first + size
        count = rng.choice([1, 1, 1, 2 * size - 1])
        part = [[x * rng.choice([1, -1]) for x in own] for _ in range(count)]
        clauses += part
        if rng.random() < 0.8:
            clauses.append([-x for x in part[0]])
    return Formula.of(clauses)


def _from_the_user(problem: Problem, rng: Random, n: int, seconds: float) -> Subject:
    if not callable(problem.instances):
        raise InputError(f"{problem.name} has no `instances` to try")
    try:
        who = f"`instances` of the problem {problem.name}"
        return CUSTOM.as_subject(Guarded(problem.instances, who, seconds)(rng, n))
    except Misbehaved as error:
        raise InputError(error.message) from None


def _growing_graph(_problem: Problem, rng: Random, n: int) -> Growth:
    pairs = list(combinations(range(n + 1), 2))
    return rng.sample(pairs, len(pairs)), partial(Graph.simple, n + 1)


def _growing_sets(_problem: Problem, rng: Random, n: int) -> Growth:
    """The first sets hold every element, so that later ones leave the universe as it is."""
    sets = [{x, (x + 1) % n, rng.randrange(n)} for x in range(0, n, 2)]
    sets += [set(rng.sample(range(n), rng.randint(1, min(n, 3)))) for _ in range(2 * n)]
    return sets, lambda some: SETS.as_subject(list(some))


def _growing_formula(problem: Problem, rng: Random, n: int) -> Growth:
    width = min(_width(problem), n, 4)
    widths = rng.choice([[width], range(1, width + 1), [width, width, max(1, width - 1)]])
    clauses = [
        [x * rng.choice([1, -1]) for x in rng.sample(range(1, n + 1), rng.choice(widths))]
        for _ in range(6 * n)
    ]
    return clauses, Formula.of


def _random_network(problem: Problem, rng: Random, n: int) -> Subject:
    graph = _random_graph(problem, rng, n)
    assert isinstance(graph, Graph)
    return networks.with_random_values(rng, graph, problem.kind.attribute)


def _every_list_of_numbers(_problem: Problem, size: int) -> Iterator[Subject]:
    lists = combinations_with_replacement(range(1, 5), size)
    return (NUMBERS.as_subject(list(numbers)) for numbers in lists)


def _random_numbers(_problem: Problem, rng: Random, n: int) -> Subject:
    """Often the last number evens out two halves, or misses that by a little."""
    most = rng.choice([4, 10, 50, 10**6, 10**20])
    numbers = [rng.randint(1, most) for _ in range(n - 1)]
    gap = abs(sum(number * rng.choice([1, -1]) for number in numbers))
    numbers.append(max(1, gap + rng.choice([0, 0, 1, 2])) if rng.random() < 0.7 else most)
    return NUMBERS.as_subject(rng.sample(numbers, n))


def _every_list_of_triples(_problem: Problem, size: int) -> Iterator[Subject]:
    """Of `size` sets, on three or on six elements. The first set is always the same."""
    for universe in (3, 6):
        for others in combinations_with_replacement(combinations(range(universe), 3), size - 1):
            is_new = size < 4 or len({(0, 1, 2), *others}) == size
            if is_new and len({0, 1, 2}.union(*others)) == universe:
                yield SETS.as_subject([{0, 1, 2}, *map(set, others)])


def _growing_triples(_problem: Problem, rng: Random, n: int) -> Growth:
    universe = range(3 * max(2, min(4, n // 2)))
    sets = [set(rng.sample(universe, 3)) for _ in range(2 * len(universe))]
    return sets, lambda some: SETS.as_subject(list(some))


def _random_triples(problem: Problem, rng: Random, n: int) -> Subject:
    """Half of the time, an exact cover is hidden among the others."""
    while True:
        sets, _ = _growing_triples(problem, rng, n)
        q = len(sets) // 6
        sets, order = sets[: rng.randint(q, 2 * q + 2)], rng.sample(range(3 * q), 3 * q)
        if rng.random() < 0.5:
            sets[:q] = [set(order[i : i + 3]) for i in range(0, 3 * q, 3)]
        if len(elements(sets)) == 3 * q:
            return SETS.as_subject(rng.sample(sets, len(sets)))


class InstanceSource(NamedTuple):
    """`every(problem, size)` lists the instances of each size up to `every_up_to`.

    The size of a list bounds both its elements and its length. No list is empty, nor is any of
    its sets or clauses.
    """

    draw: Callable[[Problem, Random, int], Subject]
    every: Callable[[Problem, int], Iterator[Subject]] | None = None
    every_up_to: int = 0
    grow: Callable[[Problem, Random, int], Growth] | None = None


SOURCES = {
    "graphs": InstanceSource(_random_graph, _every_graph, every_up_to=7, grow=_growing_graph),
    "sets": InstanceSource(_random_sets, _every_list_of_sets, every_up_to=4, grow=_growing_sets),
    "formulas": InstanceSource(
        _random_formula, _every_formula, every_up_to=3, grow=_growing_formula
    ),
    "digraphs": InstanceSource(
        networks.random_digraph, networks.every_digraph, 4, networks.growing_digraph
    ),
    **dict.fromkeys(
        ("graphs with costs", "graphs with weights", "graphs with terminals"),
        InstanceSource(_random_network, networks.every_network, every_up_to=4),
    ),
    "numbers": InstanceSource(_random_numbers, _every_list_of_numbers, every_up_to=4),
    "triples": InstanceSource(_random_triples, _every_list_of_triples, 4, _growing_triples),
    "custom": InstanceSource(partial(_from_the_user, seconds=USUAL_TIMEOUT)),
}


def source_for(problem: Problem) -> InstanceSource:
    return SOURCES["triples" if isinstance(problem.valid, Triples) else problem.kind.name]


def listed_up_to(problem: Problem) -> int:
    return source_for(problem).every_up_to


def every_instance(problem: Problem, up_to: int) -> Iterator[Subject]:
    every = source_for(problem).every
    for size in range(1, up_to + 1):
        yield from every(problem, size) if every else ()


def random_instance(
    problem: Problem, rng: Random, n: int | None = None, seconds: float = USUAL_TIMEOUT
) -> Subject:
    """`seconds` are for a user's own generator."""
    n = n or rng.choice(_DRAWN_SIZES)
    if problem.kind is CUSTOM:
        return _from_the_user(problem, rng, n, seconds)
    return source_for(problem).draw(problem, rng, n)
