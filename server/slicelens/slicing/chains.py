"""Single dependences and chains of them: why some code is in a slice, and the slice as a graph.

These come from the slicing traversal itself, halted at each node that has tokens. So a chain
respects fields and calling context just as the slice does.
"""

from collections import deque
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from slicelens.graphs.constraints import Stack
from slicelens.ir import ops
from slicelens.ir.ops import call_of, call_of_raised
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.function_scope import LocalTraversal
from slicelens.slicing.neighbourhood import Neighbourhood
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import WHOLE, Walk, memory_port

_PASSED: Stack = ("\0", "\0")
"""The state of a call that is shown, but leads nowhere by itself."""


class Step(NamedTuple):
    function: int
    node: int
    kind: str
    """How it is tied to the step before: criterion, data, memory, control, call, argument, return
    or exception."""


Dependence = tuple[Site, Site, str]
"""The site nearer the criterion, the one further from it, and the kind."""


def shortest_chain(
    program: Program,
    options: Options,
    sites: Sequence[Site],
    about: Sequence[Site],
    check: Callable[[], None] = never_cancelled,
    within: Mapping[int, Container[int]] | None = None,
) -> list[Step] | None:
    """From the criterion outward, by way of the nodes `within` if they are given. None if no such
    chain leads to `about`."""
    goals = set(about)
    stepper = _Stepper(program, options, check, sites, repeat=False)
    parents: dict[_State, _State | None] = {}
    for parent, state in stepper.explore(within):
        parents.setdefault(state, parent)
        if state.site in goals:
            steps: list[Step] = []
            current: _State | None = state
            while current is not None:
                before = parents[current]
                if before is None or before.site != current.site:
                    kind = _kind(before, current) if before else "criterion"
                    steps.append(Step(*current.site, kind))
                current = before
            return steps[::-1]
    return None


def dependence_edges(
    program: Program,
    options: Options,
    sites: Sequence[Site],
    check: Callable[[], None] = never_cancelled,
    limit: int | None = None,
    within: Mapping[int, Container[int]] | None = None,
) -> list[Dependence]:
    """Breadth first, so a limit keeps those nearest the criterion."""
    stepper = _Stepper(program, options, check, sites, repeat=True)
    found: dict[Dependence, None] = {}
    for parent, state in stepper.explore(within):
        if parent and parent.site != state.site and stepper.shows(parent) and stepper.shows(state):
            found[parent.site, state.site, _kind(parent, state)] = None
            if len(found) == limit:
                break
    return list(found)


class _State(NamedTuple):
    """A halted step of a walk: a node with its stack, or a call with regions to pass through."""

    walk: Walk
    tag: Tag
    node: int
    stack: Stack
    bits: int

    @property
    def op(self) -> int:
        return self.walk.graph.ops[self.node]

    @property
    def site(self) -> Site:
        """A call's three instructions count as one."""
        op, node = self.op, self.node
        if op == ops.RESULT or op == ops.RAISED:
            node = call_of(node) if op == ops.RESULT else call_of_raised(node)
        return self.walk.linked.index, node


