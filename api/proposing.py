"""The command `propose`, as a function."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event

from pardom.core.errors import InputError
from pardom.core.model.exact import whole
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.files import or_a_warning, require_folder, write_whole
from pardom.core.runtime.processes import exit_as_an_error
from pardom.problems.definitions import Definitions, definitions_in
from pardom.reports import curves
from pardom.verify.engine.driver import Driver
from pardom.verify.engine.execution import Execution, Progress
from pardom.verify.engine.results import Proposals
from pardom.verify.hunt.options import HuntOptions
from pardom.verify.proposals.bounds import Proposer
from pardom.verify.proposals.formulas import formula_for
from pardom.verify.proposals.hunter import Hunter

PLOT, _MOST_QUANTITIES = "propose.svg", 4


def propose(
    quantity: str,
    by: str | Sequence[str] = "n",
    where: str | None = None,
    *,
    graph: str | None = None,
    define: Definitions = None,
    time_limit: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> Proposals:
    """Propose the sharp linear bounds of a quantity on a class, or its formula on a family.

    Parameters
    ----------
    quantity : str
        A name or an expression, in the language of `pardom hunt`.
    by : str or list of str, default "n"
        Up to four quantities that are to bound it.
    where : str, optional
        The class.
    graph : str, optional
        In place of `by` and `where`: a family with one free letter, such as "grid(5, t)".
    out : path, optional
        A folder for the plot, which there is if `by` is one quantity.
    define, time_limit, seed, jobs, progress, cancel : optional
        As for `hunt`.

    Returns
    -------
    Proposals
        Each of its `proposals` has a `statement` and a `where` that `hunt` and `prove` accept,
        `proved`, and in `tight` some graphs that give equality. It is true if there is any.

    Raises
    ------
    InputError
        If a quantity cannot be read, or the quantities of `by` depend on each other linearly.
    Undecided
        If a quantity is undefined on a graph of the class, or the family is beyond the prover.

    Examples
    --------
    >>> pardom.propose("gamma", graph="path(t)").proposals[0].statement
    'gamma == ceil(t/3)'
    """
    folder = None if out is None else require_folder(Path(out))
    defined, others = definitions_in(define), [by] if isinstance(by, str) else list(by)
    driver = Driver(Execution.of(jobs, None, progress), Deadline.after(time_limit, cancel))
    if graph is not None:
        if where is not None or others != ["n"]:
            raise InputError("a family's formula is in terms of its letter: drop `by` and `where`")
        with exit_as_an_error("a function"):
            return formula_for(quantity, graph, defined, driver)
    if not 1 <= len(others) <= _MOST_QUANTITIES:
        raise InputError(f"`by` takes from one to {_MOST_QUANTITIES} quantities")
    hunter = Hunter(where, defined, HuntOptions(seed=whole(seed, "the seed")), driver)
    with exit_as_an_error("a function"):
        result = Proposer([quantity, *others], hunter).run()
    if folder and len(others) == 1:
        with or_a_warning():
            write_whole(folder / PLOT, curves.hull(result.quantities, result.points).svg())
    return result
