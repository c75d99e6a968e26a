"""The one rule for when the evidence is enough, and the verdict that follows from it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pardom.core.text import counted
from pardom.verify.engine.driver import Outcome
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Evidence, Result, Verdict, in_part
from pardom.verify.engine.tally import FEWEST_CASES, Tally

# The stage of every search. It heads for a counterexample, and so it is no sample of the cases.
SEARCH = "local search"
_WORST_FIRST: list[Verdict] = ["refuted", "undecided", "repaired", "holds"]


class Coverage(NamedTuple):
    """What a claim knows of its own cases, which a tally cannot tell."""

    # The stages that list every case of their kind, and were run to the end.
    exhausted: Collection[str] = ()
    # Whether those cover a finite domain that the user named.
    is_whole_domain: bool = False
    # What some case must show, each with the doubt that remains if none does.
    branches: Mapping[str, str] = {}
    # Whether a proof stands in for the cases, which then need not be many.
    is_proved: bool = False


def doubts_of(outcome: Outcome, coverage: Coverage) -> Iterator[str]:
    """Yield the reasons why a run without a fault would still not show that the claim holds."""
    tally = outcome.tally
    if tally.undecided:
        yield f"{tally.undecided:,} of the cases could not be decided: {tally.why_undecided}"
    if outcome.unconfirmed:
        yield f"the run ended before {outcome.unconfirmed} found could be confirmed"
    if outcome.cut_short:
        yield outcome.cut_short
    is_refuted = any(not finding.repair for finding in outcome.findings)
    if tally.undecided or outcome.cut_short or is_refuted or coverage.is_proved:
        return
    if doubt := _mostly_left_out(tally) or _too_few(tally, coverage):
        yield doubt
    else:
        yield from (doubt for name, doubt in coverage.branches.items() if not tally.seen[name])


def _mostly_left_out(tally: Tally) -> str | None:
    for stage, count in tally.left_out.items():
        if stage != SEARCH and count > tally.sizes.get(stage, Counter()).total():
            left_out = tally.left_out.total()
            said = f"{left_out:,} of {left_out + tally.cases:,} cases were left out"
            return f"{said}, and most of the {in_part(stage)}: {tally.why_left_out}"
    return None


def _too_few(tally: Tally, coverage: Coverage) -> str | None:
    if not tally.cases:
        return "no case met the hypothesis" if tally.skipped else "there was no case to run"
    if tally.sizes.keys() == {SEARCH}:
        return "no case was listed, and a search that finds nothing rules nothing out"
    if coverage.is_whole_domain and not tally.left_out:
        return None
    listed = sum(tally.sizes[stage].total() for stage in coverage.exhausted if stage in tally.sizes)
    different = max(listed, len(tally.different))
    if different < FEWEST_CASES:
        return (
            f"only {counted(different, 'different case')} met the hypothesis, and it takes "
            f"{FEWEST_CASES}, or all cases up to a size that you name"
        )
    return None


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=_WORST_FIRST.index, default="undecided")


def verdict_of(findings: Sequence[Finding], doubts: Sequence[str]) -> Verdict:
    """A fault in our own oracles refutes nothing, and leaves nothing proved either."""
    verdicts: list[Verdict] = ["undecided" if doubts else "holds"]
    for finding in findings:
        ours = finding.kind == "oracle"
        verdicts.append("undecided" if ours else "repaired" if finding.repair else "refuted")
    return worst(verdicts)


def result_of(outcome: Outcome, coverage: Coverage) -> Result:
    doubts = list(doubts_of(outcome, coverage))
    evidence = Evidence.of(outcome.tally, coverage.exhausted)
    verdict = verdict_of(outcome.findings, doubts)
    theorem = outcome.theorem if verdict == "holds" else None
    return Result(
        verdict,
        outcome.tally.cases,
        outcome.findings,
        evidence,
        doubts,
        proof=theorem.certificate if theorem else None,
        no_proof=outcome.no_proof if verdict == "holds" else None,
        theorem=theorem,
    )
