"""How one of the paper's algorithms is run: with which repairs, and counting its steps."""

from dataclasses import dataclass
from enum import Enum

from pardom.core.limits import NEVER, Deadline


class Repair(Enum):
    """A departure from the printed text. Without it, the printed form runs."""

    AT_MOST_K = "When fewer than k choices are allowed, make them all and pad the set to k."
    REMOVE_LEFT_ENDS = (
        "In the deletion sweep, remove every left end from the tree at its right end."
    )
    PREFIX_SUMS = "Fill c_d by two-dimensional prefix sums, in O(n²)."


@dataclass
class Run:
    repairs: frozenset[Repair] = frozenset(Repair)
    deadline: Deadline = NEVER
    steps: int = 0

    @classmethod
    def without(cls, repair: Repair | None) -> "Run":
        return cls(frozenset(Repair) - {repair})
