"""Problems on a list of clauses, whose answer is the set of true variables."""

from dataclasses import dataclass
from typing import Any

from pardom.problems.problem import Clauses, Problem


def _satisfied(clauses: Any, true: set[int]) -> int:
    return sum(any((abs(x) in true) == (x > 0) for x in clause) for clause in clauses)


def _satisfies_all(clauses: Any, true: set[int]) -> bool:
    return _satisfied(clauses, true) == len(clauses)


def _all_hard(clauses: Any) -> Clauses:
    return Clauses(list(map(list, clauses)), soft=[])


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
        most=len,
        clauses=lambda clauses: Clauses([], soft=list(map(list, clauses))),
    ),
    Problem(
        "sat",
        "formulas",
        definition="an assignment that satisfies every clause",
        feasible=_satisfies_all,
        goal=None,
        clauses=_all_hard,
    ),
    Problem(
        "3-sat",
        "formulas",
        definition="an assignment that satisfies every clause, each of at most three literals",
        feasible=_satisfies_all,
        goal=None,
        valid=ClauseWidth(3),
        clauses=_all_hard,
    ),
)
