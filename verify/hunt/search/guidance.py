"""What a search should make of one graph: how near it is to a violation, and what would help."""

from contextlib import suppress
from typing import NamedTuple

from pardom.core.errors import Undecided
from pardom.verify.hunt.conjecture import ConjectureProperty, Examined
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.invariants.values import SCALES
from pardom.verify.hunt.language.evaluation import Evaluation
from pardom.verify.hunt.language.parsing import Statement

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
    condition, truth, invariants, _ = examined
    if truth is None:
        return Guide(OUTSIDE + float(min(condition.gap, OUTSIDE)))
    if not isinstance(test := conjecture.test, Statement):
        return Guide(0)

    def margin() -> float:
        """Without floors and ceilings, which would hide small gains."""
        with suppress(Undecided):
            truth = Evaluation(test, invariants, SCALES[0], is_smooth=True).truth(test.tree, {})
            return float(min(truth.gap, OUTSIDE // 2)) * (1 if truth.holds else -1)
        return OUTSIDE / 2

    guide, known = Guide(margin()), invariants.known
    for name in sorted(test.invariants & known.keys() if looks_closely else ()):
        record = INVARIANTS[name]
        if record.kernel and record.is_hard and known[name]:
            invariants.known = known | {name: known[name] + 1}
            gain, invariants.known = guide.cost - margin(), known
            guide = guide._replace(unit=max(guide.unit, min(abs(gain), 50)))
            if record.counted_as is not None and gain * _WORTH_OF_A_LOG > guide.pull:
                guide = guide._replace(
                    kind=record.counted_as, size=known[name], pull=gain * _WORTH_OF_A_LOG
                )
    return guide
