"""A check as Markdown. `paper.md`, beside this file, is today's check of the paper."""

import re
from collections.abc import Iterator

from pardom.core.prose import Math, Prose
from pardom.core.text import printable
from pardom.reports import tex
from pardom.reports.referee import Entry, Fault, Report


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_<\[\]|&~$#])", r"\\\1", printable(text))


def _as_a_paragraph(markdown: str) -> str:
    """At the start of a line, more signs have a meaning: of a quotation, a list, a rule or code."""
    return re.sub(r"^(\d*)([-+>=]|(?<=\d)[.)])", r"\1\\\2", markdown.lstrip(" "))


def _as_code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{printable(text)}{fence}"


def _prose(parts: Prose) -> str:
    return "".join(f"$`{tex.formula(x)}`$" if isinstance(x, Math) else _escaped(x) for x in parts)


def _fault(fault: Fault) -> Iterator[str]:
    yield f"### {_escaped(fault.title)}"
    yield f"**{fault.opening[0]}.** {_prose(fault.opening[1])}"
    yield "\n".join(
        f"{number}. {_as_a_paragraph(_prose(step))}" for number, step in enumerate(fault.steps, 1)
    )
    yield from (f"**{heading}:** {_prose(words)}" for heading, words in fault.ending)


def _entry(entry: Entry) -> Iterator[str]:
    claim = entry.claim
    yield f"## {_escaped(claim.id)}: {claim.standing}"
    yield f"> {_as_a_paragraph(_prose(claim.presentation.statement))}"
    references = [f"See {fault.title.partition('.')[0]}." for fault in entry.faults]
    yield _escaped(" ".join([entry.evidence, *references]))
    yield from (_prose(witness.words) for witness in entry.witnesses)
    yield from (f"**Note.** {_prose(note)}" for note in claim.presentation.notes)
    yield "<details><summary>What was run</summary>"
    yield "\n".join(f"- {_escaped(line)}" for line in entry.counters)
    yield from (_as_code(claim.command), "</details>")


def _paragraphs(report: Report) -> Iterator[str]:
    result = report.result
    yield f"# A report on {_escaped(result.title)}"
    yield from (_as_a_paragraph(_escaped(x)) for x in [result.subtitle] if x)
    rows = [("statement", "verdict", "how far"), ("---",) * 3]
    rows += [(x.claim.presentation.title, x.verdict, x.reach) for x in report.entries]
    yield "\n".join(f"| {' | '.join(map(_escaped, row))} |" for row in rows)
    yield from (_as_a_paragraph(_escaped(x)) for x in report.summary)
    if result.notation:
        yield from ("### Notation", *map(_prose, result.notation))
    for fault in report.faults:
        yield from _fault(fault)
    for entry in report.entries:
        yield from _entry(entry)
    yield from ("### Method", _escaped(report.method))


def text(report: Report) -> str:
    return "\n\n".join(_paragraphs(report)) + "\n"
