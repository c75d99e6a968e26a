"""`python -m pardom.compiling`: compile every hot loop now, so that no command has to."""

from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.workers import in_order


def _shapes() -> None:
    import pardom
    from pardom.generators import families

    for name in ("intervals", "unit-disks"):
        instance = families.FAMILIES[name].draw(families.seeded(0), 60)
        pardom.coverage_profile(instance)
        pardom.make_certificate(instance, k=2)


def _general() -> None:
    from pardom.core.model.cover import Cover
    from pardom.generators import graphs
    from pardom.problems.goals import MaxCoverage, PartialCover
    from pardom.solvers.fast import local_search, tree
    from pardom.solvers.fast.dense.search import cover_within

    cover = Cover.of(graphs.path(9), distance=2)
    for goal in (MaxCoverage(2), PartialCover(9)):
        local_search.LocalSearch(cover, goal).work(0.001)
    list(cover_within(cover, 4))
    list(tree.updates(cover, MaxCoverage(1)))


def _hunts() -> None:
    from pardom.verify.engine.tally import Tally
    from pardom.verify.hunt.conjecture import ConjectureProperty
    from pardom.verify.hunt.search import annealing, blow_ups, graph6_streams
    from pardom.verify.language.statements import as_test

    guess = ConjectureProperty(as_test("gamma <= n"))
    graph6_streams.run_blocks(guess, "", Tally(), [(1, b"A_\nA_\n")], 0)
    annealing.walk(guess, "", annealing.Design(5), 9, 1e9, 0)
    annealing.constructions(guess, "", range(1))
    blow_ups.anneal(guess, "", 4, 0)


def _kernels() -> None:
    from pardom.generators import graphs
    from pardom.problems.domination import DOMINATION
    from pardom.solvers.kernels.calls import Call
    from pardom.solvers.kernels.counting import COUNTERS
    from pardom.solvers.kernels.edits import fewest_edits
    from pardom.solvers.kernels.registry import ACCELERATORS
    from pardom.solvers.local import forests, search
    from pardom.verify.language import machine

    general = (search.least_cost, machine.run, fewest_edits, COUNTERS["gamma"].kernel)
    for kernel in (*ACCELERATORS.values(), *general):
        assert Call(kernel).address
    forests.best_labelling(graphs.path(200_000), DOMINATION, "min")


def _gluing() -> None:
    from pardom.verify.hunt.conjecture import ConjectureProperty
    from pardom.verify.hunt.gluing import search
    from pardom.verify.language.statements import as_test

    guess = ConjectureProperty(as_test("gamma <= n/2"), family="cubic")
    search.glue(guess, "", search.attempts_at(guess)[0], 8)
    search.glue(guess, "", search.attempts_at(guess)[0], 14, key=0)


def _proofs() -> None:
    import pardom

    pardom.prove("gamma <= 0.499*n + 1", "tree and n >= 2")
    pardom.prove("gamma <= t", graph="cycle(t)")


def _certificates() -> None:
    from pardom.generators import graphs
    from pardom.verify.certificates import checker, making, models

    graph = graphs.path(7)
    fact = checker.Fact(2, graph.n - 1, [1] * graph.n)
    making._by_cores(models.model_of(graph), fact)
    making._by_counting(list(range(graph.n)), models.model_of(graph), fact)


if __name__ == "__main__":
    list(
        in_order(
            [_kernels, _hunts, _shapes, _general, _gluing, _proofs, _certificates],
            available_cores(),
        )
    )
