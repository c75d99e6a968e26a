"""The repairs of the printed text, and which of them an algorithm is run with."""

from dataclasses import dataclass
from enum import Enum

from pardom.core.runtime.deadlines import NEVER, Deadline


class Repair(Enum):
    """A departure from the printed text. Without it, the printed form runs."""

    AT_MOST_K = "When fewer than k choices are allowed, make them all and pad the set to k."
    REMOVE_LEFT_ENDS = (
        "In the deletion sweep, remove every left end from the tree at its right end."
    )
    PREFIX_SUMS = "Fill c_d by two-dimensional prefix sums, in O(n²)."


@dataclass
class Variant:
    """One of the paper's algorithms with some of the repairs. By default it has them all."""

    repairs: frozenset[Repair] = frozenset(Repair)
    deadline: Deadline = NEVER

    @classmethod
    def without(cls, repair: Repair | None) -> "Variant":
        return cls(frozenset(Repair) - {repair})
