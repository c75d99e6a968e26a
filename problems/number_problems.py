"""Problems on a list of positive integers, whose answer is a set of positions."""

from typing import Any

from pardom.problems.parameters import TARGET
from pardom.problems.problem import Problem


def _chosen_sum(numbers: list[int], x: Any) -> Any:
    return sum(number * x[i] for i, number in enumerate(numbers))


PROBLEMS = (
    Problem(
        "subset-sum",
        "numbers",
        definition="the positions of some numbers that add up to the target",
        feasible=lambda numbers, chosen, target: sum(numbers[i] for i in chosen) == target,
        goal=None,
        parameters=TARGET,
        constraints=lambda numbers, x, target: [_chosen_sum(numbers, x) == target],
    ),
    Problem(
        "partition",
        "numbers",
        definition="the positions of some numbers that add up to as much as the others",
        feasible=lambda numbers, chosen: 2 * sum(numbers[i] for i in chosen) == sum(numbers),
        goal=None,
        constraints=lambda numbers, x: [2 * _chosen_sum(numbers, x) == sum(numbers)],
    ),
)
