"""How time and space grow, measured from outside the code that is run."""

import builtins
import gc
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import ExitStack
from fractions import Fraction
from itertools import accumulate
from typing import Any
from unittest.mock import patch

from pardom.core.errors import Undecided
from pardom.solvers.paper.repairs import Repair
from pardom.verify.engine.cases import Curve, Fault, Seen
from pardom.verify.engine.staged import Observations

COUNTED = "steps counted"
_LOOPS = ("all", "any", "list", "max", "min", "set", "sorted", "sum", "tuple")
_UNDER_TEST = "pardom.solvers.paper."

Work = Callable[[], object]


def steps_of(work: Work) -> int:
    """The lines that Python runs, and the items that the paper's solvers hand to built-in loops."""
    steps = 0

    def count_line(_frame: object, _event: str, _argument: object) -> Any:
        nonlocal steps
        steps += 1
        return count_line

    def counting(loop: Callable[..., Any]) -> Callable[..., Any]:
        def counted(*arguments: Any, **options: Any) -> Any:
            nonlocal steps
            if len(arguments) == 1 and isinstance(arguments[0], Iterable):
                items = arguments[0] if isinstance(arguments[0], Sized) else [*arguments[0]]
                steps, arguments = steps + len(items), (items,)
            return loop(*arguments, **options)

        return counted

    loops = {name: counting(getattr(builtins, name)) for name in _LOOPS}
    loops["accumulate"] = counting(accumulate)
    with ExitStack() as stack:
        for name in [name for name in sys.modules if name.startswith(_UNDER_TEST)]:
            stack.enter_context(patch.multiple(name, create=True, **loops))  # type: ignore[call-overload]
        stack.callback(sys.settrace, sys.gettrace())
        sys.settrace(
            lambda frame, *_: count_line if frame.f_globals["__name__"] != __name__ else None
        )
        work()
    return steps


def bytes_of(work: Work) -> int:
    gc.collect()  # or objects that Python has kept for reuse would go uncounted
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def grows_like(
    name: str, points: list[tuple[int, int, int]], repair: Repair | None = None, of: str = "n"
) -> Observations:
    """Points are (size, measured, bound). From first to last, measured ÷ bound must not double."""
    first, *_, last = (Fraction(measured, bound) for _, measured, bound in points)
    if name.startswith("steps") and of == "n":  # bytes differ a little from run to run
        yield Curve(name, points)
    yield Seen(COUNTED)
    if last >= 2 * first:
        growth, sizes = round(float(last / first), 1), (points[0][0], points[-1][0])
        yield Fault(
            "erratum" if repair else "counterexample",
            f"{name}: their ratio grows {growth}-fold from {of} = {sizes[0]} to {of} = {sizes[1]}",
            expected=1,
            actual=growth,
            repair=repair.value if repair else None,
            variety="growth" if name.startswith("steps") else "space",
            shrinks=False,
        )


def clock_agrees(small: Work, large: Work, stated_factor: float) -> Iterator[None]:
    """For work that no count sees, such as copying. A clock can only leave a claim undecided."""

    def seconds(work: Work) -> float:
        start = time.thread_time()
        work()
        return time.thread_time() - start

    base = min(seconds(small) for _ in range(3))
    if all(seconds(large) > 3 * stated_factor * base for _ in range(3)):
        raise Undecided("the processor's time grows over three times as fast as the stated bound")
    yield None
