"""Italian domination"""

import pardom

italian = pardom.Problem.labelling(
    "italian", (0, 1, 2), lambda own, near: own > 0 or near[1] + 2 * near[2] >= 2, counts_to=2
)
