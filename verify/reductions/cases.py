"""A reduction as a claim."""

from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.reductions.reduction import Condition, Reduction
from pardom.verify.engine.claims import Check, Claim
from pardom.verify.hunt.conjecture import as_test
from pardom.verify.reductions.property import NO, YES, ReductionCheck
from pardom.verify.reductions.sources import Sources

REDUCTION = "reduction"


def _spelled(condition: Condition) -> str:
    name = str(getattr(condition, "__name__", condition))
    return name.replace("<lambda>", "a given function is true")


def _statement(reduction: Reduction) -> str:
    source, target = reduction.problems
    said = f"{source.name} reduces to {target.name}"
    for words, condition in (("where", reduction.where), ("and lands in", reduction.lands_in)):
        if condition is not None:
            said += f", {words} {_spelled(condition)}"
    return f"{said}."


def claim_of(reduction: Reduction, id_: str, timeout: float, file: str | None = None) -> Claim:
    for condition in (reduction.where, reduction.lands_in):
        if isinstance(condition, str):
            as_test(condition)
    sources = Sources(reduction, timeout)
    notes = []
    if missing := [role for role in ("lift", "push", "size") if getattr(reduction, role) is None]:
        notes.append(f"It has no {' or '.join(missing)} to check.")
    return Claim(
        id_,
        reduction.statement or _statement(reduction),
        notation=[[each.explained] for each in reduction.problems if each.definition],
        branches=(YES, NO),
        cannot_show="That it is right on larger instances, or that it takes polynomial time.",
        notes=tuple(notes),
        parts={REDUCTION: Check(ReductionCheck(reduction, timeout=timeout), sources.stages())},
        problem=sources.problem,
        oracle_seconds=max(USUAL_TIMEOUT, 2 * timeout),
        fewest_cases=sources.fewest,
        file=file,
    )
