"""How many worker processes this machine, or this container, has room for."""

from pathlib import Path

# A hunt's worker was measured at 115 to 155 MB, and may start an oracle.
_BYTES_A_WORKER = 300 << 20
_MEMORY_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_cores() -> int:
    """loky heeds the affinity mask and a container's quota of cores, but not that of memory."""
    from loky import cpu_count

    limits = [Path(path).read_text().strip() for path in _MEMORY_LIMITS if Path(path).is_file()]
    workers = [int(limit) // _BYTES_A_WORKER for limit in limits if limit.isdigit()]
    return max(1, min([int(cpu_count()), *workers]))
