"""`pardom check`."""

from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common, progress
from pardom.cli.signals import cancellation
from pardom.core.errors import InputError, suggestion
from pardom.core.text import printable

_FORMATS = ("terminal", "json", "markdown", "latex")


def check(
    context: typer.Context,
    claims: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CLAIM|FILE.py]...", help="By default, the paper's 27."),
    ] = None,
    budget: Annotated[
        str, typer.Option(metavar="quick|standard|deep", help="How many cases.")
    ] = "standard",
    list_claims: Annotated[bool, typer.Option("--list", help="List the claims.")] = False,
    format: Annotated[
        str, typer.Option(metavar="|".join(_FORMATS), help="What to print.")
    ] = "terminal",
    as_json: common.AsJson = False,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    out: common.Out = common.DEFAULT_OUT,
    scheduler: common.Scheduler = None,
    time_limit: common.TimeLimit = None,
    timeout: Annotated[
        float, typer.Option(metavar="S", help="Seconds for one call of a function of yours.")
    ] = 10,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    define: common.Define = None,
) -> None:
    """Check a paper's bounds, formulas, algorithms and reductions.

    \b
    Example:
      pardom check theorem-5 lemma-3 --budget quick
      pardom check my_paper.py --format latex > report.tex
    """
    from pardom import publishing, verifying
    from pardom.reports import latex, markdown, terminal
    from pardom.verify.claims.catalogue import claims_for

    if format not in _FORMATS:
        raise InputError(f"check cannot print {format!r}{suggestion(format, _FORMATS)}")
    as_json = as_json or format == "json"
    if list_claims:
        listed = {
            claim.id: claim.in_plain_words for claim in claims_for(claims or None, define=define)[0]
        }
        if as_json:
            common.emit_json({"claims": [{"id": x, "statement": listed[x]} for x in listed]})
        else:
            common.emit("\n".join(printable(f"{x:<14} {listed[x]}") for x in listed))
        return
    with progress.of_cases(time_limit) as update:
        result = verifying.check(
            claims or None,
            budget=budget,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=update,
            cancel=cancellation(context),
            time_limit=time_limit,
            timeout=timeout,
            junit=junit,
            define=define,
        )
    if writer := {"markdown": markdown, "latex": latex}.get(format):
        text = writer.text(publishing.report_of(result, cancellation(context))).rstrip()
    else:
        text = terminal.text(result, in_brief=not claims)
    common.finish(result, as_json, out / "check.html", text, wraps=not writer)
