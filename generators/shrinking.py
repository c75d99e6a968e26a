"""The shrinking passes for each kind of instance, and the one order that they all obey.

A pass offers variants of an instance to `adopt`. That takes one, and returns True, only if it
comes earlier in the order `simplicity` and still shows the fault. So shrinking always ends.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any, TypeAlias, TypeVar

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.model.exact import Column, ranked
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.network import Network
from pardom.core.model.pair import Pair
from pardom.core.model.serialisation import Subject, Value
from pardom.core.model.shapes import Shapes
from pardom.generators.families import seeded
from pardom.generators.graph_minors import smaller_graphs
from pardom.generators.networks import smaller_networks
from pardom.generators.problem_instances import random_instance
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import CUSTOM, NUMBERS, SETS, as_given, elements
from pardom.problems.problem import Problem

T = TypeVar("T")
Adopt: TypeAlias = Callable[[Subject], bool]
Pass: TypeAlias = Callable[[Any, Adopt], object]

_MOST_FOR_MINORS = 100
_DRAWS_A_SIZE = 40


def simplicity(subject: Subject) -> tuple[int, int, int]:
    """Fewer vertices come first; then fewer edges, sets or clauses; then plainer contents."""
    if isinstance(subject, Graph | Pair):
        return subject.n, subject.edge_count, 0
    if isinstance(subject, Cover):
        return subject.n, subject.demands, subject.edge_count
    if isinstance(subject, Formula):
        return subject.variable_count, len(subject.clauses), sum(map(len, subject.clauses))
    if isinstance(subject, Network):
        return subject.n, len(subject.edges), sum(subject.values)
    if isinstance(subject, Value):
        is_of_numbers = isinstance(subject.value, list) and {*map(type, subject.value)} == {int}
        return (
            subject.n,
            len(subject.literal),
            sum(map(abs, subject.value)) if is_of_numbers else 0,
        )
    numbers = [x for column in _columns(subject).values() for x in column]
    return subject.n, sum(x.denominator for x in numbers), sum(abs(x.numerator) for x in numbers)


def _columns(layout: Any) -> dict[str, Column]:
    if isinstance(layout, Intervals):
        return {"starts": layout.starts, "ends": layout.ends}
    return {name: x for name, x in layout.arguments().items() if isinstance(x, Column)}


def _delta_debug(items: Sequence[T], adopt_rest: Callable[[list[T]], bool]) -> None:
    """Try to drop all of the items, then halves, quarters, and so on down to single ones."""
    kept, width = list(items), len(items)
    while width:
        for start in reversed(range(0, len(kept), width)):
            rest = kept[:start] + kept[start + width :]
            if adopt_rest(rest):
                kept = rest
        width //= 2


def _drop_vertices(instance: Instance, adopt: Adopt) -> None:
    _delta_debug(range(instance.n), lambda kept: adopt(instance.restricted(kept)))


def _drop_edges(graph: Graph, adopt: Adopt) -> None:
    _delta_debug(graph.sorted_edges(), lambda kept: adopt(Graph(graph.n, kept)))


def _take_a_minor(graph: Graph, adopt: Adopt) -> bool:
    return graph.n <= _MOST_FOR_MINORS and any(map(adopt, smaller_graphs(graph)))


def _shrink_each_factor(pair: Pair, adopt: Adopt) -> None:
    factors = list(pair.factors)

    def adopt_factor(side: int, graph: Any) -> bool:
        offer = [graph if place == side else own for place, own in enumerate(factors)]
        if is_adopted := bool(graph.n) and adopt(Pair(*offer)):
            factors[side] = graph
        return is_adopted

    for side, shrinking_pass in product(range(2), PASSES["graph"]):
        shrinking_pass(factors[side], partial(adopt_factor, side))


def _rank_endpoints(intervals: Intervals, adopt: Adopt) -> bool:
    return adopt(Intervals(*ranked(list(intervals.starts), list(intervals.ends))))


def _round_coordinates(shapes: Shapes, adopt: Adopt) -> None:
    for places in range(3):
        rounded = {name: [round(x, places) for x in xs] for name, xs in _columns(shapes).items()}
        with suppress(InputError):  # a diameter that rounds to nothing
            if adopt(shapes.replaced(**rounded)):
                return


def _without_one_part(parts: Sequence[T]) -> Iterator[list[T]]:
    if len(parts) > 1:
        for i in range(len(parts)):
            yield [*parts[:i], *parts[i + 1 :]]


def _smaller_families(parts: Sequence[Iterable[T]]) -> Iterator[list[list[T]]]:
    """A list of sets or clauses less one of them, less one element, or less one occurrence."""
    family = [list(part) for part in parts]
    yield from _without_one_part(family)
    for gone in elements(family):
        thinned = ([x for x in part if x != gone] for part in family)
        if rest := list(filter(None, thinned)):
            yield rest
    for i, part in enumerate(family):
        for shorter in _without_one_part(part):
            yield [*family[:i], shorter, *family[i + 1 :]]


def _thin_demands(cover: Cover, adopt: Adopt) -> bool:
    return any(adopt(cover_of_sets(cover.n, sets)) for sets in _smaller_families(cover.covered_by))


def _drop_clauses(formula: Formula, adopt: Adopt) -> None:
    n = formula.variable_count
    _delta_debug(formula.clauses, lambda kept: bool(kept) and adopt(Formula.of(kept, n)))


def _drop_an_unused_variable(formula: Formula, adopt: Adopt) -> None:
    used = {abs(literal) for clause in formula.clauses for literal in clause}
    for unused in sorted(set(range(1, formula.variable_count + 1)) - used):
        clauses = [[_renumbered(x, unused) for x in clause] for clause in formula.clauses]
        if adopt(Formula.of(clauses, formula.variable_count - 1)):
            return


def _renumbered(literal: int, gone: int) -> int:
    if abs(literal) < gone:
        return literal
    return literal - 1 if literal > 0 else literal + 1


def _thin_clauses(formula: Formula, adopt: Adopt) -> bool:
    n = formula.variable_count
    return any(adopt(Formula.of(clauses, n)) for clauses in _smaller_families(formula.clauses))


def _thin_sets(sets: Value, adopt: Adopt) -> bool:
    smaller = (list(map(set, family)) for family in _smaller_families(sets.value))
    return any(adopt(SETS.as_subject(family)) for family in smaller)


def _thin_network(network: Network, adopt: Adopt) -> bool:
    return any(map(adopt, smaller_networks(network)))


def _thin_numbers(given: Value, adopt: Adopt) -> bool:
    numbers = given.value
    smaller = [*_without_one_part(numbers), [(x + 1) // 2 for x in numbers]]
    for i, x in enumerate(numbers):
        lower = dict.fromkeys([1, (x + 1) // 2, max(1, x - 1)])
        smaller += [[*numbers[:i], y, *numbers[i + 1 :]] for y in lower]
    return any(adopt(NUMBERS.as_subject(each)) for each in smaller)


def _drop_an_entry(custom: Value, adopt: Adopt) -> bool:
    given = custom.value
    if not isinstance(given, list | tuple):
        return False
    return any(adopt(CUSTOM.as_subject(type(given)(rest))) for rest in _without_one_part(given))


def _ask_the_problem(problem: Problem, subject: Subject, adopt: Adopt) -> bool:
    offers = ProblemInstance(problem, as_given(subject), {}).smaller_instances()
    return any(adopt(problem.kind.as_subject(offer)) for offer in offers)


def _draw_again(problem: Problem, subject: Subject, adopt: Adopt) -> None:
    rng = seeded(problem.name, *simplicity(subject))
    for size in range(1 if problem.kind is CUSTOM else 4, 6):
        for _ in range(_DRAWS_A_SIZE):
            adopt(random_instance(problem, rng, size))


PASSES: dict[str, tuple[Pass, ...]] = {
    "graph": (_drop_vertices, _drop_edges, _take_a_minor),
    "pair": (_shrink_each_factor,),
    "cover": (_drop_vertices, _thin_demands),
    "intervals": (_drop_vertices, _rank_endpoints),
    "squares": (_drop_vertices, _round_coordinates),
    "rectangles": (_drop_vertices, _round_coordinates),
    "disks": (_drop_vertices, _round_coordinates),
    "formula": (_drop_clauses, _drop_an_unused_variable, _thin_clauses),
    "network": (_thin_network,),
    "sets": (_thin_sets,),
    "numbers": (_thin_numbers,),
    "custom": (_drop_an_entry,),
}


def passes_for(subject: Subject, problem: Problem | None = None) -> tuple[Pass, ...]:
    """A problem's own `shrink` is one more pass, or for a list the only one.

    What a user's generator makes may obey rules that nothing states. So without `shrink` or
    `valid`, such an instance is only ever replaced by another from that generator.
    """
    own = (partial(_ask_the_problem, problem),) if problem and problem.shrink else ()
    if problem and problem.kind is CUSTOM and not own:
        again = partial(_draw_again, problem)
        return (*PASSES["custom"], again) if problem.valid else (again,)
    if isinstance(subject, Value):
        passes = own or PASSES[problem.kind.name if problem else "custom"]
        # Few small changes keep to a rule such as X3C's, so fresh instances are tried too.
        return (*passes, partial(_draw_again, problem)) if problem and problem.valid else passes
    return PASSES[subject.kind] + own
