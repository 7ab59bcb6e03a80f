"""What a slice is asked for."""

from typing import NamedTuple

JUMPS = ("ppdg", "apdg", "arc-deleting", "pdg")
TRAVERSALS = ("al", "hrb")


class Options(NamedTuple):
    forward: bool = False
    thin: bool = False
    function_scope: bool = False
    # The rest select the papers' other algorithms, for comparison.
    jumps: str = "ppdg"
    fields: bool = True
    traversal: str = "al"
