"""Which boxes overlap, found by a sweep within horizontal bands and not pair by pair."""

import numpy as np

from pardom.core.model.exact import Bools, Floats, Ints
from pardom.core.model.limits import MAX_EDGES, require_within
from pardom.core.runtime.compiled import compiled


def overlapping_pairs(
    sides: tuple[Floats, Floats, Floats, Floats], slack: float, is_round: bool
) -> tuple[Ints, Bools]:
    """The pairs within `slack` of meeting, and for each whether it is also that near to parting.

    `sides` is x_min, x_max, y_min, y_max. If `is_round`, the disks inside the boxes are meant.
    """
    order = np.argsort(sides[0], kind="stable")
    x_min, x_max, y_min, y_max = (side[order] for side in sides)
    # Bands a few shapes high put each shape in a bounded number of them, on average.
    floor, height = y_min.min() - slack, 4 * (float(np.mean(y_max - y_min)) + slack) or 1.0
    first_band = ((y_min - slack - floor) / height).astype(np.int64)
    copies = ((y_max + slack - floor) / height).astype(np.int64) - first_band + 1
    shape = np.repeat(np.arange(len(order)), copies)
    band = np.arange(len(shape)) + np.repeat(first_band + copies - np.cumsum(copies), copies)
    by_band = np.argsort(band, kind="stable")
    shape, band = shape[by_band], band[by_band]
    boxes = np.column_stack([side[shape] for side in (x_min, x_max, y_min, y_max)])
    entries = (boxes, order[shape], band, band == first_band[shape], slack, is_round)

    room = 24 * len(order)
    while True:
        # Pages that are never written cost nothing, so a generous guess is free.
        pairs, doubtful = np.empty((room + 1, 2), np.int64), np.empty(room + 1, np.bool_)
        count = _sweep(*entries, pairs, doubtful)
        require_within(count, MAX_EDGES, "or more edges between these shapes")
        if count <= room:
            return pairs[:count], doubtful[:count]
        room = count


@compiled
def _sweep(
    boxes: Floats,
    vertex: Ints,
    band: Ints,
    starts_here: Bools,
    slack: float,
    is_round: bool,
    pairs: Ints,
    doubtful: Bools,
) -> int:
    """Count the pairs, and store as many as fit. A pair belongs to the first band it shares."""
    count, last_row = 0, len(pairs) - 1
    for i in range(len(boxes)):
        x_min, x_max, y_min, y_max = boxes[i, 0], boxes[i, 1], boxes[i, 2], boxes[i, 3]
        j = i + 1
        while j < len(boxes) and band[j] == band[i] and boxes[j, 0] <= x_max + slack:
            if is_round:
                dx = (x_min + x_max) - (boxes[j, 0] + boxes[j, 1])
                dy = (y_min + y_max) - (boxes[j, 2] + boxes[j, 3])
                diameters = (x_max - x_min) + (boxes[j, 1] - boxes[j, 0])
                gap = (np.sqrt(dx * dx + dy * dy) - diameters) / 2
            else:
                gap = max(boxes[j, 0] - x_max, boxes[j, 2] - y_max, y_min - boxes[j, 3])
                gap = max(gap, x_min - boxes[j, 1])
            # Writing always and counting sometimes avoids a branch that cannot be predicted.
            row = min(count, last_row)
            pairs[row, 0], pairs[row, 1], doubtful[row] = vertex[i], vertex[j], gap >= -slack
            count += (gap <= slack) & (starts_here[i] | starts_here[j])
            j += 1
        if count > MAX_EDGES:
            break
    return count
