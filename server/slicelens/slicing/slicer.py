"""A graded slice, and the running union of such slices.

Each grade has a traversal of its own, since `value` follows other edges than the rest, and `reach`
depends on which function the criterion is in. Each keeps its tags, and serves all the criteria
that it can:

| traversal | finds | shared by |
| --- | --- | --- |
| `OneCallTraversal` with value summaries | `value` | one criterion |
| `OneCallTraversal` | `value` and `reach` | the criteria of one function |
| `Traversal` | all grades | all criteria |

In the criterion's own unit, `value` and `reach` always come from the traversals of function scope,
so that both scopes agree there.
"""

from collections.abc import Callable, Iterable
from typing import Final, NamedTuple

from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.core_traversal import CoreTraversal
from slicelens.slicing.fence import TooWideError
from slicelens.slicing.function_scope import LocalOneCall, LocalTraversal, has_no_past
from slicelens.slicing.neighbourhood import Neighbourhood
from slicelens.slicing.one_call import OneCallTraversal
from slicelens.slicing.options import CARRIED, GRADES, REACH, VALUE, Options
from slicelens.slicing.program import Program, Site, by_function
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.tags import Nodes
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import NO_FUNCTION

_MOST_FUNCTIONS_APART: Final = 8
"""A criterion in more functions, such as a field's uses or a large diff, has one traversal for each
grade, and not one for each function too. That can only raise a grade."""
MOST_FUNCTIONS_GRADED = 150
"""Where `reach` spans more, it is not worth a walk: outside the criterion's unit, all of the slice
gets at least that grade. So it is with a `value` that spans half of the program too. A request for
just that grade is always exact."""
_MOST_FUNCTIONS_IN_VALUE: Final = 2_500
"""In place of half of a larger program."""
_MOST_EDGES_IN_VALUE: Final = 600_000
"""In a large recursion, regions trickle round many times, however few the functions are."""


class Graded(NamedTuple):
    """Each set of nodes holds the one before it."""

    value: Nodes
    reach: Nodes
    nodes: Nodes
    frontier: set[int]
    """The functions that the walk would have gone into, but for its depth."""


class _Pass(NamedTuple):
    traversal: Traversal
    grade: str
    unit: range
    is_local: bool
    """It answers for the unit. Otherwise it answers for all other functions."""