class _Stepper:
    """With `repeat`, a step also finds what earlier steps have found, so no edge is missed."""

    def __init__(
        self,
        program: Program,
        options: Options,
        check: Callable[[], None],
        sites: Sequence[Site],
        *,
        repeat: bool,
    ) -> None:
        self._unit = program.unit_of(sites[0][0]) if options.function_scope and sites else None
        summaries = program.summaries(options, check)
        self._traversal = Traversal(summaries)
        if self._unit is not None:
            # Only real dependences make a chain, so nothing is taken to come back from the callers.
            near = Neighbourhood(program, self._unit)
            self._traversal = LocalTraversal(program, summaries, near, once=True)
        self._traversal.runner = self._run_to_tokens
        self._sites = sites
        self._repeat = repeat
        self._halted: list[_State] = []
        self._touched: set[Walk] = set()

    def shows(self, state: _State) -> bool:
        return self._unit is None or state.walk.linked.index in self._unit

    def explore(
        self, within: Mapping[int, Container[int]] | None
    ) -> Iterator[tuple[_State | None, _State]]:
        queue: deque[_State] = deque()
        seen: dict[_State, int] = {}

        def is_new(state: _State) -> bool:
            key = state._replace(bits=bool(state.bits))
            known = seen.get(key)
            seen[key] = (known or 0) | state.bits
            return known is None or seen[key] != known

        starts = self._starts()
        for state in starts:
            is_new(state)
            queue.append(state)
            yield None, state
        # What a criterion points to is found before any step is taken.
        parent, found = (starts[0], self._settle()) if starts else (None, [])
        while True:
            for state in found:
                function, node = state.site
                if within is None or not self.shows(state) or node in within.get(function, ()):
                    yield parent, state
                    if is_new(state):
                        queue.append(state)
            if not queue:
                return
            parent = queue.popleft()
            found = self._step(parent)

    def _starts(self) -> list[_State]:
        states: list[_State] = []
        for function in dict.fromkeys(function for function, _ in self._sites):
            walk = self._traversal.walks.top(function)
            nodes = [node for other, node in self._sites if other == function]
            self._traversal.contents.start(function, nodes, self._traversal.shared)
            states += [_State(walk, Tag.TOP, node, (), 0) for node in dict.fromkeys(nodes)]
            walk.pending[:] = [state for state in walk.pending if state[0] not in nodes]
        return states

    def _step(self, state: _State) -> list[_State]:
        walk = state.walk
        if self._repeat:
            for touched in self._touched:
                touched.forget()
            for crossed in (
                *self._traversal.descended.crossed.values(),
                *self._traversal.ascended.crossed.values(),
            ):
                crossed.values = {}
            self._touched = set()
        self._traversal.walks.schedule(state.tag, walk)
        if state.bits:
            walk.cross(walk.linked.site(state.node), memory_port(state.bits))
        elif state.stack != _PASSED:
            walk.expand(state.node, state.stack)
        return self._settle()

    def _settle(self) -> list[_State]:
        self._traversal.run()
        halted, self._halted = self._halted, []
        return halted

    def _run_to_tokens(self, tag: Tag, walk: Walk) -> None:
        self._touched.add(walk)
        tokens = walk.linked.body.function.tokens
        while walk.pending or walk.pending_calls or walk.waiting:
            if walk.pending:
                node, stack = walk.pending.pop()
                state = _State(walk, tag, node, stack, 0)
                idle = state.op == ops.RESULT and walk.linked.site(call_of(node)).group.empty
                if node < len(tokens) and tokens[state.site[1]] and not idle:
                    self._halted.append(state)
                else:
                    walk.expand(node, stack)
            elif walk.pending_calls:
                node, bits = walk.pending_calls.pop()
                if tokens[node]:
                    self._halted.append(_State(walk, tag, node, (), bits))
                else:
                    walk.cross(walk.linked.site(node), memory_port(bits))
            else:
                walk.run_memory()
        # A call that is only passed through is in the slice, and needs a chain too.
        reached = {state.site[1] for state in self._halted if state.walk is walk}
        for node in sorted(walk.calls - reached):
            if tokens[node] and walk.marks[node] != WHOLE:
                self._halted.append(_State(walk, tag, node, _PASSED, 0))
        walk.calls = set()


def _kind(near: _State, far: _State) -> str:
    source, sink = (near, far) if near.walk.forward else (far, near)
    same_function = source.site[0] == sink.site[0]
    if source.op in (ops.BRANCH, ops.JUMP):
        return "control"
    if source.op in (ops.THROW, ops.TRAP, ops.RAISED):
        return "exception"
    if source.op == ops.STORE or source.bits or (sink.op == ops.LOAD and source.op == ops.CALL):
        return "memory"
    if source.op == ops.CALL and not same_function:
        return "call"
    if sink.op == ops.RESULT and not same_function:
        return "return"
    if not same_function or sink.op in (ops.CALL, ops.RAISED, ops.RESULT):
        return "argument"
    return "data"
