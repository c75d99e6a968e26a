"""What pardom raises and warns about."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad usage or input. The message names the cause, and the command line exits with 2.

    Examples
    --------
    >>> try:
    ...     pardom.max_dominating_k_set(nx.path_graph(3), 4)
    ... except pardom.InputError as error:
    ...     print(error)
    k must be from 0 to 3, not 4
    """


class UnknownName(InputError):
    """A claim names no known problem or quantity. Its file may yet define one further down."""


class TooWide(InputError):
    """The graph is too wide for a solver's tables. `auto` hands over to another solver."""


class Undecided(Exception):
    """A limit ran out before the answer was proved. The command line exits with 3.

    Examples
    --------
    >>> try:
    ...     pardom.coverage_profile(nx.hypercube_graph(9), time_limit=0.1)
    ... except pardom.Undecided:
    ...     print("not proved")
    not proved
    """


class OutOfTime(Undecided):
    """A deadline passed. A solver may raise this at any point: what it has yielded stands."""


class Undefined(Undecided):
    """A statement or a hypothesis has no value on a case, which neither passes nor fails."""


class TooLarge(Undecided):
    """A case is beyond what can be tried. It is left out, and counted."""


class WorkerDied(Undecided):
    """A worker process, or a cluster's scheduler, went away. What it had handed in stands."""

    # The process's return code.
    status = 0


class Inconsistent(Undecided):
    """Our own solvers contradict each other or their witness, so no answer can be trusted."""


class InputWarning(UserWarning):
    """Something in the input was dropped: directions, weights or loops.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     _ = pardom.minimum_dominating_set(nx.Graph([(0, 0)]))
    >>> caught[0].message
    InputWarning('self-loops were ignored')
    """


class RunWarning(UserWarning):
    """A run met a mishap and went on, to a result that is still true."""


class Unsaved(RunWarning):
    """A file could not be written after the work was done."""


def suggestion(typed: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or all of them."""
    names = list(known)
    close = get_close_matches(str(typed).lower(), names, n=1)
    return f": did you mean {close[0]}?" if close else f": choose from {', '.join(names)}"
