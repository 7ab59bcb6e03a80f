"""Measures the time and work that one request took, for the answer's `stats`."""

import time
from collections.abc import Callable

from slicelens.queries.results import Slice
from slicelens.slicing.body import Body


class CostMeter:
    """Measures from its creation until `close`. `lowered` returns how many functions have been
    lowered so far."""

    def __init__(self, lowered: Callable[[], int]) -> None:
        self._lowered = lowered
        self._start = time.perf_counter(), lowered(), Body.first_graphs

    def close(self, result: Slice) -> Slice:
        """Fill in the result's statistics.

        A function is built in two steps: it is lowered, perhaps in the background, and gets its
        graph when a walk first enters it. `functions_built` is the larger of the two counts.
        """
        started, lowered, graphs = self._start
        result.milliseconds = (time.perf_counter() - started) * 1000
        result.functions_built = max(self._lowered() - lowered, Body.first_graphs - graphs)
        return result
