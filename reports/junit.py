"""The judge's result as JUnit XML: a test for the run, and a failing one for each fault."""

from xml.etree import ElementTree

from pardom.core.text import printable
from pardom.reports import terminal, wording
from pardom.verify.engine.results import JudgeResult


def text(result: JudgeResult) -> str:
    name = f"pardom.{result.problem}.{result.family}"
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name=name)

    def test(title: str) -> ElementTree.Element:
        return ElementTree.SubElement(suite, "testcase", classname=name, name=title)

    for finding in result.findings:
        tag = "error" if finding.kind == "oracle" else "failure"
        message = printable(finding.message)
        rows = (f"{key}: {printable(text)}" for key, text in wording.finding_rows(finding))
        element = ElementTree.SubElement(
            test(finding.name), tag, type=finding.kind, message=message
        )
        element.text = "\n".join([message, *rows])
    if result.doubts:
        # GitLab shows an element's body, and ignores its message.
        doubts = printable("; ".join(result.doubts))
        ElementTree.SubElement(test("undecided"), "error", message=doubts).text = doubts
    for evidence in result.evidence if result.verdict == "holds" else ():
        test(evidence.about)
    suite.set("tests", str(len(suite)))
    suite.set("failures", str(len(suite.findall("*/failure"))))
    suite.set("errors", str(len(suite.findall("*/error"))))
    ElementTree.SubElement(suite, "system-out").text = terminal.text(result)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
