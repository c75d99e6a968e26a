"""The one way in which a property asks an oracle. Every call has a deadline."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

import networkx as nx

from pardom.core.errors import Inconsistent, OutOfTime, Undecided
from pardom.core.model.cover import Cover, as_cover, underlying
from pardom.core.model.graph import Graph, Instance
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import in_a_worker
from pardom.problems.goals import Goal, MaxCoverage, PartialCover
from pardom.problems.instance import ProblemInstance, Valued
from pardom.solvers.any_model import ORACLES, backends_for
from pardom.solvers.any_problem import answer_at, cover_and_goal, solve_problem
from pardom.solvers.incumbent import Solution
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.solve import proved
from pardom.verify.certificates.checker import Fact
from pardom.verify.certificates.making import bound_for
from pardom.verify.engine.cases import OracleUse

# Listed among a case's oracles, this asks for a proof of the case's first answer.
CERTIFICATE = "certificate"
ORACLE_SECONDS = 120
_CERTIFICATE_SECONDS = 5
_QUICK_BY_MAXSAT = 50
# With so few answers, trying them all is quicker than a call of a solver.
FEW_ANSWERS = 128


def _matching_number(graph: Any) -> int:
    return len(nx.max_weight_matching(graph))


def _clique_number(graph: Any) -> int:
    return int(nx.max_weight_clique(graph, weight=None)[1])


# For these, networkx has exact algorithms that are far quicker than their models.
_BY_NETWORKX = {"matching": _matching_number, "clique": _clique_number}


def _suited_to(given: ProblemInstance, must_use_a_model: bool) -> str:
    if not given.problem.has_model or (given.answer_count <= FEW_ANSWERS and not must_use_a_model):
        return "brute"
    if not given.problem.cover:
        return ORACLES
    # A cardinality constraint suits a linear program better than clauses.
    return "ilp" if given.parameters else "maxsat"


class Oracles:
    """The oracles of one case. Those that are named must agree: there is never a vote.

    They see no geometry: the graph of intervals or shapes comes from a test of all pairs.
    """

    def __init__(self, names: Sequence[str] = (), seconds: float = ORACLE_SECONDS) -> None:
        self.names = [name for name in names if name != CERTIFICATE]
        self._seconds = seconds
        self._owes_certificate = CERTIFICATE in names
        self._is_certified = False
        self._asked: set[str] = set()
        self._largest = 0
        self._graphs: dict[Instance, Graph] = {}
        self._solutions: dict[Hashable, Solution[int]] = {}

    def graph(self, instance: Instance) -> Graph:
        if instance not in self._graphs:
            self._graphs[instance] = reference_graph(instance)
            self._largest = max(self._largest, instance.n)
        return self._graphs[instance]

    def _keyed(self, instance: Instance, goal: Goal) -> tuple[Cover, Hashable]:
        """The cover to solve, and a key that is equal for equal lists of edges."""
        if isinstance(instance, Cover) and not instance.is_plain:
            return instance, (instance, goal)
        graph = self.graph(underlying(instance))
        return as_cover(graph), (graph.n, graph.edges.tobytes(), goal)

    def best(self, instance: Instance, goal: Goal) -> Solution[int]:
        """An optimal solution, on whose value all of the named oracles agree."""
        cover, key = self._keyed(instance, goal)
        if key not in self._solutions:
            self._solutions[key] = self._agreed(cover, goal)
        return self._solutions[key]

    def by_one(self, instance: Instance, goal: Goal) -> Solution[int]:
        """For a black box or a measure, on which no verdict rests alone."""
        cover, key = self._keyed(instance, goal)
        name = "maxsat" if "maxsat" in self.names and cover.n <= _QUICK_BY_MAXSAT else self.names[0]
        return self._solutions.get(key) or proved(cover, goal, name, Deadline.after(self._seconds))

    def cover(self, instance: Instance, k: int) -> int:
        return self.best(instance, MaxCoverage(k)).value

    def gamma(self, instance: Instance) -> int:
        return self.best(instance, PartialCover(instance.n)).value

    def optimum(
        self, given: ProblemInstance, holding: int | None = None, name: str = ""
    ) -> Valued | None:
        """A best answer to any problem, or None if none is feasible.

        A covering problem goes to the named oracles. Otherwise it goes to the oracle `name`, or
        to one that suits it.
        """
        problem = given.problem
        self._largest = max(self._largest, problem.kind.size(given.instance))
        if self.names and problem.cover and holding is None:
            cover, goal = cover_and_goal(given)
            if cover.servable_weight < goal.target:
                return None
            return answer_at(given, self.best(cover, goal).vertices)
        name = name or _suited_to(given, must_use_a_model=holding is not None)
        found = solve_problem(
            given, name, Deadline.after(self._seconds), holding, needs_a_set=False
        )
        if found.status not in ("optimal", "infeasible"):
            raise Undecided(f"no optimum of {problem.name} was proved in {self._seconds:g} s")
        self._asked.add(found.solver.partition(" ")[0])
        return Valued(found.value or 0, found.answer) if found.status == "optimal" else None

    def confirm(self, given: ProblemInstance, best: Valued | None) -> None:
        """Before a finding rests on an optimum, or on there being none, another oracle agrees."""
        if not given.problem.has_model or self.names:
            return
        names = ["cpsat"] if given.problem.cover else list(backends_for(given.model))[1:]
        if names:
            other = self.optimum(given, name=names[0])
            if (other and other.value) != (best and best.value):
                raise Inconsistent(f"they differ on an instance of {given.problem.name}")

    def value(self, given: ProblemInstance, name: str = "") -> Any:
        """Return the optimum, or None if there is none; or whether a question's answer is YES."""
        problem = given.problem
        if not (problem.is_built_in and problem.name in _BY_NETWORKX):
            best = self.optimum(given, name=name)
            return best is not None if problem.goal is None else best and best.value
        reference = partial(_BY_NETWORKX[problem.name], given.instance)
        if len(given.instance) <= _QUICK_BY_MAXSAT:
            return reference()
        try:
            return in_a_worker(reference, Deadline.after(self._seconds))
        except OutOfTime:
            raise Undecided(f"an oracle gave no answer in {self._seconds:g} s") from None

    def _agreed(self, cover: Cover, goal: Goal) -> Solution[int]:
        solutions = [
            proved(cover, goal, name, Deadline.after(self._seconds)) for name in self.names
        ]
        if len({solution.value for solution in solutions}) > 1:
            said = ", ".join(f"{solution.solver} says {solution.value}" for solution in solutions)
            raise Inconsistent(f"for {goal}, {said}")
        self._asked.update(self.names)
        if self._owes_certificate and cover.is_plain:
            self._certify(cover, goal, solutions[0].value)
        return solutions[0]

    def _certify(self, cover: Cover, goal: Goal, value: int) -> None:
        """Prove the upper bound. The lower one is the witness, which has been recounted."""
        k, most = (goal.k, value) if goal.maximises else (value - 1, goal.target - 1)
        if k < 1 or most == cover.n or goal.caps:
            return
        self._owes_certificate = False
        fact, deadline = Fact(k, most, [1] * cover.n), Deadline.after(_CERTIFICATE_SECONDS)
        try:
            # With no race, no worker is ended, and the oracles stay warm.
            bound_for(cover, fact, deadline, head_start=_CERTIFICATE_SECONDS)
        except Inconsistent:
            raise
        except Undecided:
            return
        self._is_certified = True

    @property
    def use(self) -> OracleUse:
        return OracleUse(frozenset(self._asked), self._largest, self._is_certified)
