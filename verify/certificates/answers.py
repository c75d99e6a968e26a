"""Whether a set, from anyone's solver, is valid and optimal."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from pardom.core.errors import Undecided
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Number
from pardom.core.model.graph import Names
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal, goal_from_options
from pardom.solvers.solve import solve
from pardom.verify.certificates.checking import Ruling, problem_of, ruling_on
from pardom.verify.certificates.making import DEFAULT_SECONDS, certificate_for


@dataclass(frozen=True)
class AnswerRuling(Ruling):
    """`value` is the answer's own, if it is valid. `better` is a set that beats it."""

    value: int | None = None
    better: tuple[Hashable, ...] | None = None


def ruling_on_answer(
    cover: Cover,
    names: Names,
    answer: Sequence[int | str],
    k: int | None,
    alpha: Number | None,
    deadline: Deadline,
) -> AnswerRuling:
    """`answer` has vertices from 0, and the text of whatever it listed that is no vertex."""
    deadline, weighted = deadline.by_default(DEFAULT_SECONDS), cover
    cover, goal = goal_from_options(weighted, k, alpha)

    def shown(value: int) -> Any:
        return value if k is None else cover.true_weight(value)

    for v, times in Counter(answer).items():
        if isinstance(v, str):
            return AnswerRuling("refuted", f"invalid: {v:.60} is no vertex")
        if times > 1:
            return AnswerRuling("refuted", f"invalid: {names[v]!r:.60} is listed twice")
    vertices = list(map(int, answer))
    if flaw := _flaw(cover, names, goal, vertices):
        return AnswerRuling("refuted", f"invalid: {flaw}")
    value = goal.value(len(vertices), cover.served_weight(vertices))
    best = solve(cover, goal, "auto", deadline.share(0.5), to_beat=value)
    if goal.is_better(best.value, value):
        message = (
            f"not optimal: its value is {shown(value)}, and another set reaches {shown(best.value)}"
        )
        return AnswerRuling(
            "refuted", message, shown(value), tuple(names[v] for v in best.vertices)
        )
    try:
        problem = problem_of(k, alpha, None, len(vertices))
        certificate = certificate_for(weighted, problem, value, [vertices], deadline)
    except Undecided as reason:
        bound = (
            "our solver finds it optimal" if best.bound == value else f"bound {shown(best.bound)}"
        )
        message = f"undecided: it is valid, with value {shown(value)} ({bound}), but {reason}"
        return AnswerRuling("undecided", message, shown(value))
    if not (ruling := ruling_on(weighted, certificate)):
        raise Undecided(f"our own certificate was {ruling.message}")
    return AnswerRuling("holds", f"valid and optimal, {ruling.message}", shown(value))


def _flaw(cover: Cover, names: Names, goal: Goal, vertices: Sequence[int]) -> str | None:
    if left_out := set(cover.fixed).difference(vertices):
        return f"it leaves out the fixed site {names[min(left_out)]!r:.60}"
    if len(vertices) > goal.k:
        return f"it has {len(vertices)} vertices, and k is {goal.k}"
    if (dominated := cover.served_weight(vertices)) >= goal.target:
        return None
    first = int(cover.dominated_by(vertices).argmin())
    missed = names[first] if cover.is_plain else cover.demand_name(first)
    served, needed = (cover.true_weight(weight) for weight in (dominated, goal.target))
    return f"it dominates {served}, not {needed}; for one, it misses {missed!r:.60}"
