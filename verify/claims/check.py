"""`pardom check`: many claims, each with its share of the time, and a verdict for each."""

import math
import shlex
from collections.abc import Sequence
from dataclasses import replace

from pardom.core.errors import InputError, Undecided, suggestion
from pardom.core.runtime.deadlines import clock
from pardom.solvers.registry import SOLVERS
from pardom.verify.engine.claims import Claim, Publication, Verified, verify
from pardom.verify.engine.driver import Driver, Outcome
from pardom.verify.engine.results import Checked, CheckResult, Erratum, Result
from pardom.verify.engine.staged import ONLY_TESTED, StagedClaim
from pardom.verify.engine.stages import BUDGETS
from pardom.verify.engine.tally import Tally
from pardom.verify.engine.verdicts import worst

_LEAST_SHARE_SECONDS = 4


def check(
    claims: Sequence[Claim], budget: str, seed: int, driver: Driver, paper: Publication
) -> CheckResult:
    """A claim that cannot be run is undecided, unless no claim can be run at all."""
    if budget not in BUDGETS:
        raise InputError(f"there is no budget {budget!r}{suggestion(budget, BUDGETS)}")
    done = _run_each(claims, driver, seed, budget)
    if all(isinstance(each, InputError) for each in done.values()):
        raise InputError(f"{claims[0].id}: {done[claims[0].id]}")
    results = [_summarised(claim, done[claim.id], budget, seed) for claim in claims]
    asked = [name for name in SOLVERS if any(name in result.oracles for result in results)]
    findings = {finding.name: finding for result in results for finding in result.findings}
    notation = [*paper.notation, *(x for result in results for x in result.presentation.notation)]
    return CheckResult(
        verdict=worst(result.verdict for result in results),
        cases=sum(result.cases for result in results),
        findings=list(findings.values()),
        claims=results,
        budget=budget,
        seed=seed,
        certified=sum(result.certified for result in results),
        versions={name: SOLVERS[name].version for name in asked},
        title=paper.title,
        errata=_errata(results, paper),
        beyond_reach=paper.beyond_reach,
        subtitle=paper.subtitle,
        notation=list(dict.fromkeys(map(tuple, notation))),
    )


def _run_each(
    claims: Sequence[Claim], driver: Driver, seed: int, budget: str
) -> dict[str, Verified | Exception]:
    """The paper's claims share a queue, and each other runs alone, so that it can fail alone.

    Each gets an equal share of the time that is left, but enough to start. If that cuts one short,
    and much more is left at the end than it had, it runs again.
    """
    ours = [claim for claim in claims if claim.publication]
    groups = [[claim] for claim in claims if not claim.publication] + ([ours] if ours else [])
    groups.sort(key=lambda group: group[0].ignores_the_budget)
    done: dict[str, Verified | Exception] = {}
    waiting = [(group, -1.0) for group in groups]
    while waiting:
        group, seconds_before = waiting.pop(0)
        later = sum(len(other) for other, _ in waiting)
        share = (driver.deadline.remaining or math.inf) * len(group) / (len(group) + later)
        deadline, began = driver.deadline.within(max(share, _LEAST_SHARE_SECONDS)), clock.now()
        if seconds_before >= 0 and (deadline.remaining or 0) <= 2 * seconds_before:
            continue
        try:
            verified = verify(group, replace(driver, deadline=deadline), seed, budget)
        except Exception as error:
            if group is ours:
                raise
            done[group[0].id] = error
            continue
        done |= {claim.id: each for claim, each in zip(group, verified, strict=True)}
        is_unsettled = all(each.result.verdict != "refuted" for each in verified)
        if is_unsettled and deadline.passed and any(x.outcome.cut_short for x in verified):
            waiting.append((group, clock.now() - began))
    return done


def _summarised(claim: Claim, done: Verified | Exception, budget: str, seed: int) -> Result:
    if isinstance(done, Exception):
        is_expected = isinstance(done, InputError | Undecided)
        why = str(done) if is_expected else f"pardom itself failed with {done!r:.300}"
        doubt = f"it could not be checked: {why}"
        done = Verified(Result("undecided", 0, [], [], [doubt]), Outcome(), [])
    result, presentation = done.result, claim.presentation(done.result)
    # Only a staged claim counts branches, oracles and constants.
    tally, branches, cannot_show = Tally(), dict[str, int](), ""
    if isinstance(claim, StagedClaim):
        tally, branches = done.outcome.tally, dict.fromkeys(claim.branches, 0)
        is_shown = result.proof or (done.proved and claim.cannot_show == ONLY_TESTED)
        cannot_show = "" if is_shown else claim.cannot_show
    summary = Checked(
        id=claim.id,
        statement=claim.in_plain_words,
        branches=branches | dict(sorted(tally.seen.items())),
        oracles=dict(sorted(tally.oracles.items())),
        max_vertices=tally.max_vertices or max((x.max_n for x in result.evidence), default=0),
        certified=tally.certified,
        largest={name: value for name, (value, _) in sorted(tally.largest.items())},
        witnesses=tally.witnesses | claim.witnesses,
        ruled_out=claim.ruled_out,
        curves=tally.curves,
        notes=["".join(note) for note in presentation.notes],
        cannot_show=cannot_show,
        proved=done.proved,
        constants=sorted(tally.constants.values()),
        presentation=presentation,
    )
    named = shlex.quote(claim.file.rpartition(".py:")[0] + ".py" if claim.file else claim.id)
    command = f"pardom check {named} --budget {budget} --seed {seed}"
    return replace(result, command=command, summary=summary)


def _errata(results: list[Result], paper: Publication) -> list[Erratum]:
    """One for each repair that some claim needs, the most far-reaching first."""
    errata = []
    for repair, (where, account) in paper.errata.items():
        touched = [claim for claim in results if any(f.repair == repair for f in claim.findings)]
        if touched:
            findings = [f for claim in touched for f in claim.findings if f.repair == repair]
            alone = sum(all(f.repair == repair for f in claim.findings) for claim in touched)
            smallest = min(findings, key=lambda finding: finding.n)
            ids = [claim.id for claim in touched]
            errata.append(Erratum(where, repair, ids, smallest, alone, account(smallest)))
    return sorted(errata, key=lambda erratum: -len(erratum.claims))
