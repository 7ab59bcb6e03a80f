"""All that linking needs to know of one function.

Facts speak of *pointers*, numbered within the function, and not of nodes. An edit that leaves
them equal therefore leaves the whole-program analysis as it is.
"""

from array import array
from typing import Final, NamedTuple

from slicelens.graphs.algorithms import postorder, reverse
from slicelens.graphs.control_flow import ControlFlow, possible_routes
from slicelens.graphs.data_flow import DataFlow
from slicelens.ir import ops
from slicelens.ir.details import ANY_KEY, DIRECT, INDIRECT, Call, Cell, Handler, Place, Raise, Shift
from slicelens.ir.function import Function
from slicelens.ir.ops import call_of, raised_of, result_of

NO_POINTER: Final = -1
NO_CALL: Final = -1

Access = tuple[int, Cell]


class CallFact(NamedTuple):
    call: Call
    target: int
    arguments: tuple[int, ...]
    result: int
    repeats: bool


class Facts(NamedTuple):
    symbol: str
    role: int
    has_text: bool
    """False for what a front end or a model made up, which only matters if it is called."""
    returns: bool
    last_calls: tuple[int, ...] | None
    """It returns only if one of these calls does. None if it may without them."""
    variadic: bool
    defines: tuple[str, ...]
    pointers: int
    parameters: tuple[int, ...]
    result: int
    addresses: tuple[tuple[int, Place], ...]
    allocations: tuple[tuple[int, str, bool], ...]
    """The pointer, the type, and whether it is in a loop."""
    foreign: tuple[int, ...]
    escapes: tuple[int, ...]
    copies: tuple[tuple[int, int], ...]
    offsets: tuple[tuple[int, Shift, int], ...]
    pointer_loads: tuple[tuple[int, Cell, int], ...]
    pointer_stores: tuple[tuple[int, Cell, int], ...]
    reads: tuple[Access, ...]
    writes: tuple[Access, ...]
    calls: tuple[CallFact, ...]
    raises: tuple[tuple[Raise, int], ...]
    """With the index of the call, or `NO_CALL`."""
    handlers: tuple[Handler, ...]
    pointees: tuple[tuple[int, str], ...]
    """Pointers, each with the struct or class that it is declared to point to."""
    boxed_types: tuple[str, ...]
    """The classes, such as records, whose objects it builds as plain values."""


class NodeIndex(NamedTuple):
    """From instructions to facts."""

    pointers: "array[int]"
    calls: tuple[int, ...]
    """The node of each of the facts' calls."""


def gather(function: Function) -> tuple[Facts, NodeIndex]:
    return _Gatherer(function).gather()


_SAME_POINTER = frozenset((ops.READ, ops.WRITE, ops.COPY, ops.EXIT))
_JOINS = frozenset((ops.PHI, ops.MERGE, ops.BUILD, ops.UPDATE))
_UNRESOLVED = -2
_COMPONENT_SEARCH = 200


