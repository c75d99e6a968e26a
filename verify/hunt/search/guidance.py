"""What a search should make of one graph: how near it is to a violation, and what would help."""

from contextlib import suppress
from typing import NamedTuple

from pardom.core.errors import Undecided
from pardom.solvers.kernels.domination import COUNTED
from pardom.verify.hunt.conjecture import ConjectureProperty, Examined
from pardom.verify.language.evaluation import Evaluation
from pardom.verify.language.programs import compiled
from pardom.verify.language.tree import COMPARISONS, Statement
from pardom.verify.language.values import SCALES, Values

OUTSIDE = 1000  # what it costs to miss the condition
_PENALTY, _LEAST_DISTANCE = 0.4, 0.05
_KEPT_BY_MOVES = {"n", "min_degree", "max_degree"}
_WORTH_OF_A_LOG = 0.12  # so that thousands of optimal sets weigh about one step of the invariant


class Guide(NamedTuple):
    """The cost rises by `pull` times the log of the number of optimal sets, of that kind and size.

    `unit` is the most that one step of an invariant changes the cost.
    """

    cost: float
    kind: int = 0
    size: int = 0
    pull: float = 0
    unit: float = 0


def has_a_soft_hypothesis(conjecture: ConjectureProperty) -> bool:
    """Say whether it compares numbers that a search can bring together step by step."""
    where = conjecture.where
    parts = where.tree.conjuncts() if isinstance(where, Statement) else ()
    is_ours = isinstance(conjecture.test, Statement) and not conjecture.users_code
    return is_ours and any(x.op in COMPARISONS and x.names - _KEPT_BY_MOVES for x in parts)


def near_miss(conjecture: ConjectureProperty, examined: Examined) -> Guide | None:
    """The penalty method: a graph outside the hypothesis costs its margin, and the distance back.

    So a search can cross between the graphs that meet an equality, and can hold on to a false
    conclusion while it makes the hypothesis true.
    """
    condition, truth, values, _ = examined
    is_by_numbers = condition.reasons and all(each.sides for each in condition.reasons)
    if truth or not is_by_numbers:
        return None
    assert isinstance(conjecture.where, Statement)
    distance = 0.0
    for part in compiled(conjecture.where.tree).conjuncts():
        try:
            holds, gap, _ = Evaluation(values, SCALES[0], is_smooth=True).truth(part, {})
        except Undecided:
            return None
        distance += 0 if holds else float(min(gap, OUTSIDE)) if part.op in COMPARISONS else OUTSIDE
    return Guide(max(0, _margin(conjecture, values)) + _PENALTY * (distance + _LEAST_DISTANCE))


def _margin(conjecture: ConjectureProperty, values: Values) -> float:
    """Without floors and ceilings, which would hide small gains."""
    test = conjecture.test
    assert isinstance(test, Statement)
    tree = compiled(test.tree) if values.has_kernels else test.tree
    with suppress(Undecided):
        truth = Evaluation(values, SCALES[0], is_smooth=True).truth(tree, {})
        return float(min(truth.gap, OUTSIDE // 2)) * (1 if truth.holds else -1)
    return OUTSIDE / 2


def guide_for(conjecture: ConjectureProperty, examined: Examined, looks_closely: bool) -> Guide:
    condition, truth, values, _ = examined
    if truth is None:
        return Guide(OUTSIDE + float(min(condition.gap, OUTSIDE)))
    if not isinstance(test := conjecture.test, Statement):
        return Guide(0)
    guide, known = Guide(_margin(conjecture, values)), values.known
    for quantity in test.tree.quantities if looks_closely else ():
        if quantity.problem and (value := known.get((quantity, ()))):
            values.known = known | {(quantity, ()): value + 1}
            gain, values.known = guide.cost - _margin(conjecture, values), known
            guide = guide._replace(unit=max(guide.unit, min(abs(gain), 50)))
            is_counted = quantity.name in COUNTED and not quantity.is_users
            if is_counted and (pull := gain * _WORTH_OF_A_LOG) > guide.pull:
                guide = guide._replace(kind=COUNTED[quantity.name], size=value, pull=pull)
    return guide
