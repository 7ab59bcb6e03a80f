"""The limits on disk space and memory that the user sets in the environment."""

import os
import sys
import time

from slicelens.runtime.errors import InputError

MEGABYTE = 1 << 20
_SECONDS_BETWEEN_CHECKS = 0.1


def megabytes_allowed(variable: str, default: int) -> int:
    value = os.environ.get(variable) or str(default)
    if not value.isdecimal():
        raise InputError(f"{variable} must be a whole number, not {value!r}")
    return int(value)


class MemoryBudget:
    """Stops indexing and linking before they exhaust the machine's memory.

    The server does that work unasked, in the background. The limit applies to the process's peak
    memory, which never falls, so work that exceeded it once is not tried again.
    """

    def __init__(self) -> None:
        self._next_check = 0.0

    def check(self) -> None:
        """Raises `InputError` once the limit is exceeded."""
        if sys.platform == "win32" or time.monotonic() < self._next_check:
            return
        import resource  # Windows has none.

        installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        allowed = megabytes_allowed("SLICELENS_MEMORY_MEGABYTES", installed // MEGABYTE // 2)
        unit = 1 if sys.platform == "darwin" else 1024
        if resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit > allowed * MEGABYTE:
            raise InputError(
                f"the workspace needs more than {allowed} MB, so slices stay within one function;"
                " exclude some files or raise SLICELENS_MEMORY_MEGABYTES, and restart the server"
            )
        self._next_check = time.monotonic() + _SECONDS_BETWEEN_CHECKS
