"""Exact verification of partial domination: check a paper, judge a solver, hunt a counterexample.

Each name loads on first use, so importing this package, as every pytest run does, costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "pardom.certifying": ("certify", "make_certificate"),
    "pardom.core.model.cover": ("Cover",),
    "pardom.core.errors": ("InputError", "InputWarning", "Undecided"),
    "pardom.core.model.intervals": ("Intervals",),
    "pardom.core.model.line": ("Line",),
    "pardom.core.model.shapes": ("Disks", "Rectangles", "Squares"),
    "pardom.evaluating": ("value",),
    "pardom.proposing": ("propose",),
    "pardom.proving": ("prove",),
    "pardom.reading": ("read", "read_all"),
    "pardom.problems.graph_constraints": ("Acyclic", "Connected", "Tour"),
    "pardom.problems.problem": ("Problem",),
    "pardom.reductions.gadgets": ("Gadget",),
    "pardom.reductions.reduction": ("Reduction",),
    "pardom.solution": ("Solution",),
    "pardom.solving": (
        "coverage_profile",
        "domination_defect",
        "max_dominating_k_set",
        "minimum_dominating_set",
        "optimal_sets",
        "partial_dominating_set",
        "solve",
    ),
    "pardom.verify.claims.records": ("Algorithm", "Conjecture", "Exists"),
    "pardom.verifying": ("check", "hunt", "judge", "replay"),
}
_MODULES = ("reductions", "strategies")

if TYPE_CHECKING:
    from pardom import reductions as reductions
    from pardom import strategies as strategies
    from pardom.certifying import certify as certify
    from pardom.certifying import make_certificate as make_certificate
    from pardom.core.errors import InputError as InputError
    from pardom.core.errors import InputWarning as InputWarning
    from pardom.core.errors import Undecided as Undecided
    from pardom.core.model.cover import Cover as Cover
    from pardom.core.model.intervals import Intervals as Intervals
    from pardom.core.model.line import Line as Line
    from pardom.core.model.shapes import Disks as Disks
    from pardom.core.model.shapes import Rectangles as Rectangles
    from pardom.core.model.shapes import Squares as Squares
    from pardom.evaluating import value as value
    from pardom.problems.graph_constraints import Acyclic as Acyclic
    from pardom.problems.graph_constraints import Connected as Connected
    from pardom.problems.graph_constraints import Tour as Tour
    from pardom.problems.problem import Problem as Problem
    from pardom.proposing import propose as propose
    from pardom.proving import prove as prove
    from pardom.reading import read as read
    from pardom.reading import read_all as read_all
    from pardom.reductions.gadgets import Gadget as Gadget
    from pardom.reductions.reduction import Reduction as Reduction
    from pardom.solution import Solution as Solution
    from pardom.solving import coverage_profile as coverage_profile
    from pardom.solving import domination_defect as domination_defect
    from pardom.solving import max_dominating_k_set as max_dominating_k_set
    from pardom.solving import minimum_dominating_set as minimum_dominating_set
    from pardom.solving import optimal_sets as optimal_sets
    from pardom.solving import partial_dominating_set as partial_dominating_set
    from pardom.solving import solve as solve
    from pardom.verify.claims.records import Algorithm as Algorithm
    from pardom.verify.claims.records import Conjecture as Conjecture
    from pardom.verify.claims.records import Exists as Exists
    from pardom.verifying import check as check
    from pardom.verifying import hunt as hunt
    from pardom.verifying import judge as judge
    from pardom.verifying import replay as replay

    __version__: str
else:
    __all__ = sorted([*_MODULES, *(name for names in _HOMES.values() for name in names)])

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("pardom")
        if name in _MODULES:
            return import_module(f"pardom.{name}")
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'pardom' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
