"""What one request cost."""

import time
from collections.abc import Callable

from slicelens.queries.results import Slice
from slicelens.slicing.body import Body


class CostMeter:
    """Counts from its creation. `lowered` gives a running total of functions."""

    def __init__(self, lowered: Callable[[], int]) -> None:
        self._lowered = lowered
        self._start = time.perf_counter(), lowered(), Body.first_graphs

    def close(self, result: Slice) -> Slice:
        """A function is built in two steps: it is lowered, perhaps in the background, and gets its
        graph when a walk first enters it. The step that more functions took is the one counted."""
        started, lowered, graphs = self._start
        result.milliseconds = (time.perf_counter() - started) * 1000
        result.functions_built = max(self._lowered() - lowered, Body.first_graphs - graphs)
        return result
