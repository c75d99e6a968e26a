"""Cases for a statement that something exists at every angle between 0° and 45°."""

import math
from collections.abc import Callable, Iterator
from random import Random

from pardom.core.model.line import Line
from pardom.verify.engine.cases import Case
from pardom.verify.engine.stages import Stage, every, sampled


def slope_stages(witness_for: Callable[[Line], Case]) -> tuple[Stage, Stage]:
    def with_run(run: int) -> Iterator[Case]:
        rises = (rise for rise in range(1, run) if math.gcd(run, rise) == 1)
        return (witness_for(Line((0, 0), (run, rise))) for rise in rises)

    def at_random(rng: Random) -> Case:
        run = rng.randint(2, 10**6)
        return witness_for(Line((0, 0), (run, rng.choice([1, rng.randrange(1, run), run - 1]))))

    return (
        every("a witness for every slope with a small denominator", with_run, up_to=20),
        sampled("witnesses for random slopes, near 0° and 45° too", at_random),
    )
