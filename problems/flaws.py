"""Saying which constraint of its problem an answer breaks."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from pardom.problems.defining import Flawless
from pardom.problems.graph_constraints import GraphConstraint
from pardom.problems.instance import ProblemInstance
from pardom.problems.linear import Comparison, Terms


def flaw_in(given: ProblemInstance, answer: Any, names: Mapping[Any, Any] = {}) -> str:
    """Explain an answer that is not feasible. An item is shown by its entry in `names`, if any."""
    problem = given.problem
    if isinstance(problem.feasible, Flawless):
        return next(problem.feasible.flaws(given.instance, answer))
    shown = [f"x[{names.get(item, item)!r}]" for item in given.variables]
    if problem.constraints and not (problem.decode or problem.cuts):
        if (position := given.first_broken(given.numbers_for(answer))) is not None:
            constraints = given.constraints_on(given.as_variables())
            said = _as_text(constraints[position], shown) if position < len(constraints) else None
            return f"it breaks the constraint {said or f'in place {position + 1} of the list'}"
    elif "k" in given.parameters and problem.cover:
        return f"it has {len(answer)} items, and k is {given.parameters['k']}"
    elif "alpha" in given.parameters and problem.cover:
        return f"it serves less than the share {given.parameters['alpha']}"
    elif problem.cover:
        for sites in given.cover.covered_by:
            if not any(given.items[site] in answer for site in sites):
                total = " + ".join(shown[site] for site in sorted(sites)) or "0"
                return f"it breaks the constraint {total} >= 1"
    return "`feasible` is false of it"


def _as_text(constraint: Any, shown: list[str]) -> str | None:
    if isinstance(constraint, GraphConstraint):
        return type(constraint).__name__
    if not isinstance(constraint, Comparison):
        return None
    coefficients, constant = Terms.of(constraint.difference, lambda x, _: Fraction(str(x)))
    plain: dict[Any, str] = {1: "", -1: "-"}
    terms = (plain.get(x, f"{x}*") + shown[v] for v, x in sorted(coefficients.items()))
    return f"{' + '.join(terms).replace('+ -', '- ') or 0} {constraint.sense} {-constant}"
