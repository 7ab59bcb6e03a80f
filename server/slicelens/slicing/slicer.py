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
        self._passes: dict[object, _Pass] = {}
        self._neighbourhoods: dict[range, Neighbourhood] = {}
        self._frontier: set[int] = set()
        self._graded: Graded | None = None

    def add(self, sites: Iterable[Site]) -> None:
        """Add one criterion."""
        self._graded = None
        options = self.options
        grades = GRADES[: GRADES.index(options.grade) + 1]
        groups = by_function(sites)
        if len(groups) > _MOST_FUNCTIONS_APART and not options.function_scope:
            self._add_together(grades, groups)
            return
        for function, nodes in groups.items():
            for grade in grades if options.function_scope else grades[:2]:
                self._add_local(grade, function, nodes)
            if options.function_scope:
                continue
            inside: set[int] | None = None
            for grade in reversed(grades):
                inside = self._add_global(grade, function, nodes, inside)

    def _add_together(self, grades: tuple[str, ...], groups: dict[int, list[int]]) -> None:
        """Backward, `value` needs one place to head for, so here it takes in `reach`."""
        program, depth = self.program, self.options.depth
        sites = [(function, node) for function, nodes in groups.items() for node in nodes]
        inside = {each for function in groups for each in program.unit_of(function)}
        for grade in reversed(grades):
            is_plain = grade != VALUE or not self.options.forward
            summaries = self._summaries(REACH if is_plain else VALUE)
            if grade == CARRIED:
                traversal = self._new_whole(summaries)
            else:
                traversal = OneCallTraversal(program, summaries, NO_FUNCTION, [])
            self._passes["together", len(self._passes)] = _Pass(traversal, grade, range(0), False)
            fence = traversal.walks.fence
            if depth is not None:
                fence.inside = inside
            traversal.add(sites)
            if depth is not None and grade == grades[-1]:
                for _ in range(depth):
                    if not fence.widen():
                        break
                    traversal.run()
                self._frontier.update(fence.held)
            fence.held = {}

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

    def _add_global(
        self, grade: str, function: int, nodes: list[int], inside: set[int] | None
    ) -> set[int] | None:
        """With a depth, the lowest grade finds the functions that are near enough, and returns
        them. The others are given them as `inside`."""
        depth, summaries = self.options.depth, self._summaries(grade)
        unit = self.program.unit_of(function)
        is_shared = depth is None and grade != VALUE
        key = (
            grade,
            -1 if is_shared and grade == CARRIED else function,
            () if is_shared else tuple(nodes),
        )
        if key not in self._passes:
            if grade == CARRIED:
                self._passes[key] = _Pass(self._new_whole(summaries), grade, range(0), False)
            else:
                one_call = OneCallTraversal(self.program, summaries, function, nodes)
                self._passes[key] = _Pass(one_call, grade, unit, False)
        elif not is_shared:
            return None
        traversal = self._passes[key].traversal
        fence = traversal.walks.fence
        if depth is not None:
            fence.inside = set(unit) if inside is None else inside
        traversal.add([(function, node) for node in nodes])
        if depth is not None and inside is None:
            for _ in range(depth):
                if not fence.widen():
                    break
                traversal.run()
            self._frontier.update(fence.held)
        fence.held = {}
        return fence.inside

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
                for function, nodes in traversal.nodes().items():
                    if (function in unit) == is_local:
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
    elif not nodes <= known:
        into[function] = known | nodes
