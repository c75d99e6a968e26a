"""Every graph on more vertices than the atlas has, from nauty's `geng`."""

import fcntl
import os
import select
import shutil
import subprocess
from collections.abc import Generator, Iterator
from contextlib import suppress

from pardom.core.errors import InputError, Undecided
from pardom.core.runtime import processes
from pardom.core.runtime.deadlines import Deadline
from pardom.verify.hunt.language.restrictions import Restrictions

MOST_VERTICES = 32
_BLOCK_BYTES, _BLOCK_SECONDS = 1 << 20, 0.25
_MOST_PARTS = 4096


def program() -> str:
    if (path := shutil.which("geng") or shutil.which("nauty-geng")) is None:
        raise InputError(
            "graphs on more than 7 vertices need nauty's geng on PATH: install it with "
            "`apt install nauty`, `brew install nauty` or `conda install nauty`"
        )
    return path


def calls(n: int, known: Restrictions, degrees: range) -> Iterator[list[str]]:
    """The arguments of runs that together print each such graph exactly once."""
    least, most = known.least["m"], known.most["m"]
    if not degrees or least > most:
        return
    wanted = {
        "c": "connected" in known.flags,
        "b": "bipartite" in known.flags,
        "t": known.least["girth"] > 3,
        "f": known.least["girth"] > 4,
    }
    switches = "-q" + "".join(letter for letter, is_wanted in wanted.items() if is_wanted)
    # Roughly half a million graphs a part; sparse classes grow far more slowly.
    is_sparse = degrees[-1] <= 3 or most <= n + 2
    parts = min(_MOST_PARTS, 2 ** max(0, n - 13) if is_sparse else 32 ** max(0, n - 9))
    bounds = [switches, f"-d{degrees[0]}", f"-D{degrees[-1]}", str(n), f"{least}:{most}"]
    if most == 0:  # geng reads an upper bound of 0 as none
        bounds[2] = "-D0"
    yield from ([*bounds, f"{part}/{parts}"] for part in range(parts))


def blocks(arguments: list[str]) -> Generator[bytes, None, None]:
    """Whole lines of graph6. If geng fails, so does this: a short list is never taken as full."""
    command = [program(), *arguments]
    with processes.running(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        pipe, pending, is_open = process.stdout.fileno(), bytearray(), True
        with suppress(AttributeError, OSError):  # so that geng goes on while a block is run
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _BLOCK_BYTES)
        while is_open:
            due = Deadline.after(_BLOCK_SECONDS)
            while is_open and len(pending) < _BLOCK_BYTES and not due.passed:
                if select.select([pipe], [], [], due.remaining)[0]:
                    pending += (chunk := os.read(pipe, _BLOCK_BYTES))
                    is_open = bool(chunk)
            if end := pending.rfind(b"\n") + 1:
                yield bytes(pending[:end])
                del pending[:end]
        complaint = process.stderr.read().decode(errors="replace").strip()
        # geng calls bounds that no graph meets impossible.
        if process.wait() and "impossible" not in complaint:
            raise Undecided(
                f"geng ended with status {process.returncode} {complaint[:200]}".strip()
            )
