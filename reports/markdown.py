"""A check as Markdown. `paper.md`, beside this file, is today's check of the paper."""

import re
from collections.abc import Iterator

from pardom.core.text import printable
from pardom.reports import wording
from pardom.verify.engine.results import CheckResult, ClaimResult


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_<\[\]|&~$])", r"\\\1", printable(text))


def _as_code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{printable(text)}{fence}"


def _claim(claim: ClaimResult) -> Iterator[str]:
    yield f"## {_escaped(claim.id)}: {claim.verdict}\n\n> {_escaped(claim.statement)}\n"
    lines = [f"proved: {statement}" for statement in claim.proved]
    lines += [*map(wording.evidence_line, claim.evidence), *wording.facts(claim)]
    lines += [f"note: {note}" for note in claim.notes]
    lines += [f"undecided: {doubt}" for doubt in claim.doubts]
    yield from (f"- {_escaped(line)}" for line in [*lines, f"not shown: {claim.cannot_show}"])
    for finding in claim.findings:
        yield f"- **{finding.kind}**: {_escaped(finding.message)}"
        rows = (row for row in wording.finding_rows(finding) if row[0] != "replay")
        yield from (f"  - {name}: {_escaped(text)}" for name, text in rows)
    yield f"\n{_as_code(claim.command)}\n"


def _lines(result: CheckResult) -> Iterator[str]:
    yield f"# {result.title}, checked\n"
    options = f"--budget {result.budget} --seed {result.seed} --format markdown"
    yield f"Written by `pardom check {options}`.\n"
    yield f"{wording.check_headline(result)} {_escaped(wording.weight(result))}\n"
    for number, erratum in enumerate(result.errata, 1):
        smallest = erratum.smallest
        yield f"### Erratum {number}\n\n{_escaped(erratum.where)}\n"
        example = f"{wording.case_line(smallest.case)}: {smallest.message}"
        yield f"- Smallest case: {_escaped(example)}."
        yield f"- Repair: {_escaped(erratum.repair)}\n- Touches: {wording.touched(erratum)}.\n"
        if drawing := wording.sketch(smallest.case):
            yield "\n".join(["```text", *drawing, "```\n"])
    yield "### What stands\n"
    yield from (f"- **{title}:** {_escaped(text)}" for title, text in wording.standing(result))
    yield "\n| claim | verdict | cases | most vertices |\n|---|---|--:|--:|"
    for claim in result.claims:
        counts = f"{claim.cases:,} | {claim.max_vertices:,}"
        yield f"| {_escaped(claim.id)} | {claim.verdict} | {counts} |"
    yield f"\nOracles: {wording.versions(result)}.\n"
    for claim in result.claims:
        yield from _claim(claim)


def text(result: CheckResult) -> str:
    return "\n".join(_lines(result))
