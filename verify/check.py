"""`pardom check`: claims through the driver, and a verdict for each."""

import shlex
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

from pardom.core.errors import InputError, suggestion
from pardom.core.runtime import processes
from pardom.core.text import counted
from pardom.solvers.registry import SOLVERS
from pardom.verify.engine.claims import ONLY_TESTED, PROVED, Claim, Publication
from pardom.verify.engine.driver import Driver, Outcome, Verification
from pardom.verify.engine.results import (
    CheckResult,
    ClaimResult,
    Erratum,
    Evidence,
    Result,
    doubts_of,
    verdict_of,
    worst,
)
from pardom.verify.engine.stages import BUDGETS, CaseBudget
from pardom.verify.engine.tally import Tally
from pardom.verify.user_claims.claim import UserClaim

_UNTRIED = "the run ended before the proofs"


def check(
    claims: Sequence[Claim | UserClaim], budget: str, seed: int, driver: Driver, paper: Publication
) -> CheckResult:
    """A user's claim whose own functions fail is undecided, unless no claim can be run at all."""
    if budget not in BUDGETS:
        raise InputError(f"there is no budget {budget!r}{suggestion(budget, BUDGETS)}")
    ours = [claim for claim in claims if isinstance(claim, Claim) and claim.publication]
    by_id, errors = _results_of(ours, budget, seed, driver), []
    for claim in claims:
        try:
            if isinstance(claim, UserClaim):
                by_id[claim.id] = claim.checked(budget, seed, driver)
            elif claim.id not in by_id:
                by_id |= _results_of([claim], budget, seed, driver)
        except InputError as error:
            errors.append(f"{claim.id}: {error}")
            by_id[claim.id] = _not_run(claim, str(error))
    if len(errors) == len(claims):
        raise InputError(errors[0])
    results = [replace(by_id[x.id], command=_command(x, budget, seed)) for x in claims]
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
        errata=_errata(results, ours[0].publication if ours else None),
        beyond_reach=paper.beyond_reach,
        subtitle=paper.subtitle,
        notation=list(dict.fromkeys(map(tuple, notation))),
    )


def _command(claim: Claim | UserClaim, budget: str, seed: int) -> str:
    named = shlex.quote(claim.file.rpartition(".py:")[0] + ".py" if claim.file else claim.id)
    return f"pardom check {named} --budget {budget} --seed {seed}"


def _not_run(claim: Claim | UserClaim, why: str) -> ClaimResult:
    result = Result("undecided", 0, [], [], [f"it could not be checked: {why}"], "")
    return ClaimResult.of(result, claim.id, claim.in_plain_words, claim.presentation)


def _results_of(
    claims: Sequence[Claim], budget: str, seed: int, driver: Driver
) -> dict[str, ClaimResult]:
    if not claims:
        return {}
    of_parts, of_steps = _outcomes(claims, BUDGETS[budget], seed, driver)
    results = {}
    for claim in claims:
        proofs = {proof.statement: of_steps[proof.statement] for proof in claim.proofs}
        results[claim.id] = _claim_result(claim, of_parts[claim.id], proofs)
    return results


def _outcomes(
    claims: Sequence[Claim], budget: CaseBudget, seed: int, driver: Driver
) -> tuple[dict[str, list[Outcome]], dict[str, Outcome]]:
    """Of each claim's parts, and of each step. One that several claims rest on is proved once."""
    steps: dict[str, Verification] = {}
    for claim in claims:
        for proof in claim.proofs:
            steps.setdefault(proof.statement, claim.verification_of(proof))
    with processes.scratch_folder() as lock_folder:
        parts = {claim.id: claim.verifications(budget, seed, lock_folder) for claim in claims}
        users = [x.property for claim in claims if not claim.publication for x in parts[claim.id]]
        if users:
            driver = replace(driver, execution=driver.execution.suited_to(users, driver.deadline))
        outcomes = iter(driver.run([*chain(*parts.values()), *steps.values()]))
    of_parts = {id_: list(islice(outcomes, len(own))) for id_, own in parts.items()}
    return of_parts, dict(zip(steps, outcomes, strict=True))


def _doubts(
    claim: Claim, tally: Tally, cut_short: str | None, proofs: Iterable[Outcome]
) -> list[str]:
    untaken = [f"no case had: {name}" for name in claim.branches if name not in tally.seen]
    doubts = [cut_short] if cut_short else doubts_of(tally) + untaken
    if not doubts and tally.cases < claim.fewest_cases:
        doubts.append(f"only {counted(tally.cases, 'different case')} met the hypothesis")
    for outcome in proofs:
        doubt = _UNTRIED if outcome.cut_short else outcome.tally.why_undecided
        if doubt and doubt not in doubts:
            doubts.append(doubt)
    return doubts


def _claim_result(claim: Claim, parts: list[Outcome], proofs: dict[str, Outcome]) -> ClaimResult:
    tally = Tally()
    for outcome in parts:
        tally.add(outcome.tally)
    findings = [finding for outcome in parts for finding in outcome.findings]
    findings += [finding for outcome in proofs.values() for finding in outcome.findings][:1]
    cut_short = next((outcome.cut_short for outcome in parts if outcome.cut_short), None)
    doubts = _doubts(claim, tally, cut_short, proofs.values())
    exhausted = [
        stage.about
        for part, outcome in zip(claim.parts.values(), parts, strict=True)
        for stage in part.stages
        if stage.exhaustive and outcome.stopped_in is None
    ]
    largest = {name: value for name, (value, _) in tally.largest.items()}
    largest |= {label: Fraction(constant.needed) for label, constant in tally.constants.items()}
    proved = [statement for statement, outcome in proofs.items() if outcome.tally.seen[PROVED]]
    return ClaimResult(
        verdict=verdict_of(findings, doubts),
        cases=tally.cases,
        findings=findings,
        evidence=Evidence.of(tally, exhausted),
        doubts=doubts,
        command="",
        id=claim.id,
        statement=claim.in_plain_words,
        branches=dict.fromkeys(claim.branches, 0) | dict(sorted(tally.seen.items())),
        oracles=dict(sorted(tally.oracles.items())),
        max_vertices=tally.max_vertices,
        certified=tally.certified,
        largest=dict(sorted(largest.items())),
        witnesses=tally.witnesses,
        curves=tally.curves,
        notes=["".join(claim.prose(note)) for note in claim.notes],
        cannot_show="" if proved and claim.cannot_show == ONLY_TESTED else claim.cannot_show,
        proved=proved,
        constants=sorted(tally.constants.values()),
        presentation=claim.presentation,
    )


def _errata(results: list[ClaimResult], paper: Publication | None) -> list[Erratum]:
    """One for each repair that some claim needs, the most far-reaching first."""
    errata = []
    for repair, (where, account) in paper.errata.items() if paper else ():
        touched = [claim for claim in results if any(f.repair == repair for f in claim.findings)]
        if touched:
            findings = [f for claim in touched for f in claim.findings if f.repair == repair]
            alone = sum(all(f.repair == repair for f in claim.findings) for claim in touched)
            smallest = min(findings, key=lambda finding: finding.n)
            ids = [claim.id for claim in touched]
            errata.append(Erratum(where, repair, ids, smallest, alone, account(smallest)))
    return sorted(errata, key=lambda erratum: -len(erratum.claims))
