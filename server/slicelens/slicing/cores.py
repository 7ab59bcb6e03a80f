"""A program's *core*: the slice that nearly all its large slices contain.

Most programs have a part in which everything depends on everything. The slice of one point in it,
the *hub*, is kept with its tags. A slice that reaches the hub contains that one, so it takes it
over as AL's union would, and walks only the rest. Which point is the hub changes no answer.
"""

from typing import Final, NamedTuple

from slicelens.slicing.boundaries import Ports
from slicelens.slicing.options import CARRIED, Options
from slicelens.slicing.walk import Seen

AT_NODE: Final = -1

OfUnits = dict[tuple[Options, int], dict[int, Seen]]


class Hub(NamedTuple):
    """A function and one of its nodes; or a kind of search, a program, and a region."""

    search: int
    """An index into `SharedState.searches`, or `AT_NODE`."""
    place: int
    point: int


class Core(NamedTuple):
    """What a finished traversal has seen. What it leaves out, such as stacks, is walked again where
    a slice comes into the core, and leads to nothing new."""

    hub: Hub
    top: dict[int, bytes]
    """For each function, the marks of its instructions with the tag `TOP`."""
    marks: dict[int, bytes]
    """And those with either tag."""
    descended: Ports
    ascended: Ports
    called_back: frozenset[int]
    searched: list[dict[int, int]]


def uses_core(options: Options) -> bool:
    return not options.function_scope and options.grade == CARRIED and options.depth is None


class Cores:
    """One program's, for each kind of slice. These last as long as it does."""

    def __init__(self) -> None:
        self.known: dict[Options, Core] = {}
        self.of_units: OfUnits = {}
        """For function scope: what most slices of a unit share, for the units sliced last."""
        self.tried: dict[Options, dict[Hub, int]] = {}
        """The hubs whose slices were too small, each with its number of functions."""
