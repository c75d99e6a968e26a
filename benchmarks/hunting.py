"""Every connected graph on 10 vertices, beside the time that geng takes to print them."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial

from measuring import Row, best_seconds, shown

from pardom.verify.hunt import geng

CONJECTURE = "gamma_alpha(1/2) <= ceil(gamma/2)"


def rows() -> Iterator[Row]:
    printing = [geng.program(), "-cq", "10"]

    def hunt(*options: str, stdin: object = None) -> None:
        with tempfile.TemporaryDirectory() as out:
            command = [sys.executable, "-m", "pardom", "hunt", CONJECTURE, "--out", out, *options]
            said = subprocess.run(command, stdin=stdin, capture_output=True, text=True, check=True)
        if "all 11,716,571" not in said.stdout:
            raise AssertionError(said.stdout)

    def piped() -> None:
        with subprocess.Popen(printing, stdout=subprocess.PIPE) as source:
            hunt("--from", "-", stdin=source.stdout)

    alone = partial(subprocess.run, printing, stdout=subprocess.DEVNULL, check=True)
    direct = partial(hunt, "--where", "connected", "--min-n", "10", "--max-n", "10")
    theirs, *ours = best_seconds(alone, direct, piped, repeats=2)
    for how, seconds in zip(("running geng itself", "from a pipe"), ours, strict=True):
        measured = f"{seconds / theirs:.1f} times ({shown(seconds)}; geng {shown(theirs)})"
        yield Row(
            f"hunt 11,716,571 graphs, {how}",
            "3 times `geng -c 10`",
            measured,
            seconds <= 3 * theirs,
        )
