"""Groups of intervals that never meet, such as chromosomes, laid side by side on one line."""

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.exact import Ints

# So that every position, and every half between two, is a float that prints as itself.
MAX_LENGTH = 10**14


def side_by_side(groups: Ints, starts: Ints, ends: Ints, what: str) -> Ints:
    """What to add to each interval. `groups` are numbered from 0, and the first stays in place.

    `what` names the groups in a refusal.
    """
    lows, highs = np.zeros((2, groups.max(initial=0) + 1), dtype=np.int64)
    if starts.min(initial=0) < 0:
        np.minimum.at(lows, groups, starts)
    np.maximum.at(highs, groups, ends)
    if sum(highs.tolist()) - sum(lows.tolist()) > MAX_LENGTH:
        raise InputError(f"the {what} together are beyond the limit of {MAX_LENGTH:,} in length")
    shifts: Ints = np.cumsum(highs - lows + 1) - highs - 1 + lows[0]
    return shifts.take(groups)
