"""Reports as plain text."""

import math
import textwrap
from collections.abc import Iterator

from pardom.core.text import counted, line_width, printable
from pardom.reports import wording
from pardom.verify.engine.cases import Case
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import (
    CheckResult,
    Extreme,
    Hunted,
    Judged,
    Proving,
    Result,
)
from pardom.verify.hunt.parametric import spelled_out

_MOST_FINDINGS, _IN_A_SUMMARY = 10, 3


def _wrapped(text: str, indent: str = "  ") -> str:
    return textwrap.fill(
        printable(text),
        line_width(),
        initial_indent=indent,
        subsequent_indent="    "[: len(indent) + 2],
        break_on_hyphens=False,
    )


def _finding(finding: Finding) -> Iterator[str]:
    yield _wrapped(f"{finding.kind}: {finding.message}")
    for name, text in wording.finding_rows(finding):
        for number, line in enumerate(text.splitlines()[-8:]):
            yield f"    {'' if number else name:<12}{printable(line)}"


def _claim(claim: Result) -> Iterator[str]:
    yield f"{printable(claim.id)}: {claim.standing}"
    yield _wrapped(claim.statement)
    yield from (_wrapped(f"proved: {statement}", "  - ") for statement in claim.proved)
    if claim.theorem:
        yield _wrapped(f"proved for {claim.theorem.scope}", "  - ")
    elif claim.presentation.tried:
        yield _wrapped(f"tried: {claim.presentation.tried}", "  - ")
    if not claim.presentation.tried:
        yield from (_wrapped(wording.evidence_line(each), "  - ") for each in claim.evidence)
    yield from (_wrapped(fact, "  - ") for fact in wording.facts(claim))
    yield from (_wrapped(line, "    ") for line in wording.proof_lines(claim))
    for name, case in claim.witnesses.items() if claim.presentation.witnesses else ():
        yield _wrapped(f"{name}: {wording.case_line(Case(case.subject))}", "  - ")
    yield from (_wrapped(f"refuted: {each['message']}") for each in claim.ruled_out)
    yield from (_wrapped(f"note: {note}") for note in claim.notes)
    yield from (_wrapped(f"undecided: {doubt}") for doubt in claim.doubts)
    for finding in wording.distinct_findings(claim):
        yield from _finding(finding)
    if failing := wording.failing_values(claim):
        yield _wrapped(f"fails at: {'; '.join(spelled_out(case.params) for case in failing)}")
    yield ""


def _check(result: CheckResult) -> Iterator[str]:
    for claim in result.claims:
        yield from _claim(claim)
    width = max(15, *(len(claim.id) + 2 for claim in result.claims))
    yield f"{'claim':<{width}}{'verdict':<11}{'cases':>7}{'vertices':>10}"
    for claim in result.claims:
        name = printable(claim.id)
        yield f"{name:<{width}}{claim.standing:<11}{claim.cases:>7,}{claim.max_vertices:>10,}"
    yield ""
    if result.versions:
        yield _wrapped(f"Oracles: {wording.versions(result)}", "")
    yield wording.check_headline(result)
    yield _wrapped(wording.weight(result), "")


def _in_brief(result: CheckResult) -> Iterator[str]:
    """About a screen, unless a claim is refuted or undecided."""
    for number, erratum in enumerate(result.errata, 1):
        yield _wrapped(f"Erratum {number}. {erratum.where}", "")
        case = erratum.smallest.case
        yield _wrapped(f"smallest: {wording.case_line(case)}: {erratum.smallest.message}")
        yield _wrapped(f"repair: {erratum.repair}")
        yield _wrapped(f"touches: {wording.touched(erratum)}")
    yield ""
    cells = [f"{claim.id:<14}{claim.standing:<10}{claim.cases:>6,}" for claim in result.claims]
    rows = math.ceil(len(cells) / max(1, (line_width() + 4) // (len(cells[0]) + 4)))
    yield from ("    ".join(cells[row::rows]) for row in range(rows))
    yield ""
    yield from (_wrapped(f"{title}: {text}", "") for title, text in wording.standing(result))
    for claim in result.claims:
        if not claim:
            yield from _claim(claim)
    yield wording.check_headline(result)
    yield _wrapped(wording.weight(result), "")


def _run(result: Result) -> Iterator[str]:
    if isinstance(result.summary, Extreme):
        yield f"best: {result.best}"
        yield _wrapped(f"on {wording.case_line(result.tight_example)}")
        yield from [f"    graph6      {result.graph6}"] if result.graph6 else []
        if result:
            how = "none is better among" if result.proof else "none was better in"
            yield _wrapped(f"{how} {result.covered}")
    elif isinstance(result.summary, Hunted):
        first, headline = f"{result.standing}: {result.conjecture}", wording.hunt_headline(result)
        if result.theorem:
            yield printable(f"{headline}: {result.conjecture}")
        elif isinstance(result.summary, Proving) and not result.findings:
            yield printable(first)
        elif result.is_plain and not result.findings:
            yield printable(f"{first}: {headline}")
        else:
            yield from (printable(first), _wrapped(headline))
        yield from map(_wrapped, wording.proof_lines(result))
        has_listed_cases = not (result.is_smallest or isinstance(result.summary, Proving))
        if result.tight if result.theorem else has_listed_cases:
            yield _wrapped(wording.tightness(result))
    elif isinstance(result.summary, Judged):
        yield f"{result.verdict}: {printable(wording.judge_headline(result))}"
        yield from (f"  {e.about}: {wording.extent(e)}" for e in result.evidence)
    else:
        yield f"{result.verdict}: {_headline(result)}"
    yield from (_wrapped(f"not settled: {doubt}") for doubt in result.doubts)
    for finding in result.findings[:_MOST_FINDINGS]:
        yield from _finding(finding)
    if (more := len(result.findings) - _MOST_FINDINGS) > 0:
        yield f"  … and {counted(more, 'more finding')}"


def text(result: CheckResult | Result, in_brief: bool = False) -> str:
    if not isinstance(result, CheckResult):
        return "\n".join(_run(result))
    return "\n".join((_in_brief if in_brief else _check)(result))


def summary(result: CheckResult | Result) -> str:
    """A few lines, for `print` and for a notebook."""
    if isinstance(result, CheckResult):
        lines = [f"{result.verdict}: {wording.check_headline(result)}", wording.weight(result)]
        findings = [each for claim in result.claims if not claim for each in claim.findings[:1]]
    else:
        lines, findings = [f"{result.verdict}: {_headline(result)}"], result.findings
        if result.theorem:
            lines = [f"{wording.hunt_headline(result)}: {result.conjecture}"]
        if isinstance(result.summary, Extreme):
            lines.insert(0, f"best: {result.best}, on {wording.case_line(result.tight_example)}")
        lines += [f"not settled: {doubt}" for doubt in result.doubts]
    for finding in findings[:_IN_A_SUMMARY]:
        title = finding.source.get("claim", finding.kind)
        lines.append(f"{title}: {finding.message}")
        rows = wording.finding_rows(finding)
        lines += [f"{name}: {said}" for name, said in rows if name in ("case", "shrunk from")]
    return "\n".join(_wrapped(line, "  " * bool(i)) for i, line in enumerate(filter(None, lines)))


def _headline(result: Result) -> str:
    if isinstance(result.summary, Hunted):
        return f"{result.conjecture}: {wording.hunt_headline(result)}"
    if isinstance(result.summary, Judged):
        return wording.judge_headline(result)
    return f"the saved case {'still fails' if result.findings else 'shows no fault now'}"
