"""Every graph on more vertices than the atlas has, from nauty's `geng`."""

import shutil
import subprocess
from collections.abc import Iterator

from pardom.core.errors import InputError, Undecided
from pardom.verify.hunt.restrictions import Restrictions

MAX_SIZE = 32
_BLOCK_BYTES = 4 << 20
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
    switches = "-q" + "c" * ("connected" in known.flags) + "b" * ("bipartite" in known.flags)
    switches += "t" * (known.least["girth"] > 3) + "f" * (known.least["girth"] > 4)
    # Roughly half a million graphs a part; sparse classes grow far more slowly.
    is_sparse = degrees[-1] <= 3 or most <= n + 2
    parts = min(_MOST_PARTS, 2 ** max(0, n - 13) if is_sparse else 32 ** max(0, n - 9))
    bounds = [switches, f"-d{degrees[0]}", f"-D{degrees[-1]}", str(n), f"{least}:{most}"]
    if most == 0:  # geng reads an upper bound of 0 as none
        bounds[2] = "-D0"
    yield from ([*bounds, f"{part}/{parts}"] for part in range(parts))


def blocks(arguments: list[str]) -> Iterator[bytes]:
    """Whole lines of graph6. If geng fails, so does this: a short list is never taken as full."""
    command = [program(), *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        try:
            while block := process.stdout.read(_BLOCK_BYTES) + process.stdout.readline():
                if block.endswith(b"\n"):
                    yield block
            complaint = process.stderr.read().decode(errors="replace").strip()
            # geng calls bounds that no graph meets impossible.
            if process.wait() and "impossible" not in complaint:
                raise Undecided(
                    f"geng ended with status {process.returncode} {complaint[:200]}".strip()
                )
        finally:
            process.kill()
