"""`pardom certify`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common
from pardom.cli.signals import cancellation
from pardom.core.errors import InputError
from pardom.core.text import printable


def _require_one_task(
    has_certificate: bool, has_answer: bool, options: int, has_limit: bool
) -> None:
    if has_certificate and has_answer:
        raise InputError("give a certificate or --answer, and not both")
    if not (has_certificate or has_answer):
        raise InputError("give the instance's file first, and then a certificate or --answer")
    if has_answer and options != 1:
        raise InputError(
            "with --answer, give exactly one of --k, --alpha and --gamma, or a --problem"
        )
    if has_certificate and (options or has_limit):
        raise InputError("--k, --alpha, --gamma and --time-limit go with --answer")


def certify(
    context: typer.Context,
    file: common.FileOrGraph = None,
    certificate: Annotated[Path | None, typer.Argument(help="From solve --certificate.")] = None,
    shape: common.Shape = None,
    size: common.Size = None,
    format: common.Format = None,
    as_json: common.AsJson = False,
    answer: Annotated[
        str | None,
        typer.Option(
            metavar="SET", help="A file: a PACE solution, solve --json, or a list of names."
        ),
    ] = None,
    k: common.K = None,
    alpha: common.Alpha = None,
    gamma: common.Gamma = False,
    time_limit: common.TimeLimit = None,
    columns: common.Columns = None,
    group: common.Group = None,
    weight: common.Weight = None,
    fixed: common.Fixed = None,
    total: common.Total = False,
    distance: common.Distance = 1,
    directed: common.Directed = False,
    radius: common.Radius = None,
    sites: common.Sites = None,
    problem: common.ProblemName = None,
    name: common.Name = None,
    places: common.Places = None,
    sites_in: common.SitesIn = None,
    geographic: common.Geographic = False,
    graph: common.NamedGraph = None,
    as_is: common.AsIs = False,
    dates: common.Dates = None,
    drop_loops: common.DropLoops = False,
    define: common.Define = None,
) -> None:
    """Check a proof, or that a certificate proves its value, or that a set is optimal.

    \b
    Example:
      pardom certify proof.json
      pardom certify graph.gr proof.json
      pardom certify graph.gr --answer graph.sol --gamma
    """
    from pardom.cli.inputs import Input, as_instance_of, as_solvable
    from pardom.core import formats
    from pardom.core.model.cover import as_cover
    from pardom.core.runtime.deadlines import Deadline
    from pardom.problems.agreement import named_cover
    from pardom.problems.definitions import definitions_in
    from pardom.problems.parameters import parameters_from
    from pardom.problems.registry import domination_problem, problem_named
    from pardom.verify.certificates.checking import load, ruling_on

    if file and graph is None and certificate is None and answer is None:
        from pardom.verify.claims import proofs

        ruling = proofs.ruling_on(proofs.load(Path(file)))
        lines = "\n".join(map(printable, ruling.message.splitlines()))
        common.emit(json.dumps(ruling.to_json()) if as_json else lines)
        raise typer.Exit(common.STATUS.get(ruling.verdict, 0))
    if graph is not None and file and not certificate and answer is None:
        certificate, file = Path(file), None
    file = common.file_or_graph(file, graph)
    chosen, parameters = (
        problem_named(problem or domination_problem(k, alpha), definitions_in(define)),
        parameters_from(k, alpha),
    )
    options = len(parameters) + gamma
    if problem and answer is not None:
        chosen.checked_parameters(parameters)
        options = 1 + gamma
    _require_one_task(certificate is not None, answer is not None, options, time_limit is not None)
    if answer == file == "-":
        raise InputError("standard input can hold the instance or the answer, not both")
    record = certificate and load(certificate)
    given = Input.of(file, context.params)
    # Only the check of an answer hears a cancellation. A signal ends that of a certificate.
    deadline = Deadline.after(time_limit, None if record else cancellation(context))
    if chosen.is_domination:
        instance = as_cover(as_solvable(given.one(deadline)))
    else:
        instance = named_cover(chosen, as_instance_of(chosen, given.one()))
    if record:
        ruling = ruling_on(instance, record)
    else:
        from pardom.verify.certificates.answers import ruling_on_answer

        names = [instance.name_of(v) for v in range(instance.n)]
        reading, listed = formats.read_answer(str(answer), names)
        common.say(f"read {answer} as {reading} of {len(listed):,} vertices")
        ruling = ruling_on_answer(instance, names, listed, k, alpha, deadline)
    if as_json:
        common.emit_json(ruling.to_json())
    else:
        common.emit(printable(ruling.message))
        if (better := getattr(ruling, "better", None)) is not None:
            common.emit(" ".join(["better:", *map(common.word, better)]))
        given.describe()
    raise typer.Exit(common.STATUS.get(ruling.verdict, 0))
