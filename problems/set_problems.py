"""Problems on a list of sets."""

from collections.abc import Iterable
from typing import Any

from pardom.core.model.cover import Cover, cover_of_sets
from pardom.problems.kinds import elements
from pardom.problems.parameters import K
from pardom.problems.problem import Problem


def _covered(sets: Any, positions: set[int], **_parameters: Any) -> int:
    return len(set().union(*(sets[i] for i in positions)))


def _sets_as_sites(sets: Any) -> Cover:
    return Cover([sorted(members, key=repr) for members in sets])


def _sets_as_demands(sets: Any) -> Cover:
    universe = elements(sets)
    site = {element: i for i, element in enumerate(universe)}
    demands = [[site[element] for element in members] for members in sets]
    return cover_of_sets(len(universe), demands, names=universe, site_labels=universe)


def _are_disjoint(sets: Any, positions: set[int]) -> bool:
    return sum(len(sets[i]) for i in positions) == _covered(sets, positions)


def _is_exact(sets: Any, positions: set[int]) -> bool:
    return _are_disjoint(sets, positions) and _covered(sets, positions) == len(set().union(*sets))


def _holders(sets: Any, x: Any) -> Iterable[Any]:
    """For each element, how many of the chosen sets hold it."""
    holding: dict[Any, Any] = dict.fromkeys(elements(sets), 0)
    for i, members in enumerate(sets):
        for element in members:
            holding[element] += x[i]
    return holding.values()


def _each_once(sets: Any, x: Any) -> list[Any]:
    return [holding == 1 for holding in _holders(sets, x)]


class Triples:
    """Serves as a problem's `valid`, and tells the generators what to make."""

    def __call__(self, sets: Any) -> bool:
        return all(len(members) == 3 for members in sets) and len(elements(sets)) % 3 == 0

    def __str__(self) -> str:
        return "each set must have three elements, and all sets together a multiple of three"


PROBLEMS = (
    Problem(
        "set-cover",
        "sets",
        definition="the positions of the fewest sets that hold every element",
        feasible=lambda sets, positions: _covered(sets, positions) == len(set().union(*sets)),
        cover=_sets_as_sites,
    ),
    Problem(
        "max-cover",
        "sets",
        definition="the positions of at most k sets that hold the most elements",
        feasible=lambda sets, positions, k: len(positions) <= k,
        value=_covered,
        goal="max",
        parameters=K,
        cover=_sets_as_sites,
    ),
    Problem(
        "hitting-set",
        "sets",
        definition="the fewest elements that meet every set",
        feasible=lambda sets, chosen: not any(map(chosen.isdisjoint, sets)),
        items=elements,
        cover=_sets_as_demands,
    ),
    Problem(
        "exact-cover",
        "sets",
        definition="the positions of some sets that hold each element exactly once",
        feasible=_is_exact,
        goal=None,
        constraints=_each_once,
    ),
    Problem(
        "x3c",
        "sets",
        aliases=("exact-cover-by-3-sets",),
        definition="an exact cover of 3q elements, by sets of three",
        feasible=_is_exact,
        goal=None,
        valid=Triples(),
        constraints=_each_once,
    ),
    Problem(
        "set-packing",
        "sets",
        definition="the positions of the most sets that are disjoint",
        feasible=_are_disjoint,
        goal="max",
        constraints=lambda sets, x: [holding <= 1 for holding in _holders(sets, x)],
    ),
)
