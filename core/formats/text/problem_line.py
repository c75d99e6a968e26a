"""The line 'p PROBLEM COUNT COUNT' with which PACE and DIMACS files start."""

import re

from pardom.core.formats.text.source import content_lines

DIMACS_COMMENTS = "cC#%"
_PROBLEM = re.compile(r"p\s+([a-z]+)(?:\s+[-+]?\d+){2,3}", re.IGNORECASE)


def problem_of(head: str) -> str | None:
    problem = _PROBLEM.fullmatch(next(content_lines(head, DIMACS_COMMENTS), (0, ""))[1])
    return problem[1].lower() if problem else None
