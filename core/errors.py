"""What pardom raises and warns about."""


class InputError(ValueError):
    """Bad usage or input. The message names the cause; the command line exits with 2."""


class Undecided(Exception):
    """A limit ran out before the answer was proved. The command line exits with 3."""


class Inconsistent(Undecided):
    """Our own solvers contradict each other or their witness, so no answer can be trusted."""


class InputWarning(UserWarning):
    """Something in the input was dropped: directions, weights or loops."""
