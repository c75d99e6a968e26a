"""`pardom replay`: run a saved finding's case again."""

from dataclasses import replace
from pathlib import Path

from pardom.core.errors import InputError
from pardom.verify.cases import Property
from pardom.verify.findings import Finding
from pardom.verify.judge.running import Solver, Trial
from pardom.verify.results import Evidence, Result, doubts_of, verdict_of
from pardom.verify.tally import Tally


def _property_of(finding: Finding, solver: Solver | None) -> Property:
    from pardom.verify.claims import running as claims
    from pardom.verify.hunt import running as hunts

    source = finding.source
    if solver and source["by"] != "judge":
        raise InputError("only a finding of the judge can be replayed with a solver")
    try:
        if source["by"] == "judge":
            return Trial.from_source(source, solver).marking
        return claims.property_of(source) if source["by"] == "check" else hunts.property_of(source)
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{finding.path} is a damaged finding: {error}") from None


def replay(path: Path, solver: Solver | None) -> Result:
    """The verdict is about this one case, as things stand now."""
    saved, tally = Finding.load(path), Tally()
    tally.run(_property_of(saved, solver), saved.case, "the saved case")
    now = [Finding.of(failure, failure, False, saved.source) for failure in tally.failures]
    same = [found for found in now if (found.kind, found.repair) == (saved.kind, saved.repair)]
    shown = same + [found for found in now if found not in same and not found.repair]
    findings = [
        replace(f, path=path, details=saved.details | f.details if f in same else f.details)
        for f in shown
    ]
    doubts = doubts_of(tally)
    evidence = Evidence.of(tally, [])
    return Result(
        verdict_of(findings, doubts), tally.cases, findings, evidence, doubts, saved.replay or ""
    )
