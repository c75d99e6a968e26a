"""`pardom judge`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pardom.cli import common, progress
from pardom.cli.help import Command
from pardom.cli.signals import cancellation


class ManyFiles(Command):
    """Lets --from take all the words up to the next option, as a shell's * gives them."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        end, spread, option = args.index("--") if "--" in args else 0, list[str](), ""
        for word in args[:end]:
            option = word if word.startswith("-") else option
            is_another = option == "--from" and "--from" not in (word, *spread[-1:])
            spread += ["--from", word] if is_another else [word]
        return super().parse_args(ctx, spread + args[end:])


def judge(
    context: typer.Context,
    command: Annotated[
        list[str],
        typer.Argument(
            metavar="-- COMMAND...",
            help="The solver. {file}, {output}, {k}, {alpha} and {target} in it are replaced.",
        ),
    ],
    problem: Annotated[
        str, typer.Option(metavar="NAME", help="One of those that `pardom problems` lists.")
    ] = "gamma",
    family: Annotated[
        str, typer.Option(metavar="NAME", help="Where the cases come from.")
    ] = "graphs",
    cases: Annotated[
        int | None, typer.Option(metavar="N", help="Run N cases, besides the corpus.")
    ] = None,
    ratio: Annotated[
        str,
        typer.Option(
            metavar="R", help="Allow R times the optimum: a number, an expression, or none."
        ),
    ] = "1",
    timeout: Annotated[float, typer.Option(metavar="S", help="Seconds for each case.")] = 10,
    max_n: Annotated[
        int | None, typer.Option(metavar="N", help="No case has more vertices.")
    ] = None,
    format: Annotated[
        str, typer.Option(metavar="pace|csv", help="Send the graph, or the shapes.")
    ] = "pace",
    corpus: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save findings here, and run them first.")
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="F", help="Write JUnit XML.")] = None,
    as_json: common.AsJson = False,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    out: common.Out = common.DEFAULT_OUT,
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="Send only such graphs, as in hunt.")
    ] = None,
    source: Annotated[
        list[Path] | None,
        typer.Option("--from", metavar="FILE...", help="Run these files or folders of instances."),
    ] = None,
    stop_after: Annotated[
        float | None, typer.Option(metavar="S", help="Send SIGTERM then, and read the answer.")
    ] = None,
    time_limit: common.TimeLimit = None,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Go on after a timeout, or any other fault.")
    ] = False,
    min_n: Annotated[
        int | None, typer.Option(metavar="N", help="No case has fewer vertices; it may be 0.")
    ] = None,
    answer: Annotated[
        str, typer.Option(metavar="solution|value", help="What the solver prints.")
    ] = "solution",
    define: common.Define = None,
) -> None:
    """Test a solver, and shrink any case that it gets wrong.

    The solver reads a PACE graph on standard input, and prints its set's size and then one
    vertex a line. For a labelling it prints the total cost, and then `vertex label` for each
    label that is not 0.

    \b
    Example:
      pardom judge --problem k-set --max-n 40 -- ./solver {k}
    """
    from pardom import verifying
    from pardom.reports import wording

    with progress.of_cases(time_limit) as update:
        result = verifying.judge(
            command,
            problem,
            family=family,
            cases=cases,
            ratio=ratio,
            timeout=timeout,
            max_n=max_n,
            format=format,
            corpus=corpus,
            junit=junit,
            seed=seed,
            jobs=jobs,
            out=out,
            progress=update,
            cancel=cancellation(context),
            where=where,
            source=source or (),
            stop_after=stop_after,
            time_limit=time_limit,
            keep_going=keep_going,
            min_n=min_n,
            answer=answer,
            define=define,
        )
    if advice := wording.judge_advice(result, suggests_full_run=cases is not None and not as_json):
        common.say(advice)
    common.finish(result, as_json, out / "judge.html")
