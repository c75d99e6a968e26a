"""Problems on a list of clauses, whose answer is the set of true variables."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from pardom.problems.defining import Helper
from pardom.problems.kinds import FORMULAS
from pardom.problems.problem import Problem


def _satisfied(clauses: Any, true: set[int]) -> int:
    return sum(any((abs(x) in true) == (x > 0) for x in clause) for clause in clauses)


def _satisfies_all(clauses: Any, true: set[int]) -> bool:
    return _satisfied(clauses, true) == len(clauses)


def _true_counts(clauses: Any, true: set[int]) -> list[int]:
    """A literal that is repeated in its clause counts each time."""
    return [sum((abs(x) in true) == (x > 0) for x in clause) for clause in clauses]


def _true_literals(clause: Iterable[int], x: Any) -> Any:
    return sum(x[literal] if literal > 0 else 1 - x[-literal] for literal in clause)


def _some_true(clauses: Any, x: Any) -> list[Any]:
    return [_true_literals(set(clause), x) >= 1 for clause in clauses]


@dataclass(frozen=True)
class ClauseWidth:
    """Serves as a problem's `valid`, and tells the generators how long a clause may be."""

    most: int

    def __call__(self, clauses: Any) -> bool:
        return all(len(set(clause)) <= self.most for clause in clauses)

    def __str__(self) -> str:
        return f"a clause has more than {self.most} literals"


PROBLEMS = (
    Problem(
        "max-2-sat",
        "formulas",
        definition="an assignment that satisfies the most clauses, each of at most two literals",
        feasible=lambda clauses, true: True,
        value=_satisfied,
        goal="max",
        valid=ClauseWidth(2),
        variables=lambda clauses: [*FORMULAS.items(clauses), *map(Helper, range(len(clauses)))],
        constraints=lambda clauses, x: [
            x[Helper(j)] <= _true_literals(set(clause), x) for j, clause in enumerate(clauses)
        ],
        objective=lambda clauses, x: sum(x[Helper(j)] for j in range(len(clauses))),
    ),
    Problem(
        "sat",
        "formulas",
        definition="an assignment that satisfies every clause",
        feasible=_satisfies_all,
        goal=None,
        constraints=_some_true,
    ),
    Problem(
        "2-sat",
        "formulas",
        definition="an assignment that satisfies every clause, each of at most two literals",
        feasible=_satisfies_all,
        goal=None,
        valid=ClauseWidth(2),
        constraints=_some_true,
    ),
    Problem(
        "3-sat",
        "formulas",
        definition="an assignment that satisfies every clause, each of at most three literals",
        feasible=_satisfies_all,
        goal=None,
        valid=ClauseWidth(3),
        constraints=_some_true,
    ),
    Problem(
        "nae-sat",
        "formulas",
        definition="an assignment that gives each clause a true literal and a false one",
        feasible=lambda clauses, true: all(
            0 < count < len(clause)
            for clause, count in zip(clauses, _true_counts(clauses, true), strict=True)
        ),
        goal=None,
        constraints=lambda clauses, x: [
            _some_true(clauses, x),
            _some_true([[-literal for literal in clause] for clause in clauses], x),
        ],
    ),
    Problem(
        "1-in-3-sat",
        "formulas",
        definition="an assignment that makes just one literal true in each clause of at most three",
        feasible=lambda clauses, true: set(_true_counts(clauses, true)) <= {1},
        goal=None,
        valid=ClauseWidth(3),
        constraints=lambda clauses, x: [_true_literals(clause, x) == 1 for clause in clauses],
    ),
)
