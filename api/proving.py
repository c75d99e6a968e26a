"""The command `prove`, as a function."""

from pathlib import Path
from threading import Event

from pardom import publishing, results
from pardom.core.errors import InputError
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.files import require_folder
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.generators.named_graphs import letters_in
from pardom.problems.definitions import Definitions, definitions_in
from pardom.verify.engine.driver import Driver
from pardom.verify.engine.execution import Execution, Progress
from pardom.verify.hunt import run
from pardom.verify.hunt.claim import ConjectureClaim, property_for
from pardom.verify.hunt.options import HuntOptions
from pardom.verify.hunt.parametric import ParametricFamily


def prove(
    statement: str,
    where: str | None = None,
    *,
    graph: str | None = None,
    define: Definitions = None,
    time_limit: float | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> results.Result:
    """Prove a statement for a whole class or family of graphs, or find its smallest counterexample.

    Parameters
    ----------
    statement : str
        In the language of `pardom hunt`.
    where : str, optional
        The hypothesis. Without `graph`, it must name a class: `tree`, `forest`, `unicyclic` or
        `maximal_outerplanar`.
    graph : str, optional
        A family with one free letter, such as "grid(5, t)".
    time_limit : float, optional
        In seconds. By default the tables have two minutes.
    define, out, progress, cancel : optional
        As for `hunt`.

    Returns
    -------
    Result
        Its `verdict` is "proved", with a `certificate`; or "refuted", with `findings`; or
        "undecided", with `doubts`. It is true only if it is proved.

    Raises
    ------
    InputError
        If the statement, the hypothesis or the family cannot be read.
    Undecided
        If the time runs out before the family's first member is built.

    Examples
    --------
    >>> pardom.prove("gamma <= n/2", "tree and n >= 2").verdict
    'proved'
    >>> pardom.prove("gamma == t", "t >= 7", graph="grid(4, t)").findings[0].params
    {'t': 9}
    """
    folder, family = None if out is None else require_folder(Path(out)), None
    deadline, findings = Deadline.after(time_limit, cancel), folder and folder / "findings"
    if graph is not None:
        if not isinstance(graph, str) or len(letters_in(graph)) != 1:
            raise InputError(f"a family has one free letter, as grid(5, t) has, not {graph!r:.60}")
        with alarm(deadline):
            family = ParametricFamily.named(graph, {}, USUAL_TIMEOUT)
    letters = family.ranges if family else ()
    conjecture = property_for(statement, where, definitions_in(define), letters)
    claim = ConjectureClaim(conjecture, HuntOptions(), define, family, must_be_proved=True)
    result = run.prove(claim, Driver(Execution.of(1, None, progress), deadline, findings))
    if folder:
        publishing.write_run(result, [folder / result.page, folder / "prove.html"], cancel)
    return results.Result._of(result)
