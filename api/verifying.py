"""The commands `check`, `judge`, `hunt` and `replay`, as functions.

A result's attributes are the keys of the command's `--json`, and it is true only if the verdict
is `holds` or `repaired`. Files are written only when `out` or `corpus` is given.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any, TypeAlias

from pardom.core.errors import InputError
from pardom.core.model.exact import Number, whole
from pardom.core.runtime.deadlines import Deadline, checked_timeout
from pardom.core.runtime.files import require_file, require_folder
from pardom.verify.engine.execution import Execution, Progress

if TYPE_CHECKING:
    from pardom.core.model.graph import InstanceLike
    from pardom.problems.definitions import Definitions
    from pardom.problems.problem import Problem
    from pardom.results import CheckResult, Result
    from pardom.verify.claims.catalogue import Record

Location: TypeAlias = str | os.PathLike[str]
SolverUnderTest: TypeAlias = Callable[..., Any] | Sequence[Location]


def _folder(given: Location | None) -> Path | None:
    return None if given is None else require_folder(Path(given))


def _seed(seed: int) -> int:
    return whole(seed, "the seed")


def check(
    claims: Location | Record | Iterable[Any] | None = None,
    *,
    budget: str = "standard",
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: Location | None = None,
    progress: Progress | None = None,
    time_limit: float | None = None,
    cancel: Event | None = None,
    timeout: float = 10,
    junit: Location | None = None,
    define: Definitions = None,
) -> CheckResult:
    """Check claims against independent oracles, and shrink any counterexample.

    Parameters
    ----------
    claims : Conjecture, Algorithm, Reduction, str, path, or a list or dict of these, optional
        Claims, Python files that make some, or the names of pardom's own. A dict's keys name its
        claims. By default, the paper's 27.
    budget : "quick", "standard" or "deep", default "standard"
        How many cases are run.
    seed : int, default 0
        The same seed gives the same cases.
    jobs : int, optional
        The number of processes. By default it is that of the cores.
    scheduler : str, optional
        The address of a Dask cluster to run on.
    out : path, optional
        A folder for the report and the findings. Without it, no file is written.
    progress : function, optional
        Called with the stage, the number of cases so far, and the share that is done or None.
    time_limit : float, optional
        In seconds.
    cancel : threading.Event, optional
        Setting it ends the run as a time limit would.
    timeout : float, default 10
        Seconds for one call of a function of yours.
    junit : path, optional
        A file for JUnit XML.
    define : dict or path, optional
        More names, as for `hunt`.

    Returns
    -------
    CheckResult
        With a `verdict`, the `findings`, and a result for each of the `claims`. It is true only if
        the verdict is "holds" or "repaired".

    Raises
    ------
    InputError
        If a claim or the budget is unknown, or if there is no claim that can be run.

    Examples
    --------
    >>> same = pardom.Reduction("independent-set", "clique", lambda graph, k: (graph, k))
    >>> pardom.check(same, budget="quick", jobs=1).verdict
    'refuted'
    """
    from pardom import publishing
    from pardom.verify.claims.catalogue import claims_for
    from pardom.verify.claims.check import check as check_claims
    from pardom.verify.engine.driver import Driver

    folder, seed = _folder(out), _seed(seed)
    execution = Execution.of(jobs, scheduler, progress)
    driver = Driver(execution, Deadline.after(time_limit, cancel), folder and folder / "findings")
    if junit is not None:
        require_file(Path(junit))
    found, paper = claims_for(claims, checked_timeout(timeout), define)
    result = check_claims(found, budget, seed, driver, paper)
    if junit is not None:
        publishing.write_junit(result, Path(junit))
    if folder:
        publishing.write_check(result, folder, cancel)
    from pardom import results

    return results.CheckResult._of(result)


def judge(
    solver: SolverUnderTest,
    problem: str | Problem = "gamma",
    *,
    family: str = "graphs",
    cases: int | None = None,
    ratio: Number | None = 1,
    timeout: float = 10,
    max_n: int | None = None,
    format: str = "graph",
    corpus: Location | None = None,
    junit: Location | None = None,
    seed: int = 0,
    jobs: int | None = None,
    out: Location | None = None,
    progress: Progress | None = None,
    where: str | Callable[[Any], Any] | None = None,
    source: Location | Iterable[Location] = (),
    stop_after: float | None = None,
    time_limit: float | None = None,
    cancel: Event | None = None,
    keep_going: bool = False,
    min_n: int | None = None,
    answer: str = "solution",
    define: Definitions = None,
) -> Result:
    """Run a solver on cases whose optimum is known, and shrink any that it gets wrong.

    Parameters
    ----------
    solver : function or list of str
        A function is called with a networkx graph on 0 … n − 1, or the problem's other kind of
        instance, and then with k or α. It returns its answer, or only the optimum as a number.
        A command speaks PACE's protocol.
    problem : str or Problem, default "gamma"
    family : str, default "graphs"
        Where the cases come from, such as "trees" or "unit-disks".
    cases : int, optional
        How many to run, besides the corpus. Only those that meet `where` count.
    ratio : number, str or None, default 1
        The approximation ratio that is allowed. It may be an expression about the instance, such
        as "1 + log(max_degree + 1)". With None, only the validity of the answers is judged.
    timeout : float, default 10
        Seconds for each case.
    max_n : int, optional
        No case has more vertices.
    format : "graph" or "shapes", default "graph"
        What a solver is sent of intervals and shapes.
    corpus : path, optional
        A folder in which findings are saved, and from which they are run first.
    junit : path, optional
        A file for JUnit XML.
    seed : int, default 0
        The same seed gives the same cases.
    jobs : int, optional
        The number of processes. By default it is that of the cores, or 1 for a function.
    out : path, optional
        A folder for the report and the findings. Without it, no file is written.
    progress : function, optional
        Called with the stage, the number of cases so far, and the share that is done or None.
    where : str or function, optional
        Only instances that meet this condition are sent.
    source : path or list of paths, optional
        Files or folders of your own instances.
    stop_after : float, optional
        A command gets SIGTERM after so many seconds, and its answer is then read.
    time_limit : float, optional
        In seconds.
    cancel : threading.Event, optional
        Setting it ends the run as a time limit would.
    keep_going : bool, default False
        Run all cases, even after a timeout or another fault.
    min_n : int, optional
        No case has fewer vertices. With 0, the graph with no vertex is sent too.
    answer : "solution" or "value", default "solution"
        What a command prints.
    define : dict or path, optional
        More names, as for `hunt`.

    Returns
    -------
    Result
        With a `verdict`, the `findings` and the `worst_ratio`. It is true only if the verdict is
        "holds".

    Raises
    ------
    InputError
        If the solver cannot be run, or does not fit the problem.

    Examples
    --------
    >>> def every_vertex(graph):
    ...     return list(graph)
    >>> pardom.judge(every_vertex, max_n=4).findings[0].message
    'the set has size 2, and the optimum is 1'
    """
    from pardom import publishing
    from pardom.verify.engine.driver import Driver
    from pardom.verify.judge import claim as judging

    folder, saved = _folder(out), _folder(corpus)
    claim = judging.AlgorithmClaim(
        solver=solver,
        problem=problem,
        family=family,
        ratio=ratio,
        timeout=timeout,
        format=format,
        where=where,
        cases=cases,
        max_n=max_n,
        source=source,
        stop_after=stop_after,
        corpus=saved,
        keep_going=bool(keep_going),
        min_n=min_n,
        answer=answer,
        define=define,
    )
    is_python = callable(solver) or callable(where)
    execution = Execution.of(1 if jobs is None and is_python else jobs, None, progress)
    if junit is not None:
        require_file(Path(junit))
    findings_folder = saved or (folder and folder / "findings")
    driver = Driver(execution, Deadline.after(time_limit, cancel), findings_folder)
    result = judging.judge(claim, driver, _seed(seed))
    if junit is not None:
        publishing.write_junit(result, Path(junit))
    if folder:
        publishing.write_run(result, [folder / "judge.html"], cancel)
    from pardom import results

    return results.Result._of(result)


def hunt(
    conjecture: str | Callable[[Any], Any] | None = None,
    where: str | Callable[[Any], Any] | None = None,
    *,
    min_n: int | None = None,
    max_n: int | None = None,
    source: Location | Iterable[InstanceLike] | None = None,
    format: str | None = None,
    family: str = "graphs",
    search: int | None = None,
    cases: int | None = None,
    time_limit: float | None = None,
    all: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: Location | None = None,
    progress: Progress | None = None,
    define: Definitions = None,
    plan: bool = True,
    cancel: Event | None = None,
    maximise: str | None = None,
    minimise: str | None = None,
) -> Result:
    """Look for the smallest counterexample to a conjecture about graphs.

    Unless `max_n`, `source` or `search` says how far to look, it takes about 10 s, as the command
    does: it tries a proof, then every graph for as long as that is quick, and then it searches.

    Parameters
    ----------
    conjecture : str or function
        A statement in the language of `pardom hunt`, or a predicate on networkx graphs.
    where : str or function, optional
        The hypothesis.
    min_n, max_n : int, optional
        The fewest and the most vertices.
    source : path or list of graphs, optional
    format : str, optional
        A file of graphs to try instead, and its format.
    family : str, default "graphs"
        Such as "trees", "cubic" or "unit-disks".
    search : int, optional
        Use so many steps of local search.
    cases : int, optional
        The number of random members, for a family that cannot be listed.
    time_limit : float, optional
        In seconds.
    all : bool, default False
        Count every counterexample.
    seed : int, default 0
        The same seed gives the same cases.
    jobs : int, optional
        The number of processes. By default it is that of the cores, or 1 for a function.
    scheduler : str, optional
        The address of a Dask cluster to run on.
    out : path, optional
        A folder for the report and the findings. Without it, no file is written.
    progress : function, optional
        Called with the stage, the number of cases so far, and the share that is done or None.
    define : dict or path, optional
        More names: problems, and functions of a networkx graph; or a Python file that makes some.
    plan : bool, default True
        With False, a hunt that is not told how far to look stops at 7 vertices.
    cancel : threading.Event, optional
        Setting it ends the run as a time limit would.
    maximise, minimise : str, optional
        In place of the conjecture, an expression. The result has its `best` value and `graph6`.

    Returns
    -------
    Result
        With a `verdict`, the `findings`, what was `covered`, and any `proof`. It is true only if
        the verdict is "holds".

    Raises
    ------
    InputError
        If the conjecture cannot be read, or one of your functions raises.

    Examples
    --------
    >>> pardom.hunt("gamma <= n/3", "connected and n >= 3", jobs=1).findings[0].n
    4
    """
    from pardom.problems.definitions import definitions_in
    from pardom.verify.engine.driver import Driver
    from pardom.verify.hunt import run
    from pardom.verify.hunt.claim import ConjectureClaim, property_for
    from pardom.verify.hunt.options import HuntOptions, where_from
    from pardom.verify.proposals.extremes import extreme
    from pardom.verify.proposals.hunter import Hunter

    folder = _folder(out)
    options = HuntOptions(
        family=family,
        min_n=min_n,
        max_n=max_n,
        **where_from(source),
        format=format,
        search=search,
        cases=cases,
        all=bool(all),
        seed=_seed(seed),
    )
    if [conjecture, maximise, minimise].count(None) != 2:
        raise InputError("give one of a conjecture, an expression to maximise, and one to minimise")
    has_functions = isinstance(define, Mapping) and any(map(callable, define.values()))
    is_python = callable(conjecture) or callable(where) or has_functions
    execution = Execution.of(1 if jobs is None and is_python else jobs, scheduler, progress)
    defined = definitions_in(define)
    driver = Driver(execution, Deadline.after(time_limit, cancel))
    if conjecture is None:
        hunter = Hunter(where, defined, options, driver)
        result = extreme(maximise or minimise or "", maximise is not None, hunter)
    else:
        conjectured = property_for(conjecture, where, defined)
        claim = ConjectureClaim(conjectured, options, define, may_plan=bool(plan))
        driver = replace(driver, folder=folder and folder / "findings")
        result = run.hunt(claim, driver, folder, time_limit)
    if folder and conjecture is not None:
        from pardom import publishing

        publishing.write_run(result, [folder / result.page, folder / "hunt.html"], cancel)
    from pardom import results

    return results.Result._of(result)


def replay(
    finding: Location, solver: SolverUnderTest | Record | None = None, *, define: Definitions = None
) -> Result:
    """Run the case of a saved finding again.

    A finding of the judge runs the command that is stored in it, so replay only those you trust.

    Parameters
    ----------
    finding : path
        Either of the finding's two files.
    solver : function, list of str, Conjecture, Algorithm or Reduction, optional
        What to run in place of the stored solver or claim.
    define : dict or path, optional
        The names that it needs, if not from the file that is stored in it.

    Returns
    -------
    Result
        Its verdict is "refuted" if the case still fails.

    Raises
    ------
    InputError
        If the file is no finding, or is about a Python function that is not given.

    Examples
    --------
    >>> found = pardom.hunt("m < n", jobs=1, out="results").findings[0]
    >>> pardom.replay(found.path).verdict
    'refuted'
    """
    from pardom import results
    from pardom.verify.claims import replay as replaying

    return results.Result._of(replaying.replay(Path(finding), solver, define))