class _Gatherer:
    def __init__(self, function: Function) -> None:
        routes = possible_routes(function)
        flow = ControlFlow(function, routes)
        data = DataFlow(function, flow, routes)
        self.function, self.flow = function, flow
        self.returns = data.returns
        self.ops, self.sources = data.ops, data.sources
        self.calls, self.cells = function.calls, function.cells
        self.in_loop = _nodes_in_loops(flow)
        self.carries = self._find_carriers()
        self.resolved = [_UNRESOLVED if carries else NO_POINTER for carries in self.carries]
        self.count = 0
        self.shared: dict[object, int] = {}
        self.open_joins: list[tuple[int, int]] = []
        self.addresses: list[tuple[int, Place]] = []
        self.allocations: list[tuple[int, str, bool]] = []
        self.boxed_types: set[str] = set()
        self.foreign: list[int] = []
        self.copies: list[tuple[int, int]] = []
        self.offsets: list[tuple[int, Shift, int]] = []
        self.loads: list[tuple[int, Cell, int]] = []
        self.stores: dict[tuple[int, Cell, int], None] = {}

    def gather(self) -> tuple[Facts, NodeIndex]:
        function, sources, cells = self.function, self.sources, self.cells
        raised = function.raises
        size = len(function.ops)
        pointers = self.resolved
        for node in range(size):
            if pointers[node] == _UNRESOLVED:
                self._pointer(node)
        while self.open_joins:
            self._close_join(*self.open_joins.pop())

        call_nodes: list[int] = []
        reads: dict[Access, None] = {}
        writes: dict[Access, None] = {}
        calls: list[CallFact] = []
        raises: dict[tuple[Raise, int], None] = {}
        escapes: dict[int, None] = {}
        for node, op in enumerate(function.ops):
            if op < ops.ESCAPE:
                continue
            if op == ops.LOAD:
                reads[pointers[sources[node][0]], cells[node]] = None
            elif op == ops.STORE:
                base, value = pointers[sources[node][0]], pointers[sources[node][1]]
                writes[base, cells[node]] = None
                if base != NO_POINTER and value != NO_POINTER:
                    self.stores[base, cells[node], value] = None
            elif op == ops.CALL:
                call_nodes.append(node)
                raises[raised[raised_of(node)], len(calls)] = None
                calls.append(self._call(node))
            elif op == ops.THROW or op == ops.TRAP:
                raises[raised[node], NO_CALL] = None
            if op == ops.ESCAPE or op == ops.THROW:
                escapes.update(dict.fromkeys([pointers[source] for source in sources[node]]))
        escapes.pop(NO_POINTER, None)
        typed = [(pointers[node], name) for node, name in function.pointees]
        facts = Facts(
            function.symbol,
            function.role,
            not function.synthetic or bool(function.expressions),
            self.returns,
            self._last_calls(call_nodes),
            function.variadic,
            function.defines,
            self.count,
            tuple([pointers[node] for node in function.parameters]),
            pointers[size - 1],
            tuple(self.addresses),
            tuple(self.allocations),
            tuple(self.foreign),
            tuple(escapes),
            tuple(self.copies),
            tuple(self.offsets),
            tuple(self.loads),
            tuple(self.stores),
            tuple(reads),
            tuple(writes),
            tuple(calls),
            tuple(raises),
            tuple([handler._replace(label=0) for handler in function.handlers]),
            tuple([each for each in dict.fromkeys(typed) if each[0] != NO_POINTER]),
            tuple(sorted(self.boxed_types)),
        )
        return facts, NodeIndex(array("i", pointers[:size]), tuple(call_nodes))

    def _last_calls(self, call_nodes: list[int]) -> tuple[int, ...] | None:
        """Go back from the end, and stop at each call that is no library's."""
        flow = self.flow
        live = bytearray(flow.end + 1)
        postorder(flow.successors, 0, live)
        last: dict[int, int] = {}
        for index, node in enumerate(call_nodes):
            if not self.calls[node].modelled:
                last[flow.block_of(node)] = index
        # A missing label, in half-typed code, leads to the end too.
        pending = [
            block
            for block in range(flow.end)
            if live[block] and flow.end in flow.successors[block]
            if self.ops[flow.starts[block + 1] - 1] != ops.THROW
        ]
        predecessors, seen, found = reverse(flow.successors), set(pending), []
        while pending:
            block = pending.pop()
            if block in last:
                found.append(last[block])
            elif block == 0:
                return None
            else:
                new = [each for each in predecessors[block] if live[each] and each not in seen]
                seen.update(new)
                pending += new
        is_direct = all(self.calls[call_nodes[index]].kind == DIRECT for index in found)
        # A handler may run although no call before it has returned.
        return tuple(sorted(found)) if is_direct and not self.function.handlers else None

    def _call(self, node: int) -> CallFact:
        call = self.calls[node]
        operands = [self.resolved[source] for source in self.sources[node]]
        target = operands.pop(0) if call.kind == INDIRECT else NO_POINTER
        repeats = bool(self.in_loop[node]) or call.concurrent
        return CallFact(call, target, tuple(operands), self.resolved[result_of(node)], repeats)

    def _find_carriers(self) -> bytearray:
        """The nodes whose values may hold a pointer."""
        sources, function = self.sources, self.function
        carries = bytearray(len(self.ops))
        users: dict[int, list[int]] = {}
        pending: list[int] = []
        for node, op in enumerate(self.ops):
            inputs: tuple[int, ...] = ()
            if op in _SAME_POINTER or op == ops.OFFSET:
                inputs = sources[node][:1]
            elif op == ops.COMPUTE:
                continue
            elif op in _JOINS and not (op == ops.BUILD and function.composites[node].boxed_type):
                inputs = sources[node]
            elif op == ops.FIELD:
                inputs = sources[node][:1] if function.components[node].pointer else ()
            elif self._makes_pointer(node, op):
                carries[node] = 1
            for source in inputs:
                if carries[source]:
                    carries[node] = 1
                    if node in users:
                        pending.append(node)
                    break
                users.setdefault(source, []).append(node)
            if carries[node] and not inputs and node in users:
                pending.append(node)
        while pending:
            for user in users.pop(pending.pop(), ()):
                if not carries[user]:
                    carries[user] = 1
                    pending.append(user)
        return carries

    def _makes_pointer(self, node: int, op: int) -> bool:
        if op == ops.LOAD:
            return self.cells[node].pointer
        if op == ops.RESULT:
            return self.calls[call_of(node)].pointer
        if op == ops.PARAMETER:
            return self.function.pointer_parameters[self.function.numbers[node]]
        return op in (ops.ADDRESS, ops.ALLOCATE, ops.FOREIGN, ops.CAUGHT, ops.BUILD)

    def _pointer(self, node: int) -> int:
        pointer = self.resolved[node]
        if pointer == _UNRESOLVED:
            pointer = self.resolved[node] = self._resolve(node)
        return pointer

    def _fresh(self) -> int:
        self.count += 1
        return self.count - 1

    def _resolve(self, node: int) -> int:
        op, sources = self.ops[node], self.sources[node]
        if op in _SAME_POINTER:
            return self._pointer(sources[0])
        if op in _JOINS:
            pointer = self._fresh()
            self.open_joins.append((node, pointer))
            return pointer
        if op == ops.FIELD:
            key, boxed, _ = self.function.components[node]
            if boxed:
                return self._load(self._pointer(sources[0]), Cell(key, pointer=True))
            return self._pointer(self._component(sources[0], key))
        if op == ops.LOAD:
            return self._load(self._pointer(sources[0]), self.cells[node])
        if op == ops.OFFSET:
            base, shift = self._pointer(sources[0]), self.function.shifts[node]
            if (base, shift) not in self.shared:
                self.shared[base, shift] = self._fresh()
                self.offsets.append((base, shift, self.count - 1))
            return self.shared[base, shift]
        if op == ops.ADDRESS:
            place = self.function.places[node]
            if place not in self.shared:
                self.shared[place] = self._fresh()
                self.addresses.append((self.count - 1, place))
            return self.shared[place]
        if op == ops.FOREIGN or op == ops.CAUGHT:
            if not self.foreign:
                self.foreign.append(self._fresh())
            return self.foreign[0]
        if op == ops.ALLOCATE:
            self.allocations.append(
                (self.count, self.function.names[node], bool(self.in_loop[node]))
            )
        return self._fresh()

    def _load(self, base: int, cell: Cell) -> int:
        if base == NO_POINTER:
            return NO_POINTER
        if (base, cell) not in self.shared:
            self.shared[base, cell] = self._fresh()
            self.loads.append((base, cell, self.count - 1))
        return self.shared[base, cell]

    def _component(self, node: int, key: str) -> int:
        """The value in a field, where straight-line code shows it. Otherwise a composite, whose
        pointer stands for all those in it."""
        for _ in range(_COMPONENT_SEARCH):
            op, sources = self.ops[node], self.sources[node]
            if op in _SAME_POINTER and sources:
                node = sources[0]
            elif op == ops.UPDATE and ANY_KEY not in (key, self.function.names[node]):
                if self.function.names[node] == key:
                    return sources[1]
                node = sources[0]
            else:
                if op == ops.BUILD and key != ANY_KEY:
                    keys = self.function.composites[node].keys
                    if keys.count(key) == 1 and ANY_KEY not in keys:
                        return sources[keys.index(key)]
                break
        return node

    def _close_join(self, node: int, pointer: int) -> None:
        values = [self._pointer(source) for source in self.sources[node]]
        if self.ops[node] == ops.BUILD and self.function.composites[node].boxed_type:
            self.allocations.append((pointer, self.function.composites[node].boxed_type, True))
            self.boxed_types.add(self.function.composites[node].boxed_type)
            for key, value in zip(self.function.composites[node].keys, values, strict=True):
                if value != NO_POINTER:
                    self.stores[pointer, Cell(key, pointer=True), value] = None
        else:
            self.copies += [(value, pointer) for value in dict.fromkeys(values) if value >= 0]


def _nodes_in_loops(flow: ControlFlow) -> bytearray:
    """Each node of a cycle lies between the two ends of one of the cycle's backward edges."""
    marks = bytearray(flow.starts[-1])
    for block, successors in enumerate(flow.successors):
        if successors and min(successors) <= block:
            start, end = flow.starts[min(successors)], flow.starts[block + 1]
            marks[start:end] = b"\1" * (end - start)
    return marks
