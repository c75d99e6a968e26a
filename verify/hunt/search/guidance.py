"""What a search should make of one graph: how near it is to a violation, and what would help."""

from contextlib import suppress
from typing import NamedTuple

from pardom.core.errors import Undecided
from pardom.solvers.kernels.domination import COUNTED
from pardom.verify.hunt.conjecture import ConjectureProperty, Examined
from pardom.verify.language.evaluation import Evaluation
from pardom.verify.language.programs import compiled
from pardom.verify.language.tree import Statement
from pardom.verify.language.values import SCALES

OUTSIDE = 1000  # what it costs to miss the condition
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


def guide_for(conjecture: ConjectureProperty, examined: Examined, looks_closely: bool) -> Guide:
    condition, truth, values, _ = examined
    if truth is None:
        return Guide(OUTSIDE + float(min(condition.gap, OUTSIDE)))
    if not isinstance(test := conjecture.test, Statement):
        return Guide(0)
    tree = compiled(test.tree) if values.has_kernels else test.tree

    def margin() -> float:
        """Without floors and ceilings, which would hide small gains."""
        with suppress(Undecided):
            truth = Evaluation(values, SCALES[0], is_smooth=True).truth(tree, {})
            return float(min(truth.gap, OUTSIDE // 2)) * (1 if truth.holds else -1)
        return OUTSIDE / 2

    guide, known = Guide(margin()), values.known
    for quantity in test.tree.quantities if looks_closely else ():
        if quantity.problem and (value := known.get((quantity, ()))):
            values.known = known | {(quantity, ()): value + 1}
            gain, values.known = guide.cost - margin(), known
            guide = guide._replace(unit=max(guide.unit, min(abs(gain), 50)))
            is_counted = quantity.name in COUNTED and not quantity.is_users
            if is_counted and (pull := gain * _WORTH_OF_A_LOG) > guide.pull:
                guide = guide._replace(kind=COUNTED[quantity.name], size=value, pull=pull)
    return guide
