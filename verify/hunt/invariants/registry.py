"""Every invariant by name, and the compiled dispatch to their kernels, both from the records."""

import inspect
from typing import Any

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import Kernel, compiled
from pardom.verify.hunt.invariants import (
    box_load,
    degrees,
    domination,
    domination_variants,
    hamiltonicity,
    independence,
    induced_subgraphs,
    matching,
    planarity,
    spectrum,
    structure,
    upper_domination,
    zero_forcing,
)
from pardom.verify.hunt.invariants.bitsets import TOO_HARD
from pardom.verify.hunt.invariants.record import Invariant

_MODULES = (
    domination,
    domination_variants,
    upper_domination,
    independence,
    induced_subgraphs,
    hamiltonicity,
    matching,
    zero_forcing,
    degrees,
    structure,
    planarity,
    spectrum,
    box_load,
)
INVARIANTS = {
    record.name: record
    for module in _MODULES
    for record in vars(module).values()
    if isinstance(record, Invariant)
}
# A compiled loop cannot be handed a function by name, so each kernel has a number.
CODES = {name: code for code, name in enumerate(x for x in INVARIANTS if INVARIANTS[x].kernel)}


def _generated_dispatch() -> Any:
    """One `if` for each kernel, which is passed the parameters that it names."""
    lines = ["def dispatch(code, argument, adjacent, n, stack, fuel):"]
    namespace: dict[str, Any] = {"__name__": __name__}
    for name, code in CODES.items():
        namespace[f"kernel_{code}"] = kernel = INVARIANTS[name].kernel
        parameters = ", ".join(inspect.signature(kernel.py_func).parameters)
        lines.append(f"    if code == {code}: return int(kernel_{code}({parameters}))")
    source = "\n".join([*lines, f"    return {TOO_HARD}"])
    exec(source, namespace)
    return Kernel(namespace["dispatch"], source.encode(), borrows=True)


dispatch = _generated_dispatch()


@compiled
def kernel_value(code: int, argument: int, adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    """For calls from Python. Unlike `dispatch`, this has a file, and so can be cached."""
    return int(dispatch(code, argument, adjacent, n, stack, fuel))