class Slicer:
    """Each `add` walks only what the earlier ones did not. Unless `use_core` is off, to count a
    paper's edges, it does not walk the program's core again either."""

    def __init__(
        self,
        program: Program,
        options: Options,
        check: Callable[[], None] = never_cancelled,
        *,
        use_core: bool = True,
    ) -> None:
        self.program = program
        self.options = options
        self.check = check
        self._use_core = use_core
        self._grades = GRADES[: GRADES.index(options.grade) + 1]
        self._passes: dict[object, _Pass] = {}
        self._neighbourhoods: dict[range, Neighbourhood] = {}
        self._frontier: set[int] = set()
        self._too_wide: set[tuple[str, range]] = set()
        """The grades that take in the whole slice outside a unit."""
        self._graded: Graded | None = None

    def add(self, sites: Iterable[Site]) -> None:
        """Add one criterion."""
        self._graded = None
        groups, function_scope = by_function(sites), self.options.function_scope
        if len(groups) > _MOST_FUNCTIONS_APART and not function_scope:
            self._add_global(NO_FUNCTION, [(f, node) for f in groups for node in groups[f]])
            return
        for function, nodes in groups.items():
            for grade in self._grades if function_scope else self._grades[:2]:
                self._add_local(grade, function, nodes)
            if not function_scope:
                self._add_global(function, [(function, node) for node in nodes])

    def _summaries(self, grade: str) -> Summaries:
        if grade == VALUE:
            return self.program.value_summaries(self.options, self.check)
        return self.program.summaries(self.options, self.check)

    def _add_local(self, grade: str, function: int, nodes: list[int]) -> None:
        program, summaries = self.program, self._summaries(grade)
        unit = program.unit_of(function)
        if unit not in self._neighbourhoods:
            self._neighbourhoods[unit] = Neighbourhood(program, unit)
        key = "local", grade, function, tuple(nodes) if grade == VALUE else ()
        if key not in self._passes:
            near = self._neighbourhoods[unit]
            traversal: Traversal
            if grade == CARRIED:
                traversal = LocalTraversal(program, summaries, near, has_no_past(program, function))
            else:
                traversal = LocalOneCall(program, summaries, near, function, nodes)
            self._passes[key] = _Pass(traversal, grade, unit, True)
        self._passes[key].traversal.add([(function, node) for node in nodes])

    def _add_global(self, function: int, sites: list[Site]) -> None:
        """`function` is the one that holds all the sites, or `NO_FUNCTION`."""
        if self.options.depth is not None:
            self._add_to_depth(function, sites, self.options.depth)
            return
        unit, is_whole = self._unit_of(function), self.options.grade == CARRIED
        value = self._traversal(VALUE, function, sites, tuple(sites))
        if is_whole:
            half = min(self.program.linkage.calls.functions // 2, _MOST_FUNCTIONS_IN_VALUE)
            value.walks.fence.edges_left = _MOST_EDGES_IN_VALUE
            self._add_unless_wide(VALUE, unit, value, sites, max(MOST_FUNCTIONS_GRADED, half))
            if (VALUE, unit) in self._too_wide or len(
                value.walks.fence.entered
            ) > MOST_FUNCTIONS_GRADED:
                self._too_wide.add((REACH, unit))
            reach = self._traversal(REACH, function, sites, function)
            self._add_unless_wide(REACH, unit, reach, sites, MOST_FUNCTIONS_GRADED)
            self._traversal(CARRIED, NO_FUNCTION, sites, None).add(sites)
        else:
            value.add(sites)
            if self.options.grade == REACH:
                self._traversal(REACH, function, sites, function).add(sites)

    def _add_unless_wide(
        self, grade: str, unit: range, traversal: Traversal, sites: list[Site], most: int
    ) -> None:
        if (grade, unit) not in self._too_wide:
            traversal.walks.fence.most_functions = most
            try:
                traversal.add(sites)
            except TooWideError:
                self._too_wide.add((grade, unit))

    def _add_to_depth(self, function: int, sites: list[Site], depth: int) -> None:
        """The lowest grade finds the functions that are near enough. The others keep to them."""
        inside = {each for own in by_function(sites) for each in self.program.unit_of(own)}
        for grade in reversed(self._grades):
            traversal = self._traversal(grade, function, sites, tuple(sites))
            fence = traversal.walks.fence
            if fence.inside is not None:
                return  # This criterion is in the union already.
            fence.inside = inside
            traversal.add(sites)
            if grade == self.options.grade:
                for _ in range(depth):
                    if not fence.widen():
                        break
                    traversal.run()
                self._frontier.update(fence.held)
            fence.held = {}

    def _traversal(self, grade: str, function: int, sites: list[Site], key: object) -> Traversal:
        """The one for that grade which criteria with the same key share."""
        if (grade, key) not in self._passes:
            if grade == CARRIED:
                found = _Pass(self._new_whole(self._summaries(grade)), grade, range(0), False)
            else:
                # Backward, `value` needs one place to head for. Without one, it takes in `reach`.
                is_headless = function == NO_FUNCTION and not self.options.forward
                summaries = self._summaries(REACH if is_headless else grade)
                nodes = [node for _, node in sites]
                one_call = OneCallTraversal(self.program, summaries, function, nodes)
                found = _Pass(one_call, grade, self._unit_of(function), False)
            self._passes[grade, key] = found
        return self._passes[grade, key].traversal

    def _unit_of(self, function: int) -> range:
        return range(0) if function == NO_FUNCTION else self.program.unit_of(function)

    def _new_whole(self, summaries: Summaries) -> Traversal:
        if self.options.depth is not None:
            return Traversal(summaries)
        if self.options.traversal == "hrb":
            from slicelens.slicing.two_pass import TwoPassTraversal

            return TwoPassTraversal(summaries)
        return CoreTraversal(self.program, summaries) if self._use_core else Traversal(summaries)

    @property
    def graded(self) -> Graded:
        if self._graded is None:
            found: dict[str, Nodes] = {grade: {} for grade in GRADES}
            for traversal, grade, unit, is_local in self._passes.values():
                if not is_local and (grade, unit) in self._too_wide:
                    continue
                for function, nodes in traversal.nodes().items():
                    if (function in unit) == is_local:
                        _merge(found[grade], function, nodes)
            for grade, unit in self._too_wide:
                for function, nodes in found[CARRIED].items():
                    if function not in unit:
                        _merge(found[grade], function, nodes)
            for higher, lower in ((VALUE, REACH), (REACH, CARRIED)):
                for function, nodes in found[higher].items():
                    _merge(found[lower], function, nodes)
            frontier = self._frontier - found[CARRIED].keys()
            self._graded = Graded(found[VALUE], found[REACH], found[CARRIED], frontier)
        return self._graded

    @property
    def nodes(self) -> Nodes:
        return self.graded.nodes

    @property
    def edges_traversed(self) -> int:
        """By all requests so far. Finding summary edges is building the graph, and is left out."""
        return sum(each.traversal.edges() for each in self._passes.values())

    @property
    def edges_of_whole_slice(self) -> int:
        """The same without the work of grading, to compare with the papers."""
        return sum(
            each.traversal.edges() for each in self._passes.values() if each.grade == CARRIED
        )


def _merge(into: Nodes, function: int, nodes: set[int]) -> None:
    """Sets are shared between the grades, so none is changed."""
    known = into.get(function)
    if known is None:
        into[function] = nodes
    elif known is not nodes and not nodes <= known:
        into[function] = known | nodes
