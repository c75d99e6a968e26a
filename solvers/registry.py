"""Every solver by name, with what it accepts. A solver's module loads when it first runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from importlib.metadata import version
from typing import Any

from pardom.core.errors import InputError, suggestion
from pardom.core.model.cover import Cover, without_geometry
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Shapes
from pardom.core.runtime.deadlines import GRACE_SECONDS, NEVER, Deadline
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import Goal
from pardom.solvers.greedy import greedy_update
from pardom.solvers.incumbent import Update

_imported = cache(import_module)
_LARGE_FOREST = 1_000


def _any_cover(_cover: Cover) -> bool:
    return True


def _no_cover(_cover: Cover) -> bool:
    return False


def _is_plain(cover: Cover) -> bool:
    return cover.is_plain


def _may_be_a_large_forest(cover: Cover) -> bool:
    is_sparse = isinstance(cover.base, Graph) and cover.base.m < cover.n
    return cover.is_plain and is_sparse and cover.n >= _LARGE_FOREST


def _is_of_a_graph(cover: Cover) -> bool:
    return cover.base is not None


def _is_of_intervals(cover: Cover) -> bool:
    return isinstance(cover.base, Intervals)


def _is_of_shapes(cover: Cover) -> bool:
    return isinstance(cover.base, Shapes)


def _is_not_of_intervals(cover: Cover) -> bool:
    return not _is_of_intervals(cover)


@dataclass(frozen=True)
class Solver:
    """`function(cover, goal, deadline)`, in `module`, yields better and better `Update`s."""

    name: str
    module: str
    function: str = "updates"
    accepts: Callable[[Cover], bool] = _any_cover
    # What it accepts, in words.
    takes: str = "any cover"
    # The covers on which `auto` tries it, in the order of the registry.
    suits: Callable[[Cover], bool] = _no_cover
    uses_geometry: bool = False
    # The package of native code that it calls. Such code cannot be stopped, so it runs in a worker.
    library: str | None = None
    # Whether the module has a function `profile(cover, deadline)`.
    has_profile: bool = False

    def _load(self, function: str) -> Any:
        return getattr(_imported(f"pardom.solvers.{self.module}"), function)

    def _seen(self, cover: Cover) -> Cover:
        return cover if self.uses_geometry else without_geometry(cover)

    def updates(
        self, cover: Cover, goal: Goal, deadline: Deadline, needs_a_set: bool
    ) -> Iterator[Update]:
        """With `needs_a_set`, one that may be ended with no answer starts with a greedy one."""
        if not self.library:
            return self._run(cover, goal, deadline, starts_greedily=False)
        task = partial(self._run, cover, goal, deadline, needs_a_set and deadline != NEVER)
        return streamed([task], deadline.extended(GRACE_SECONDS))

    def _run(
        self, cover: Cover, goal: Goal, deadline: Deadline, starts_greedily: bool
    ) -> Iterator[Update]:
        cover = self._seen(cover)
        if starts_greedily:
            yield greedy_update(cover, goal)
        yield from self._load(self.function)(cover, goal, deadline)

    def profile(self, cover: Cover, deadline: Deadline) -> list[int]:
        return list(self._load("profile")(self._seen(cover), deadline))

    @property
    def version(self) -> str:
        package = self.library or "pardom"
        return f"{package} {version(package)}"


_ALL = (
    Solver("brute", "oracles.brute"),
    Solver("ilp", "oracles.integer", "ilp_updates", library="ortools"),
    Solver("cpsat", "oracles.integer", "cpsat_updates", library="ortools"),
    Solver("maxsat", "oracles.clauses", "maxsat_updates", library="python-sat"),
    Solver("sat", "oracles.clauses", "sat_updates", library="python-sat"),
    Solver(
        "paper",
        "paper.dispatch",
        accepts=_is_plain,
        takes="plain domination, with no weights, fixed sites or variants",
        uses_geometry=True,
    ),
    Solver(
        "intervals",
        "fast.intervals",
        accepts=_is_of_intervals,
        takes="intervals",
        suits=_is_of_intervals,
        uses_geometry=True,
        has_profile=True,
    ),
    Solver(
        "frontier",
        "fast.frontier",
        accepts=_is_of_a_graph,
        takes="graphs and shapes",
        suits=_is_of_shapes,
        uses_geometry=True,
        has_profile=True,
    ),
    Solver("tree", "fast.backends", "tree", library="numba"),
    Solver("general", "fast.general", suits=_is_not_of_intervals, has_profile=True),
)
SOLVERS = {solver.name: solver for solver in _ALL}
NAMES = ("auto", *SOLVERS)
# It finds only γ, so it is not offered by name.
_FORESTS = Solver("forest", "local.forests", suits=_may_be_a_large_forest)


def solvers_for(cover: Cover, name: str) -> list[Solver]:
    """The solvers to try in turn: a later one takes over if an earlier one gives up."""
    if name == "auto":
        return [solver for solver in (_FORESTS, *_ALL) if solver.suits(cover)]
    if name not in SOLVERS:
        raise InputError(f"there is no solver {name!r}{suggestion(name, NAMES)}")
    if not SOLVERS[name].accepts(cover):
        raise InputError(f"the solver {name} takes only {SOLVERS[name].takes}: use auto")
    return [SOLVERS[name]]
