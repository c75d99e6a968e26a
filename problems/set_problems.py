"""Problems on a list of sets."""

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
        most=lambda sets: len(elements(sets)),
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
)
