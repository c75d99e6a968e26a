"""`pardom hunt` and `prove`: one conjecture, with a journal, and what exactly its cases covered."""

import shlex
from contextlib import ExitStack, closing
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from pardom.core.model.serialisation import Json, digest
from pardom.core.runtime.user_files import HELPERS, noting, variables_of
from pardom.verify.engine.claims import verify
from pardom.verify.engine.driver import Driver, Outcome
from pardom.verify.engine.journal import Journal
from pardom.verify.engine.results import Hunted, Proving, Result
from pardom.verify.hunt.claim import ConjectureClaim
from pardom.verify.hunt.conjecture import ROUGH, SLACK, TIGHT
from pardom.verify.language.tree import ORDERS, Statement


def hunt(
    claim: ConjectureClaim, driver: Driver, out: Path | None, time_limit: float | None
) -> Result:
    """`--all` counts among the smallest graphs. With no reach named, the plan then goes on."""
    command = _command(claim, time_limit)
    if claim.is_plain and claim.options.all:
        result = _hunted(replace(claim, may_plan=False), driver, out, command)
        if result.findings:
            return result
        claim = replace(claim, options=replace(claim.options, all=False))
    return _hunted(claim, driver, out, command)


def prove(claim: ConjectureClaim, driver: Driver) -> Result:
    """A proof is quick to repeat, so it has no journal."""
    result, test = _hunted(claim, driver, None, _command(claim, None)), claim.source["conjecture"]
    graph = claim.source.get("graph")
    summary = Proving(**vars(result.summary), statement=test, graph=graph, certificate=result.proof)
    return replace(result, verdict=result.standing, summary=summary)


def _can_be_typed(claim: ConjectureClaim) -> bool:
    return bool(claim.source["typed"]) and claim.options.graphs is None


def _hunted(claim: ConjectureClaim, driver: Driver, out: Path | None, command: str) -> Result:
    with ExitStack() as stack:
        journal = None
        if out and _can_be_typed(claim):
            journal = stack.enter_context(closing(Journal(out, _journal_subject(claim))))
        ((result, outcome, _),) = verify(
            [claim], replace(driver, journal=journal), claim.options.seed
        )
        if journal and (outcome.cut_short or outcome.unconfirmed):
            *others, last = result.doubts
            result = replace(result, doubts=[*others, f"{last}; the same command resumes"])
        elif journal:
            journal.finish()
    conjecture, where = claim.source["conjecture"], claim.source["where"]
    summary = Hunted(
        conjecture=conjecture,
        where=where,
        counterexamples=_count_counterexamples(outcome, claim.options.all),
        covered=claim.covered(result),
        tight=outcome.tally.seen[TIGHT],
        tight_example=outcome.tally.witnesses.get(TIGHT),
        journal=journal.path if journal else None,
        is_plain=claim.is_plain,
        page=f"hunt-{digest([conjecture, where, command])[:8]}.html",
        is_smallest=bool(claim.attempt and claim.attempt.is_smallest),
        least_slack=_least_slack(claim, outcome) if result and not result.proof else None,
    )
    return replace(result, command=command, summary=summary)


def _least_slack(claim: ConjectureClaim, outcome: Outcome) -> Fraction | None:
    test, tally = claim.conjecture.test, outcome.tally
    if not (isinstance(test, Statement) and test.tree.op in ORDERS):
        return None
    if tally.seen[TIGHT]:
        return Fraction(0)
    return -tally.largest[SLACK][0] if SLACK in tally.largest and not tally.seen[ROUGH] else None


def _journal_subject(claim: ConjectureClaim) -> Json:
    about = claim.source | claim.options.as_typed()
    if claim.is_plain:
        about["plan"] = True
    if "file" in about:
        with noting({}):
            files = [about["file"], *variables_of(about["file"])[HELPERS]]
        about["definitions"] = digest("".join(Path(each).read_bytes().hex() for each in files))
    return about


def _command(claim: ConjectureClaim, time_limit: float | None) -> str:
    if not _can_be_typed(claim):
        return ""
    source = claim.source
    words = ["pardom", "prove" if claim.must_be_proved else "hunt", source["conjecture"]]
    if "graph" in source:
        words += ["--graph", source["graph"]]
    if source["where"] is not None:
        words += ["--where", source["where"]]
    if "file" in source:
        words += ["--define", source["file"]]
    if claim.is_plain and time_limit:
        words += ["--time-limit", f"{time_limit:g}"]
    return f"{shlex.join(words)} {claim.options.flags()}".strip()


def _count_counterexamples(outcome: Outcome, counts_all: bool) -> int:
    """A find that the oracle did not confirm is no counterexample."""
    disputed = sum(finding.kind == "oracle" for finding in outcome.findings)
    if disputed == len(outcome.findings):
        return 0
    return (outcome.tally.faults.total() if counts_all else len(outcome.findings)) - disputed
