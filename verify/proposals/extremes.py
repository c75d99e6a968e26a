"""The graph on which an expression is greatest, or least, by refuting the best bound so far."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from pardom.core.errors import InputError, Undecided
from pardom.verify.engine.results import Extreme, Hunted, Result
from pardom.verify.hunt.planning import SECONDS
from pardom.verify.language.bounds import fraction_or_float
from pardom.verify.language.statements import statement_of
from pardom.verify.proposals.hunter import Hunter, value_on

# An irrational value must be beaten by more than this.
_MARGIN = Fraction(1, 10**8)


def extreme(expression: str, is_greatest: bool, hunter: Hunter) -> Result:
    """It holds if a last hunt finds no better graph."""
    typed = statement_of(expression, hunter.defined, sort="number")
    source = hunter.options.source
    if source == "-" or (source and Path(source).is_fifo()):
        raise InputError("the graphs are read many times, which a pipe cannot be: save them first")
    sign, direction = ("<=", 1) if is_greatest else (">=", -1)
    deadline = hunter.driver.deadline
    end = deadline.by_default(3 * SECONDS) if not hunter.options.names_a_reach else deadline
    # Any graph that has a value refutes the first statement.
    statement, budget, finding, best = f"({typed.text}) < ({typed.text}) - 1", "quick", None, None
    while True:
        result = hunter.hunt(statement, budget)
        if result.verdict != "refuted":
            if budget == "standard" or result.proof or hunter.options.names_a_reach or end.passed:
                break
            budget = "standard"
            continue
        finding, budget = result.findings[0], "quick"
        best = fraction_or_float(value_on(finding.case.instance, typed.tree))
        bound = Fraction(best) + direction * _MARGIN * isinstance(best, float)
        statement = f"({typed.text}) {sign} {bound}"
        if end.passed:
            doubt = "the time ran out while better graphs were still being found"
            result = replace(result, verdict="undecided", findings=[], doubts=[doubt])
            break
    if finding is None:
        raise Undecided(f"no graph has a value: {'; '.join(result.doubts)}")
    where = hunter.claim(statement).source["where"]
    covered = result.theorem.scope if result.theorem else f"{result.cases:,} cases"
    hunted = Hunted(statement, where, 0, covered, 1, finding.case, None, False, "hunt.html")
    return replace(
        result, summary=Extreme(**vars(hunted), best=best, graph6=finding.details["graph6"])
    )
