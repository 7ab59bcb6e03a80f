"""What a slice is asked for."""

from typing import Final, NamedTuple

VALUE: Final = "value"
REACH: Final = "reach"
CARRIED: Final = "carried"
GRADES = (VALUE, REACH, CARRIED)
"""Highest first. Code can change the criterion's value in this call of its function; only whether
this call gets to it; or the criterion only through another call, or a store at an unknown time."""

JUMPS = ("ppdg", "apdg", "arc-deleting", "pdg")
TRAVERSALS = ("al", "hrb")


class Options(NamedTuple):
    forward: bool = False
    thin: bool = False
    function_scope: bool = False
    # These three select the papers' other algorithms, for comparison.
    jumps: str = "ppdg"
    fields: bool = True
    traversal: str = "al"
    grade: str = CARRIED
    """The lowest grade to keep."""
    depth: int | None = None
    """How many calls away from the criterion to go."""

    def for_whole_slice(self) -> "Options":
        """Without the choices that only say how much of the slice to find, and in what order."""
        return Options(self.forward, self.thin, jumps=self.jumps, fields=self.fields)
