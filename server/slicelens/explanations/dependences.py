"""The dependences that a slice follows, as explicit links that remember what led to them.

The rules are those of `slicing/traversal.py`: a link that has gone down into a callee does not come
back up, and a summary steps over the call instead. So a chain of links respects calling context and
fields just as the slice does.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from slicelens.explanations import calls, guesses
from slicelens.explanations.directions import Direction, Value
from slicelens.explanations.unordered import Unordered
from slicelens.graphs.constraints import IDENTITY
from slicelens.ir import ops
from slicelens.memory.call_graph import Group
from slicelens.slicing import criteria
from slicelens.slicing.call_ports import callback_ports
from slicelens.slicing.linked_function import NO_NODE, CallSite, LinkedFunction
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site, by_function
from slicelens.slicing.summaries import bounded
from slicelens.slicing.walk import (
    AS_GUARD,
    CONTROL,
    CONTROL_PORT,
    MEMORY,
    RAISED,
    RAISED_PORT,
    RESULT_PORT,
    Port,
    memory_port,
)

_WHOLE_VALUE = Port(0)
_RAISERS = (ops.THROW, ops.TRAP, ops.RAISED)
_CONTENTS = "contents"


class Role(Enum):
    """What a call has to do with the memory that a chain goes through."""

    NONE = auto()
    WRITES = auto()
    """It writes what the next step reads. Its summary, or a guess, says how."""
    READS = auto()
    HOLDS_WRITE = auto()
    """The write that the chain shows happens during it."""
    HOLDS_READ = auto()


@dataclass(slots=True, eq=False)
class Link:
    """A node that has been reached, and what is to be done there. With `NO_NODE` it is only work
    that has been put off, such as a search of one function."""

    function: int
    node: int
    parent: "Link | None"
    kind: str
    """Of the dependence that ties it to its parent."""
    top: bool
    """It may go up to callers: AL's tag."""
    action: "Callable[[Dependences, Link], Iterable[Link]] | None"
    port: Port = _WHOLE_VALUE
    """The fields, or the regions, that are wanted."""
    reason: str = ""
    """Why the dependence is a guess, if it is one."""
    role: Role = Role.NONE
    access: "Link | None" = None
    """Where its memory dependence began, if it is part of one."""
    unordered: bool = False
    """The dependence follows no path of calls."""

    @property
    def is_whole_value(self) -> bool:
        return self.action is Dependences._value and not self.port.stack


