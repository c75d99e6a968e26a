"""A check or a judgement as JUnit XML, for the pages of a CI server."""

from collections.abc import Iterable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pardom.core.text import printable
from pardom.reports import terminal, wording
from pardom.verify.engine.results import CheckResult, Result


def _add_tests(suite: Element, name: str, result: Result, passed: Iterable[str]) -> None:
    """One that fails for each fault; and if there is none and no doubt, those that `passed`."""

    def test(title: str) -> Element:
        return ElementTree.SubElement(
            suite, "testcase", classname=printable(name), name=printable(title)
        )

    for finding in result.findings:
        if finding.repair:
            continue
        tag = "error" if finding.kind == "oracle" else "failure"
        message = printable(finding.message)
        rows = (f"{key}: {printable(text)}" for key, text in wording.finding_rows(finding))
        element = ElementTree.SubElement(
            test(finding.name), tag, type=finding.kind, message=message
        )
        element.text = "\n".join([message, *rows])
    for message in (printable(x["message"]) for x in getattr(result, "ruled_out", ())):
        ElementTree.SubElement(test("witness"), "failure", message=message).text = message
    if result.doubts:
        # GitLab shows an element's body, and ignores its message.
        doubts = printable("; ".join(result.doubts))
        ElementTree.SubElement(test("undecided"), "error", message=doubts).text = doubts
    for title in passed if result else ():
        test(title)


def text(result: Result | CheckResult) -> str:
    root = Element("testsuites")
    if isinstance(result, Result):
        name = f"pardom.{result.problem}.{result.family}"
        suite = ElementTree.SubElement(root, "testsuite", name=printable(name))
        _add_tests(suite, name, result, [evidence.about for evidence in result.evidence])
    else:
        suite = ElementTree.SubElement(root, "testsuite", name=printable(result.title))
        for claim in result.claims:
            _add_tests(suite, f"pardom.{claim.id}", claim, [claim.id])
    suite.set("tests", str(len(suite)))
    suite.set("failures", str(len(suite.findall("*/failure"))))
    suite.set("errors", str(len(suite.findall("*/error"))))
    ElementTree.SubElement(suite, "system-out").text = terminal.text(result)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
