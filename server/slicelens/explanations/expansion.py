"""Finds the children of one step of a trace.

It follows values, as a thin slice does, until they leave the step's statement. Calls are entered,
and not summarised. So a call's result comes from a `return` in the callee, and only later steps
lead back to an argument.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slicelens.explanations import calls, guesses
from slicelens.explanations.accesses import MOST_INSTRUCTIONS, Access, AccessSearch
from slicelens.explanations.contexts import Context
from slicelens.explanations.directions import Direction, Flow
from slicelens.explanations.mentions import Mention, Mentions
from slicelens.explanations.steps import Leaf, Step
from slicelens.explanations.unordered import Unordered
from slicelens.graphs.constraints import Stack
from slicelens.indexing.uses import VARIABLES
from slicelens.ir import ops
from slicelens.ir.declarations import Declaration
from slicelens.ir.details import UNBOUNDED, Cell
from slicelens.ir.function import Function
from slicelens.memory.facts import NO_POINTER
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.program import Site
from slicelens.slicing.walk import AS_GUARD, CONTROL, RAISED, Port

_MOST_CURSORS = 5000
"""Code with no text, such as an implicit `this`, is passed through, and may lead far."""
_MOST_SEARCHES = 8
"""For elements, and the state of library objects. One call of a model may load dozens."""
_CONTENTS = Cell(size=UNBOUNDED, exact=False)
_LIBRARY_STATE = "@"
"""How the globals of library models begin: `@stdin`."""
_TO_POINTER = (ops.COPY, ops.MERGE, ops.OFFSET, ops.LOAD)
_NAMES_A_POINTER = (ops.READ, ops.COPY, ops.ADDRESS, ops.OFFSET)
_ORIGINS = {ops.ALLOCATE: Leaf.NEW, ops.ADDRESS: Leaf.ADDRESS, ops.COMPUTE: Leaf.CONSTANT}


class Tools(NamedTuple):
    """What all expansions of one trace share. `home` is the criterion's function."""

    direction: Direction
    unordered: Unordered
    mentions: Mentions
    doubts: guesses.MemoryDoubts
    home: int


class Cursor(NamedTuple):
    """A value on its way from a step to a child. The last four members are as in a `Step`."""

    context: Context
    node: int
    stack: Stack
    start: int
    """The step's node that it set out from."""
    shown: Site
    """The latest node on the way that has text."""
    kind: str = "data"
    carried: bool = False
    reason: str = ""
    via: str = ""

    @property
    def site(self) -> Site:
        return self.context.function, self.node

    def guessing(self, reason: str) -> "Cursor":
        return self._replace(reason=self.reason or reason) if reason else self


class Arrival(NamedTuple):
    """A cursor at a child's node. With a `leaf`, the value begins or ends there."""

    cursor: Cursor
    leaf: Leaf | None = None


