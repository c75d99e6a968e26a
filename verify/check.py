"""`pardom check`: claims through the driver, and a verdict for each."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

from pardom.core.errors import InputError, suggestion
from pardom.core.runtime import processes
from pardom.core.text import counted
from pardom.solvers.registry import SOLVERS
from pardom.verify.engine.claims import PROVED, Claim
from pardom.verify.engine.driver import Driver, Outcome, Verification
from pardom.verify.engine.results import (
    CheckResult,
    ClaimResult,
    Erratum,
    Evidence,
    doubts_of,
    verdict_of,
    worst,
)
from pardom.verify.engine.stages import BUDGETS, CaseBudget
from pardom.verify.engine.tally import Tally

_UNTRIED = "the run ended before the proofs"


def check(claims: Sequence[Claim], budget: str, seed: int, driver: Driver) -> CheckResult:
    if budget not in BUDGETS:
        raise InputError(f"there is no budget {budget!r}{suggestion(budget, BUDGETS)}")
    of_parts, of_steps = _outcomes(claims, BUDGETS[budget], seed, driver)

    results = []
    for claim in claims:
        named = shlex.quote(claim.file.rpartition(":")[0] if claim.file else claim.id)
        command = f"pardom check {named} --budget {budget} --seed {seed}"
        proofs = {proof.statement: of_steps[proof.statement] for proof in claim.proofs}
        results.append(_claim_result(claim, of_parts[claim.id], proofs, command))
    publication = next((claim.publication for claim in claims if claim.publication), None)
    asked = [name for name in SOLVERS if any(name in result.oracles for result in results)]
    every_outcome = [*chain(*of_parts.values()), *of_steps.values()]
    return CheckResult(
        verdict=worst(result.verdict for result in results),
        cases=sum(result.cases for result in results),
        findings=[finding for outcome in every_outcome for finding in outcome.findings],
        claims=results,
        budget=budget,
        seed=seed,
        certified=sum(result.certified for result in results),
        versions={name: SOLVERS[name].version for name in asked},
        title=publication.title if publication else "Reductions",
        errata=_errata(results, publication.errata) if publication else [],
        beyond_reach=publication.beyond_reach if publication else None,
    )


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


def _claim_result(
    claim: Claim, parts: list[Outcome], proofs: dict[str, Outcome], command: str
) -> ClaimResult:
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
    return ClaimResult(
        verdict=verdict_of(findings, doubts),
        cases=tally.cases,
        findings=findings,
        evidence=Evidence.of(tally, exhausted),
        doubts=doubts,
        command=command,
        id=claim.id,
        statement=claim.statement,
        branches=dict.fromkeys(claim.branches, 0) | dict(sorted(tally.seen.items())),
        oracles=dict(sorted(tally.oracles.items())),
        max_vertices=tally.max_vertices,
        certified=tally.certified,
        largest=dict(sorted(largest.items())),
        witnesses=tally.witnesses,
        curves=tally.curves,
        notes=list(claim.notes),
        cannot_show=claim.cannot_show,
        proved=[statement for statement, outcome in proofs.items() if outcome.tally.seen[PROVED]],
        constants=sorted(tally.constants.values()),
    )


def _errata(results: list[ClaimResult], places: Mapping[str, str]) -> list[Erratum]:
    """One for each repair that some claim needs, the most far-reaching first."""
    errata = []
    for repair, where in places.items():
        touched = [claim for claim in results if any(f.repair == repair for f in claim.findings)]
        if touched:
            findings = [f for claim in touched for f in claim.findings if f.repair == repair]
            alone = sum(all(f.repair == repair for f in claim.findings) for claim in touched)
            smallest = min(findings, key=lambda finding: finding.n)
            errata.append(Erratum(where, repair, [claim.id for claim in touched], smallest, alone))
    return sorted(errata, key=lambda erratum: -len(erratum.claims))
