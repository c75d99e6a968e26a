"""`pardom check`."""

from typing import Annotated

import typer

from pardom.cli import common, progress
from pardom.cli.signals import cancellation
from pardom.core.errors import InputError, suggestion

_FORMATS = ("terminal", "json", "markdown")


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
) -> None:
    """Check the paper's claims, or your own reductions, against independent oracles.

    \b
    Example:
      pardom check theorem-5 lemma-3 --budget quick
      pardom check my_reductions.py
    """
    from pardom import verifying
    from pardom.reports import markdown, terminal
    from pardom.verify.catalogue import claims_for

    if format not in _FORMATS:
        raise InputError(f"check cannot print {format!r}{suggestion(format, _FORMATS)}")
    as_json = as_json or format == "json"
    if list_claims:
        listed = claims_for(claims or ())
        if as_json:
            common.emit_json({"claims": [{"id": c.id, "statement": c.statement} for c in listed]})
        else:
            common.emit("\n".join(f"{claim.id:<14} {claim.statement}" for claim in listed))
        return
    with progress.shown() as update:
        result = verifying.check(
            claims or (),
            budget=budget,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=update,
            cancel=cancellation(context),
            time_limit=time_limit,
            timeout=timeout,
        )
    text = markdown.text(result).rstrip() if format == "markdown" else ""
    text = text or terminal.text(result, in_brief=not claims)
    common.finish(result, as_json, out / "check.html", text)
