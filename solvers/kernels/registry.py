"""Every accelerator. Importing a module of kernels lists them, and compiles nothing."""

from pardom.solvers.kernels import (  # noqa: F401
    counting,
    degrees,
    domination,
    domination_variants,
    edits,
    hamiltonicity,
    independence,
    induced_subgraphs,
    irredundance,
    matching,
    planarity,
    spectrum,
    structure,
    upper_domination,
    zero_forcing,
)
from pardom.solvers.kernels.calls import ACCELERATORS as ACCELERATORS