class Dependences:
    """With `inside`, links stay in those functions. With `repeat`, a load's stores are found even
    if they were found for another load before."""

    def __init__(
        self,
        program: Program,
        options: Options,
        check: Callable[[], None],
        inside: Container[int] | None = None,
        *,
        repeat: bool = False,
    ) -> None:
        self.program = program
        self.forward = options.forward
        self.direction = Direction.of(
            program, program.summaries(options._replace(thin=False), check)
        )
        self.doubts = guesses.MemoryDoubts(program)
        self.work = 0
        """Counts links, and the states of memory that were passed."""
        self.uses_summaries = True
        """Otherwise only the calls that have none are stepped over."""
        self._summaries = program.summaries(options, check)
        self._unordered = Unordered(self.direction)
        self._thin = options.thin
        self._inside = inside
        self._repeat = repeat
        self._done: dict[object, int] = {}
        self._memory_seen: dict[object, dict[int, int]] = {}
        self._near, self._far = (Role.WRITES, Role.READS)[:: 1 if self.forward else -1]
        held = (Role.HOLDS_WRITE, Role.HOLDS_READ)
        self._holds_near, self._holds_far = held[:: 1 if self.forward else -1]

    def starts(self, sites: Sequence[Site]) -> list[Link]:
        """For a criterion's nodes, the parts of its calls, and what it points to."""
        found = []
        for function, nodes in by_function(sites).items():
            walk = self._summaries.new_walk(function)
            contents = criteria.start(walk, nodes, self.program.linkage.regions)
            for node, _ in walk.pending:
                found.append(Link(function, node, None, "criterion", True, Dependences._value))
            for node, bits in contents:
                action, port = Dependences._contents, memory_port(bits)
                found.append(Link(function, node, None, "criterion", True, action, port))
        return found

    def at_values(self, sites: Sequence[Site]) -> list[Link]:
        """For just these nodes. A call stands for its result too."""
        bodies = self.program.bodies
        results = [(f, ops.result_of(n)) for f, n in sites if bodies[f].function.ops[n] == ops.CALL]
        return [
            Link(*site, None, "criterion", True, Dependences._value) for site in [*sites, *results]
        ]

    def site_of(self, link: Link) -> Site | None:
        """None if it has no tokens. A call's three instructions count as one."""
        function, node = self.program.bodies[link.function].function, link.node
        if not 0 <= node < len(function.ops):
            return None
        op = function.ops[node]
        if op == ops.RESULT or op == ops.RAISED:
            node = ops.call_of(node) if op == ops.RESULT else ops.call_of_raised(node)
        return (link.function, node) if function.tokens[node] else None

    def is_new(self, link: Link) -> bool:
        """Whether it asks for anything that no earlier link did. If so, that now counts as done."""
        port = link.port
        key = link.action, link.function, link.node, port.slot, port.stack, self._sought(link)
        done = self._done.get((key, True), 0)
        if not link.top:
            done |= self._done.get((key, False), 0)
        wanted = port.bits or 1
        if wanted & done == wanted:
            return False
        self._done[key, link.top] = done | wanted
        return True

    def following(self, link: Link) -> list[Link]:
        found = link.action(self, link) if link.action else ()
        kept = [each for each in found if self._inside is None or each.function in self._inside]
        self.work += 1 + len(kept)
        return kept

    def _sought(self, link: Link) -> str:
        """Searches for different fields are kept apart. Otherwise one for which a store is a guess
        could hide that store from one for which it is sure."""
        access = link.access
        if access is None or link.action is Dependences._value:
            return ""
        if access.action is Dependences._contents:
            return _CONTENTS
        function = self.program.bodies[access.function].function
        is_access = function.ops[access.node] == self.direction.near_access
        return guesses.field_of(function.cells[access.node]) if is_access else ""

    # Values and control.

    def _value(self, link: Link) -> Iterator[Link]:
        direction, node, stack = self.direction, link.node, link.port.stack
        linked = direction.linked(link.function)
        graph = linked.graph
        if stack == AS_GUARD:
            stack = ()
        elif not self._thin:
            for other in direction.control(linked, node):
                guard = graph.ops[node if self.forward else other]
                wanted = AS_GUARD if other in graph.pseudo_predicates else ()
                yield self._at(
                    link, (other, wanted), "exception" if guard in _RAISERS else "control"
                )
        for flow in direction.flows(linked, node, stack):
            if not (flow.selects and self._thin):
                is_caught = graph.ops[flow.node if self.forward else node] == ops.CAUGHT
                yield self._at(link, flow[:2], "exception" if is_caught else "data")
        if not self._thin:
            yield from self._dispatch(link, linked)
        for site, port in direction.crossings(linked, node, stack):
            if not site.group.empty:
                yield from self._cross(link, site, bounded(port))
        for port in direction.exits(linked, node, stack) if link.top else ():
            yield from self._ascend(link, bounded(port))
        if graph.ops[node] == direction.near_access:
            for other in direction.forwarded(linked, node):
                yield self._at(link, (other, ()), "memory")
            yield from self._begin_memory(link, linked.bits[node])

    def _at(self, parent: Link, value: Value, kind: str, function: int | None = None) -> Link:
        function = parent.function if function is None else function
        port = Port(0, value[1]) if value[1] else _WHOLE_VALUE
        return Link(function, value[0], parent, kind, parent.top, Dependences._value, port)

    def _dispatch(self, link: Link, linked: LinkedFunction) -> Iterator[Link]:
        """A receiver or a function pointer decides what is called."""
        if self.forward:
            for call, position in linked.graph.dependants().passed_to.get(link.node, ()):
                site = linked.site(call)
                chooses = position == 0 and site.selector == link.node and not link.port.stack
                if chooses and not site.group.empty:
                    yield self._at(link, (call, ()), "data")
        elif linked.graph.ops[link.node] == ops.CALL:
            site = linked.site(link.node)
            if site.selector != NO_NODE and not site.group.empty:
                yield self._at(link, (site.selector, (IDENTITY,)), "data")

    # Calls.

    def _cross(self, link: Link, site: CallSite, port: Port) -> Iterator[Link]:
        """Into a call's callees, and over it."""
        call = link.function, site.node
        if not self.forward:
            yield self._at(link, (site.node, ()), "data")
        yield from self._enter_all(link, site.group, port, guesses.about_callee(self.program, call))
        if site.group.callbacks and site.group.callbacks.targets:
            yield Link(*call, link, "data", link.top, Dependences._call_back, port)
        kind = "argument" if self.forward and port.slot != CONTROL else "data"
        # The call itself is reached for certain. Only what lies beyond it may be a guess.
        yield Link(*call, link, kind, link.top, Dependences._step_over, port)

    def _enter_all(self, link: Link, group: Group, port: Port, reason: str) -> Iterator[Link]:
        """Many calls share a group of many callees, so that is entered once at each port."""
        if group.wide:
            key = group.vertex, port.slot, port.stack, self._sought(link)
            done, wanted = self._done.get(key, 0), port.bits or 1
            if wanted & done == wanted:
                return
            self._done[key] = done | wanted
        for callee in group.targets:
            yield from self._enter(link, callee, port, reason)

    def _enter(self, link: Link, callee: int, port: Port, reason: str) -> Iterator[Link]:
        if port.slot == MEMORY:
            if bits := port.bits & self.direction.far_bits(callee):
                action, port = Dependences._search_callee, memory_port(bits)
                yield Link(
                    callee,
                    NO_NODE,
                    link,
                    "memory",
                    False,
                    action,
                    port,
                    reason,
                    access=link.access or link,
                )
        else:
            kind = _kind_at(port, "argument" if self.forward else "return")
            yield Link(callee, NO_NODE, link, kind, False, Dependences._begin_callee, port, reason)

    def _begin_callee(self, link: Link) -> Iterator[Link]:
        for value in self.direction.enter(link.function, link.port):
            yield self._at(link, value, "data")

    def _call_back(self, link: Link) -> Iterator[Link]:
        site = self.direction.linked(link.function).site(link.node)
        for port in callback_ports(self._summaries, site, link.port):
            if site.group.callbacks:
                yield from self._enter_all(link, site.group.callbacks, port, guesses.CALLED_BACK)

    def _step_over(self, link: Link) -> Iterator[Link]:
        site = self.direction.linked(link.function).site(link.node)
        if not (self.uses_summaries or site.group.coarse or link.port.slot == CONTROL):
            return
        ports = self._summaries.across(site, link.port)
        reason = guesses.about_summary(self.program, (link.function, link.node))
        for port in self._all_ports(site) if ports is None else ports:
            for found in self._resume(link, site, port, "data"):
                found.reason = reason
                yield found

    def _all_ports(self, site: CallSite) -> list[Port]:
        memory = memory_port(self.direction.near_bits(site))
        if self.forward:
            return [RESULT_PORT, RAISED_PORT, memory]
        return [CONTROL_PORT, *map(Port, range(len(site.arguments))), memory]

    def _resume(self, link: Link, site: CallSite, port: Port, kind: str) -> Iterator[Link]:
        """Go on in the link's function, from the far side of one of its calls."""
        if port.slot != MEMORY:
            for value in self.direction.resume(link.function, site.node, port):
                is_argument = port.slot >= 0 and not self.forward
                yield self._at(link, value, "argument" if is_argument else kind)
        elif bits := port.bits & self.direction.near_bits(site):
            action, port = Dependences._leave_call, memory_port(bits)
            yield Link(
                link.function, site.node, link, kind, link.top, action, port, role=self._near
            )

    def _ascend(self, link: Link, port: Port) -> Iterator[Link]:
        """To each call of the link's function. No caller's graph is built until its turn comes."""
        program, function = self.program, link.function
        kind = _kind_at(port, "return" if self.forward else "argument")
        is_memory = port.slot == MEMORY
        action = Dependences._search_caller if is_memory else Dependences._arrive_at_call
        role, access = (self._holds_near, link.access or link) if is_memory else (Role.NONE, None)
        for call in calls.calls_of(program, function):
            count = len(calls.arguments_of(program.bodies[call[0]].function, call[1]))
            reason = guesses.about_callee(program, call)
            for each in calls.variadic_ports(program.bodies[function].function, port, count):
                yield Link(*call, link, kind, True, action, each, reason, role, access)
        if any(group.called_back_by for group in program.linkage.calls.groups_of[function]):
            yield Link(function, NO_NODE, link, kind, True, Dependences._leave_callback)

    def _arrive_at_call(self, link: Link) -> Iterator[Link]:
        for value in self.direction.resume(link.function, link.node, link.port):
            yield self._at(link, value, "data")

    def _leave_callback(self, link: Link) -> Iterator[Link]:
        for call in calls.calls_back_to(self.program, link.function):
            yield Link(
                *call, link, "call", True, Dependences._arrive_at_unseen, reason=guesses.CALLED_BACK
            )

    def _arrive_at_unseen(self, link: Link) -> Iterator[Link]:
        site = self.direction.linked(link.function).site(link.node)
        for port in self._all_ports(site):
            yield from self._resume(link, site, port, "data")

    # Memory.

    def _contents(self, link: Link) -> Iterator[Link]:
        return self._begin_memory(link, link.port.bits)

    def _leave_call(self, link: Link) -> Iterator[Link]:
        yield from self._begin_memory(link, link.port.bits)
        site = self.direction.linked(link.function).site(link.node)
        if not self.forward:
            yield from self._anywhere(link, link, link.port.bits & site.late_reads)

    def _begin_memory(self, link: Link, bits: int) -> Iterator[Link]:
        """From a load, a store, or a call that stands for some."""
        yield from self._scan(link, link, link.node, bits)
        shared = self._unordered.in_other_threads(link.function, link.node, bits)
        yield from self._anywhere(link, link, shared)
        if self.forward:
            action, port = Dependences._enter_later_roots, memory_port(bits)
            yield Link(link.function, NO_NODE, link, "memory", True, action, port, access=link)

    def _search_callee(self, link: Link) -> Iterator[Link]:
        return self._scan(link, link.access or link, None, link.port.bits)

    def _search_caller(self, link: Link) -> Iterator[Link]:
        bits, site = link.port.bits, self.direction.linked(link.function).site(link.node)
        if self._sought(link) != _CONTENTS:
            bits &= self.direction.near_bits(site)
        yield from self._scan(link, link.access or link, link.node, bits)
        if not self.forward:
            yield from self._anywhere(link, link.access or link, bits & site.late_reads)

    def _scan(self, link: Link, access: Link, node: int | None, bits: int) -> Iterator[Link]:
        function = link.function
        probe = Link(function, NO_NODE, link, "memory", link.top, None, access=access)
        key = function, link.top, self._sought(probe)
        seen = {} if self._repeat else self._memory_seen.setdefault(key, {})
        before = len(seen)
        scan = self.direction.scan(self.direction.linked(function), node, bits, seen)
        self.work += (len(seen) - before) // 4
        for other in scan.accesses:
            yield self._hit(link, access, (function, other))
        for site, touched in scan.calls:
            yield from self._meet_call(link, access, site, touched)
        if scan.leaving and link.top:
            yield from self._ascend(probe, memory_port(scan.leaving))
            yield from self._leave_program(probe, access, scan.leaving)

    def _hit(self, link: Link, access: Link, site: Site) -> Link:
        found = self._at(link, (site[1], ()), "memory", site[0])
        found.access = access
        near = self.program.bodies[access.function].function.ops[access.node]
        if near == self.direction.near_access and access.action is Dependences._value:
            found.reason = self.doubts.between((access.function, access.node), site)
        return found

    def _meet_call(self, link: Link, access: Link, site: CallSite, bits: int) -> Iterator[Link]:
        call, port = (link.function, site.node), memory_port(bits)
        if site.group.empty:
            return
        for action, role in (
            (Dependences._cross_by_memory, self._far),
            (Dependences._descend_by_memory, self._holds_far),
        ):
            yield Link(*call, link, "memory", link.top, action, port, "", role, access)

    def _cross_by_memory(self, link: Link) -> Iterator[Link]:
        if not self.forward:
            yield self._at(link, (link.node, ()), "data")
        yield Link(
            link.function, link.node, link, "data", link.top, Dependences._step_over, link.port
        )

    def _descend_by_memory(self, link: Link) -> Iterator[Link]:
        group = calls.group_at(self.program, (link.function, link.node))
        reason = guesses.about_callee(self.program, (link.function, link.node))
        yield from self._enter_all(link, group, link.port, reason)
        if group.callbacks and group.callbacks.targets:
            yield from self._call_back(link)

    # Memory that follows no call.

    def _leave_program(self, link: Link, access: Link, bits: int) -> Iterator[Link]:
        for other in self._unordered.at_start(link.function):
            if touched := bits & self.direction.far_bits(other):
                action, port = Dependences._search_callee, memory_port(touched)
                yield Link(other, NO_NODE, link, "memory", True, action, port, access=access)
        if not self.forward:
            is_contents = self._sought(link) == _CONTENTS
            lasting, _ = self._unordered.left_for(link.function, bits, contents=is_contents)
            yield from self._anywhere(link, access, lasting)

    def _anywhere(self, link: Link, access: Link, bits: int) -> Iterator[Link]:
        if bits:
            action, port = Dependences._search_program, memory_port(bits)
            yield Link(link.function, NO_NODE, link, "memory", True, action, port, access=access)

    def _unsearched(self, link: Link) -> int:
        """The link's regions, without those that the whole program has been searched for."""
        key = link.action, self.program.linkage.calls.island[link.function], self._sought(link)
        done = self._done.get(key, 0)
        self._done[key] = done | link.port.bits
        bits = link.port.bits & ~done
        self.work += len(self.program.bodies) // 50 if bits else 0
        return bits

    def _search_program(self, link: Link) -> Iterator[Link]:
        bits = self._unordered.with_twins(self._unsearched(link))
        for other in self._unordered.accessors(link.function, bits) if bits else ():
            action, port = Dependences._search_whole, memory_port(bits)
            yield Link(
                other,
                NO_NODE,
                link,
                "memory",
                True,
                action,
                port,
                access=link.access,
                unordered=True,
            )

    def _search_whole(self, link: Link) -> Iterator[Link]:
        function, bits, access = link.function, link.port.bits, link.access or link
        for node in self._unordered.accesses(function, bits):
            if self.program.bodies[function].function.ops[node] == ops.CALL:
                site = self.direction.linked(function).site(node)
                yield from self._meet_call(link, access, site, bits)
            else:
                yield self._hit(link, access, (function, node))

    def _enter_later_roots(self, link: Link) -> Iterator[Link]:
        bits = self._unsearched(link)
        for root, read in self._unordered.later_roots(link.function, bits) if bits else ():
            action, port = Dependences._search_callee, memory_port(read)
            yield Link(
                root,
                NO_NODE,
                link,
                "memory",
                True,
                action,
                port,
                access=link.access,
                unordered=True,
            )


def _kind_at(port: Port, of_values: str) -> str:
    return {MEMORY: "memory", CONTROL: "call", RAISED: "exception"}.get(port.slot, of_values)