class Expansion:
    """With `glance`, it only finds out whether there is a child, and does as little as that takes.

    Finding a node's text costs more than finding the node, and a load may have thousands of
    possible stores. So `arrivals` are only cursors, and the caller makes steps of the best.
    """

    def __init__(self, tools: Tools, step: Step, *, glance: bool, most_guesses: int) -> None:
        self._tools = tools
        self._direction = tools.direction
        self._program = tools.direction.program
        self._mentions = tools.mentions
        self._forward = tools.direction.forward
        self._step = step
        self._glance = glance
        self._queue: deque[Cursor] = deque()
        self._seen: set[tuple[Context, int, Stack, bool]] = set()
        self._ends: list[Arrival] = []
        self.arrivals: list[Arrival] = []
        self._most_guesses = most_guesses
        self._searches = self._guesses = 0
        self.omitted = 0
        """How many ways were not followed, for a limit."""
        self.leaf: Leaf | None = None
        """Set if nothing lies beyond the step's own statement."""
        self.reason = ""
        """Why that end is a guess."""

    def run(self) -> "Expansion":
        step = self._step
        starts = [
            Cursor(step.context, node, stack, node, step.mention.site, carried=step.carried)
            for node, stack in step.values
        ]
        self._queue += starts
        self._empty_queue()
        for start in () if self._forward or (self._glance and self.arrivals) else starts:
            self._follow_contents(start)
            self._empty_queue()
        self._add_ends()
        return self

    def run_from(self, sites: Sequence[Site], declared: Sequence[Declaration]) -> "Expansion":
        """For a declaration, given the nodes that use it."""
        is_stored = any(each.kind in VARIABLES for each in declared)
        for site in sites:
            op = self._program.bodies[site[0]].function.ops[site[1]]
            cursor = Cursor(Context.open(site[0]), site[1], (), site[1], site)
            if op == ops.CALL and not is_stored:
                self._move(cursor._replace(node=ops.result_of(site[1])))
            elif op in (ops.LOAD, ops.STORE, ops.CALL) and is_stored:
                reason = guesses.about_declared(self._program, site, declared)
                self._arrive_at(cursor.guessing(reason), Access(site[1], cursor.context, False))
            else:
                self._move(cursor._replace(kind="return" if op == ops.EXIT else "data"))
        self._empty_queue()
        if is_stored and not self.arrivals and not self._forward:
            self.leaf = Leaf.UNWRITTEN
        else:
            self._add_ends()
        return self

    def _empty_queue(self) -> None:
        while self._queue and not (self._glance and self.arrivals):
            if len(self._seen) > _MOST_CURSORS:
                self.omitted += 1
                break
            self._advance(self._queue.popleft())

    def _add_ends(self) -> None:
        ends = sorted(self._ends, key=lambda end: list(Leaf).index(end.leaf or Leaf.UNUSED))
        listed = [end for end in ends if end.leaf and end.leaf.is_hidden]
        if (
            self.arrivals
            or self.omitted
            or not all(self._is_own(end.cursor.shown) for end in listed)
        ):
            self.arrivals += listed
        elif ends and self._step.has_children:
            self.arrivals.append(ends[0])
        elif ends:
            self.leaf, self.reason = ends[0].leaf, ends[0].cursor.reason
        else:
            self.leaf = Leaf.UNUSED if self._forward else Leaf.CONSTANT

    def _end(self, cursor: Cursor, leaf: Leaf) -> None:
        self._ends.append(Arrival(cursor, leaf))

    def _is_own(self, site: Site) -> bool:
        mention = self._mentions.of(site) if site[0] == self._step.context.function else None
        return mention is not None and mention.statement == self._step.mention.statement

    # Where to stop.

    def _move(self, cursor: Cursor) -> None:
        mention = self._mentions.of(cursor.site)
        if mention is not None and mention.op != ops.EXIT:
            if self._stops_at(cursor, mention):
                self.arrivals.append(Arrival(cursor))
                return
            names_it = not self._forward and cursor.kind == "data" and self._is_own(cursor.site)
            if names_it and mention.op in (ops.READ, ops.FIELD, ops.LOAD, ops.RESULT):
                cursor = cursor._replace(via=cursor.via if cursor.stack else mention.text)
            cursor = cursor._replace(shown=cursor.site)
        key = cursor.context, cursor.node, cursor.stack, bool(cursor.reason)
        if key not in self._seen:
            self._seen.add(key)
            self._queue.append(cursor)

    def _stops_at(self, cursor: Cursor, mention: Mention) -> bool:
        if not self._forward and mention.is_parameter:
            return False  # The arguments say more.
        if self._forward and cursor.stack and self._only_takes_fields(cursor):
            return False  # It may be another field.
        if not self._is_own(cursor.site):
            return True
        # A statement is its own child if it is reached again, in a loop or by recursion.
        if cursor.node > cursor.start if self._forward else cursor.node < cursor.start:
            return False
        accesses = (ops.READ, ops.LOAD) if self._forward else (ops.WRITE, ops.STORE, ops.COPY)
        has_tokens = bool(mention.function.tokens[cursor.node])
        return cursor.kind != "data" or (mention.op in accesses and has_tokens)

    def _only_takes_fields(self, cursor: Cursor) -> bool:
        linked = self._direction.linked(cursor.context.function)
        users = {linked.graph.ops[user] for user in linked.users().get(cursor.node, ())}
        return ops.FIELD in users and users <= {ops.FIELD, ops.TRAP}

    # One move.

    def _advance(self, cursor: Cursor) -> None:
        direction, node, stack = self._direction, cursor.node, cursor.stack
        linked = direction.linked(cursor.context.function)
        op = linked.graph.ops[node]
        flows = [] if stack == AS_GUARD else list(direction.flows(linked, node, stack))
        if op == direction.near_access:
            self._follow_memory(cursor, linked)
        # Of several assignments, the nearest comes first.
        for flow in sorted(flows, reverse=op == ops.PHI and not self._forward):
            if self._carries(linked, node, flow):
                self._move(cursor._replace(node=flow.node, stack=flow.stack))
            elif self._forward and flow.selects:
                self._end(cursor, Leaf.POINTER)
        for other in self._choices(linked, node):
            self._move(cursor._replace(node=other, stack=()))
        for site, port in direction.crossings(linked, node, stack):
            if port.slot != CONTROL:
                self._descend(cursor, site, port)
        for port in direction.exits(linked, node, stack):
            if port.slot != CONTROL:
                self._ascend(cursor, port)
        if self._forward and op == ops.BRANCH:
            self._end(cursor, Leaf.CONDITION)
        elif not self._forward and (leaf := self._origin(linked, node)):
            self._end(cursor, leaf)

    def _carries(self, linked: LinkedFunction, node: int, flow: Flow) -> bool:
        """Whether the trace follows this dependence. An element depends on its index, and forward
        on its array. A field is not made to depend on its object, or all would on `this`."""
        graph = linked.graph
        source, user = (node, flow.node) if self._forward else (flow.node, node)
        if graph.ops[user] == ops.TRAP:
            return False
        if not flow.selects or graph.ops[user] == ops.FIELD:
            return True
        if graph.ops[user] != ops.LOAD or guesses.field_of(graph.cells[user]):
            return False
        return self._forward or source != graph.sources[user][0]

    def _choices(self, linked: LinkedFunction, node: int) -> list[int]:
        """The `c` of `c ? a : b` chooses the value, and is not just a guard of the statement."""
        operations, tokens = linked.graph.ops, linked.body.function.tokens
        if operations[node] != (ops.BRANCH if self._forward else ops.WRITE):
            return []
        found = []
        for other in self._direction.control(linked, node):
            branch, write = (node, other) if self._forward else (other, node)
            if operations[branch] == ops.BRANCH and operations[write] == ops.WRITE:
                is_temporary = not linked.body.function.variables[linked.graph.numbers[write]]
                if is_temporary and not tokens[write] and self._is_own((linked.index, branch)):
                    found.append(other)
        return found

    def _origin(self, linked: LinkedFunction, node: int) -> Leaf | None:
        function, op = linked.body.function, linked.graph.ops[node]
        if op == ops.FOREIGN or (op == ops.ADDRESS and _is_library_state(function, node)):
            return None if linked.graph.sources[node] else Leaf.INPUT
        if op == ops.READ and function.tokens[node] and not linked.graph.sources[node]:
            return Leaf.UNWRITTEN
        return None if op == ops.COMPUTE and linked.graph.sources[node] else _ORIGINS.get(op)

    # Calls.

    def _descend(self, cursor: Cursor, site: CallSite, port: Port) -> None:
        context, group = cursor.context, site.group
        call = context.function, site.node
        inside = cursor._replace(kind=self._kind(port, entering=True))
        inside = inside.guessing(guesses.about_callee(self._program, call))
        for callee in group.targets:
            inner = context.descend(site.node, callee)
            carried = cursor.carried or callee == self._tools.home
            for node, stack in self._direction.enter(callee, port):
                self._move(inside._replace(context=inner, node=node, stack=stack, carried=carried))
            if self._glance and self.arrivals:
                return
        if group.unseen:
            self._cross_unseen(cursor, site)
        elif self._forward and self._program.bodies[call[0]].function.calls[site.node].modelled:
            self._end(cursor, Leaf.LIBRARY)

    def _cross_unseen(self, cursor: Cursor, site: CallSite) -> None:
        """Its result may be made of any of its arguments."""
        call = cursor.context.function, site.node
        shown = call if self._mentions.of(call) else cursor.shown
        cursor = cursor.guessing(guesses.about_unseen_callee(self._program, call))
        leaf = Leaf.UNSEEN_ARGUMENT if self._forward else Leaf.UNSEEN_RESULT
        self._end(cursor._replace(shown=shown), leaf)
        for node in [ops.result_of(site.node)] if self._forward else site.arguments:
            self._move(cursor._replace(node=node, stack=()))

    def _ascend(self, cursor: Cursor, port: Port) -> None:
        program, context = self._program, cursor.context
        callee = program.bodies[context.function].function
        cursor = cursor._replace(kind=self._kind(port, entering=False))
        for call, outer in self._callers(context):
            count = len(calls.arguments_of(program.bodies[call[0]].function, call[1]))
            outside = cursor._replace(context=outer).guessing(guesses.about_callee(program, call))
            for each in calls.variadic_ports(callee, port, count):
                for node, stack in self._direction.resume(*call, each):
                    self._move(outside._replace(node=node, stack=stack))
            if self._glance and self.arrivals:
                return
        is_outside = calls.is_called_from_outside(program, context.function)
        if context.is_open and is_outside and not callee.synthetic:
            self._end(cursor, Leaf.OUTSIDE_RESULT if self._forward else Leaf.OUTSIDE_ARGUMENT)

    def _callers(self, context: Context) -> Iterator[tuple[Site, Context]]:
        yield from context.callers()
        for call in calls.calls_of(self._program, context.function) if context.is_open else ():
            self._direction.summaries.check()
            yield call, Context.open(call[0])

    def _kind(self, port: Port, *, entering: bool) -> str:
        if port.slot == RAISED:
            return "exception"
        return "argument" if entering == self._forward else "return"

    # Memory.

    def _follow_memory(self, cursor: Cursor, linked: LinkedFunction) -> None:
        function, node = linked.body.function, cursor.node
        if _is_library_state(function, function.operands[node][0]):
            self._end(cursor, Leaf.OUTPUT if self._forward else Leaf.INPUT)
            return
        if self._glance:
            self._glance_at_memory(cursor, linked)
            return
        is_named = guesses.field_of(function.cells[node]) and self._is_own(cursor.site)
        is_variable = function.ops[function.operands[node][0]] == ops.ADDRESS
        self._searches += not (is_named or is_variable) or bool(cursor.reason)
        if self._searches > _MOST_SEARCHES and (cursor.reason or not (is_named or is_variable)):
            self.omitted += 1
            return
        is_explained, doubts = False, self._tools.doubts
        for access in self._search().run(cursor.context, node, linked.bits[node]):
            reason = doubts.between(cursor.site, access.site)
            is_explained |= not reason
            self._guesses += bool(reason)
            if reason and self._guesses > self._most_guesses:
                self.omitted += 1
            else:
                self._arrive_at(cursor.guessing(reason), access)
        if self._forward:
            self._end(cursor, Leaf.UNREAD)
        elif not is_explained:
            self._follow_pointer(cursor, linked)

    def _glance_at_memory(self, cursor: Cursor, linked: LinkedFunction) -> None:
        """A search costs too much for a glance. If it later finds nothing, that is the child."""
        if self._forward and not self._tools.unordered.all_accessors(linked.bits[cursor.node]):
            self._end(cursor, Leaf.UNREAD)
        else:
            self.arrivals.append(Arrival(cursor))

    def _follow_pointer(self, cursor: Cursor, linked: LinkedFunction) -> None:
        """No store is known to have written an element, so it came with its array: `argv[1]`."""
        pointer = linked.graph.sources[cursor.node][0]
        is_variable = linked.graph.ops[pointer] == ops.ADDRESS
        if is_variable or guesses.field_of(linked.graph.cells[cursor.node]):
            self._end(cursor, Leaf.UNWRITTEN)
        else:
            self._move(cursor._replace(node=pointer, stack=()))

    def _follow_contents(self, cursor: Cursor) -> None:
        """Where a string or a collection is handed on by name, what this function and its callees
        have put into it counts as its value."""
        linked = self._direction.linked(cursor.context.function)
        graph, value = linked.graph, cursor.node
        if graph.ops[value] in (ops.WRITE, ops.STORE):
            value = graph.sources[value][graph.ops[value] == ops.STORE]
        if graph.ops[value] not in _NAMES_A_POINTER or cursor.stack:
            return
        if linked.body.index.pointers[value] == NO_POINTER:
            return
        bits = self._direction.linkage.regions.read(linked.pointee(value), _CONTENTS)
        named = self._mentions.of((linked.index, value))
        cursor = cursor._replace(via=f"contents of {named.text}" if named else "")
        if guesses.is_known(linked.pointee(value)) and bits:
            found = self._search().run(cursor.context, value, bits, upward=False)
        else:  # Only a store through this very pointer is sure.
            stores = self._direction.scan(linked, value, bits, {}).accesses
            found = [Access(store, cursor.context, False) for store in stores]
        for access in found:
            if guesses.surely_fills(self._program, access.site, (linked.index, value)):
                self._arrive_at(cursor, access)

    def _search(self) -> AccessSearch:
        budget = 0 if self._glance else MOST_INSTRUCTIONS // max(1, self._searches)
        return AccessSearch(self._direction, self._tools.unordered, self._tools.home, budget)

    def _arrive_at(self, cursor: Cursor, access: Access) -> None:
        function = self._program.bodies[access.context.function].function
        cursor = cursor._replace(
            context=access.context,
            node=access.node,
            stack=(),
            kind="memory",
            carried=cursor.carried or access.carried,
        )
        is_elsewhere = function.tokens[access.node] and access.site[0] != self._step.mention.site[0]
        if function.ops[access.node] == ops.CALL:
            leaf = Leaf.UNSEEN_READ if self._forward else Leaf.UNSEEN_WRITE
            self.arrivals.append(Arrival(cursor._replace(shown=access.site), leaf))
        elif is_elsewhere and (self._forward or not _stores_parameter(function, access.node)):
            self.arrivals.append(Arrival(cursor))
        else:
            self._move(cursor)


def _stores_parameter(function: Function, store: int) -> bool:
    return function.ops[function.operands[store][1]] == ops.PARAMETER


def _is_library_state(function: Function, pointer: int) -> bool:
    """Whether the pointer is taken straight from a global of the library models."""
    op, operands = function.ops[pointer], function.operands[pointer]
    if op == ops.ADDRESS:
        return function.places[pointer].name.startswith(_LIBRARY_STATE)
    sources = operands if op == ops.MERGE else operands[:1] if op in _TO_POINTER else ()
    return bool(sources) and all(_is_library_state(function, source) for source in sources)
