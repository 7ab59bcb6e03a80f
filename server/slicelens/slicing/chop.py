"""Chops: what lies on the way from one criterion to another.

Intersecting two slices would keep a helper that the source calls here and the target depends on
there. Instead the backward walk is confined to what the forward one reached, and in a callee to
what it reached from *this* call's inputs, in the spirit of Reps and Rosay.
"""

from collections.abc import Callable, Sequence

from slicelens.graphs.constraints import Stack
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.backward import BackwardWalk
from slicelens.slicing.boundaries import PortSet
from slicelens.slicing.call_ports import touched_part
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.options import CARRIED, REACH, VALUE, Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.slicer import Graded, Slicer
from slicelens.slicing.summaries import Summaries, bounded
from slicelens.slicing.tags import Nodes, Tag, TaggedWalks
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import Port, Walk, marked_nodes

_CONTEXTS_PER_FUNCTION = 16
"""Further calls of a function share the context of all its calls, which only keeps more."""


def graded_chop(
    program: Program,
    options: Options,
    sources: Sequence[Site],
    targets: Sequence[Site],
    check: Callable[[], None] = never_cancelled,
) -> tuple[Graded, int]:
    """Code has the grade that it has in the targets' backward slice, or that of the sources if that
    is lower: what only decides whether the target is reached passes no value to it."""
    nodes, edges = chop(program, options, sources, targets, check)
    units = {program.unit_of(function) for function, _ in (*sources, *targets)}
    needs_all = options.depth is not None and options.grade == CARRIED
    slicer = Slicer(
        program,
        options._replace(
            forward=False,
            function_scope=options.function_scope and len(units) == 1,
            grade=CARRIED if needs_all else REACH,
        ),
        check,
    )
    slicer.add(targets if nodes else ())
    backward = slicer.graded
    start = [(function, node) for function, node in sources if node in nodes.get(function, ())]

    def within(grade: Nodes) -> Nodes:
        if start and not any(node in grade.get(function, ()) for function, node in start):
            return {}
        return _intersection(nodes, grade)

    value = within(backward.value)
    reach = value if options.grade == VALUE else within(backward.reach)
    kept = _intersection(nodes, backward.nodes) if needs_all else nodes
    graded = Graded(
        value, reach, kept if options.grade == CARRIED else reach, backward.frontier & nodes.keys()
    )
    return graded, edges + slicer.edges_traversed


def _intersection(first: Nodes, second: Nodes) -> Nodes:
    both = {
        function: nodes & second[function]
        for function, nodes in first.items()
        if function in second
    }
    return {function: nodes for function, nodes in both.items() if nodes}


def chop(
    program: Program,
    options: Options,
    sources: Sequence[Site],
    targets: Sequence[Site],
    check: Callable[[], None] = never_cancelled,
) -> tuple[dict[int, set[int]], int]:
    """Returns the nodes of each function, and the number of edges walked."""
    forward = _RecordingTraversal(program.summaries(options._replace(forward=True), check))
    forward.add(sources)
    summaries = program.summaries(options._replace(forward=False), check)
    backward = _ConfinedTraversal(summaries, forward)
    backward.add(targets)
    nodes = backward.nodes()
    if nodes:
        # A target may be reached only in what it points to.
        for function, node in targets:
            nodes.setdefault(function, set()).add(node)
    if options.function_scope:
        shown = {f for function, _ in (*sources, *targets) for f in program.unit_of(function)}
        nodes = {function: found for function, found in nodes.items() if function in shown}
    return nodes, forward.edges() + backward.edges()


class _Reached:
    """What forward walks reached in one function."""

    def __init__(self) -> None:
        self.nodes: set[int] = set()
        self.memory: dict[int, int] = {}
        self.inputs: dict[int, PortSet] = {}
        """Of each call."""

    def add(self, walk: Walk, crossings: Sequence[tuple[CallSite, Port]]) -> None:
        self.nodes |= marked_nodes(walk.marks, len(walk.marks)) | walk.calls
        for node, bits in walk.memory_seen.items():
            self.memory[node] = self.memory.get(node, 0) | bits
        for site, port in crossings:
            self.inputs.setdefault(site.node, PortSet()).add(bounded(port))


class _RecordingTraversal(Traversal):
    def __init__(self, summaries: Summaries) -> None:
        super().__init__(summaries)
        self._crossed: dict[Walk, list[tuple[CallSite, Port]]] = {}

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        self._crossed.setdefault(caller, []).append((site, port))
        super().descend(caller, site, port)

    def reached(self, function: int, inputs: Sequence[Port] | None) -> _Reached:
        """From the sources, by way of these inputs or of any."""
        reached = _Reached()
        top, descended = self.walks.top_walks, self.walks.descended_walks
        for walks in [top, descended] if inputs is None else [top]:
            walk = walks.get(function)
            if walk is not None:
                reached.add(walk, self._crossed.get(walk, ()))
        if inputs:
            local = self.summaries.new_walk(function)
            for port in inputs:
                local.enter(port)
            local.run()
            reached.add(local, local.crossings)
        return reached


class _ConfinedWalk(BackwardWalk):
    def __init__(self, function: int, summaries: Summaries, reached: _Reached) -> None:
        super().__init__(summaries.linked(function), summaries)
        self.reached = reached

    def reach(self, node: int, stack: Stack) -> None:
        if node in self.reached.nodes:
            super().reach(node, stack)

    def unseen_bits(self, node: int, bits: int) -> int:
        return super().unseen_bits(node, bits & self.reached.memory.get(node, 0))

    def nodes(self) -> set[int]:
        return super().nodes() & self.reached.nodes


class _ConfinedTraversal(Traversal):
    def __init__(self, summaries: Summaries, forward: _RecordingTraversal) -> None:
        def new_walk(function: int) -> Walk:
            return _ConfinedWalk(function, summaries, forward.reached(function, None))

        super().__init__(summaries, TaggedWalks(summaries, new_walk))
        self._forward = forward
        self._contexts: dict[int, dict[frozenset[Port], Walk]] = {}

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        if site.group.coarse:
            super().descend(caller, site, port)
            return
        assert isinstance(caller, _ConfinedWalk)
        inputs = (caller.reached.inputs.get(site.node) or PortSet()).ports()
        for callee in site.group.targets:
            part = touched_part(self.summaries, callee, port)
            if part is not None:
                self._in_context(callee, inputs).enter(part)

    def _in_context(self, function: int, inputs: list[Port]) -> Walk:
        contexts, key = self._contexts.setdefault(function, {}), frozenset(inputs)
        if key not in contexts:
            if len(contexts) >= _CONTEXTS_PER_FUNCTION:
                return self.walks.descended(function)
            reached = self._forward.reached(function, inputs)
            contexts[key] = _ConfinedWalk(function, self.summaries, reached)
            self.walks.other_walks.append(contexts[key])
        self.walks.schedule(Tag.DESCENDED, contexts[key])
        return contexts[key]
