"""How many worker processes this machine, or this container, has room for."""

import math
import os
from pathlib import Path

_CGROUP = Path("/sys/fs/cgroup")
_BYTES_A_WORKER = (
    300 << 20
)  # a hunt's worker was measured at 115 to 155 MB, and may start an oracle


def _numbers_in(*names: str) -> list[int]:
    """Of a control group's files. Where there is no limit, there is no positive number."""
    try:
        numbers = [int(word) for name in names for word in (_CGROUP / name).read_text().split()]
    except (OSError, ValueError):
        return []
    return numbers if all(number > 0 for number in numbers) else []


def available_cores() -> int:
    """The affinity mask alone would ignore a container's quotas."""
    limits = [
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    ]
    quota = _numbers_in("cpu.max") or _numbers_in("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us")
    if len(quota) == 2:
        limits.append(math.ceil(quota[0] / quota[1]))
    for memory in _numbers_in("memory.max") or _numbers_in("memory/memory.limit_in_bytes"):
        limits.append(memory // _BYTES_A_WORKER)
    return max(1, min(limits))
