"""Summary edges, after Horwitz, Reps and Binkley, found on demand.

A summary is what a walk that enters a function at one port finds at its far side. The walk is the
one that slices use, so summaries keep field constraints and obey the pseudo-predicate rule. A
function's memory is split into a bounded number of ports, so that they can be kept and shared.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.ir.details import Cell
from slicelens.memory.linkage import Linkage
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.backward import BackwardWalk
from slicelens.slicing.forward import ForwardWalk
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.options import Options
from slicelens.slicing.ports import memory_ports
from slicelens.slicing.value_walks import BackwardValueWalk, ForwardValueWalk
from slicelens.slicing.walk import CONTROL, MEMORY, Port, Walk, memory_port

Summary = tuple[Port, ...]
Kills = tuple[int, tuple[tuple[int, Cell], ...]]
"""The regions that a function surely overwrites, and the cells of its parameters that it does."""

_BOUNDARY_DEPTH = 4
"""Stacks are cut to this on the way into and out of a function, or recursion would grow them."""


def bounded(port: Port) -> Port:
    if len(port.stack) > _BOUNDARY_DEPTH:
        return Port(port.slot, port.stack[:_BOUNDARY_DEPTH])
    return port


_Callers = dict[int, tuple[dict[Port, Summary], Kills | None]]


class _Recheck(NamedTuple):
    """An edited function's former summaries, and those of its callers. The callers get theirs back
    if the function's turn out unchanged."""

    function: int
    table: dict[Port, Summary]
    kills: Kills | None
    callers: _Callers
    plain: dict[Port, Summary]
    """For the `value` grade, the former plain summaries too."""


class Summaries:
    """The summary edges of a program, for one direction and choice of algorithms.

    For `int pick(int a, int b) { return a; }`, the backward summary of the result is `(Port(0),)`.
    """

    def __init__(
        self,
        linkage: Linkage,
        linked: Callable[[int], LinkedFunction],
        options: Options,
        plain: "Summaries | None" = None,
    ) -> None:
        self.plain = plain
        """Set if these are summaries for the `value` grade: those of the whole slice."""
        self.options = options
        self.linked = linked
        self.check: Callable[[], None] = never_cancelled
        lasting = linkage.lasting
        self.concurrent = lasting.interleaved | (lasting.volatile if options.forward else 0)
        self.linkage = linkage
        self._table: dict[int, dict[Port, Summary]] = {}
        self._kills: dict[int, Kills] = {}
        self._ports: dict[int, list[Port]] = {}
        self._recursions: dict[int, _Recursion] = {}
        self._recheck: _Recheck | None = None

    def new_walk(self, function: int) -> Walk:
        return self.walk_to(function, None)

    def walk_to(self, function: int, anchors: Sequence[int] | None) -> Walk:
        """`anchors` matter to a backward walk for the `value` grade. None is the normal return."""
        linked, forward = self.linked(function), self.options.forward
        if self.plain is None:
            return ForwardWalk(linked, self) if forward else BackwardWalk(linked, self)
        if forward:
            return ForwardValueWalk(linked, self)
        return BackwardValueWalk(linked, self, self.plain, anchors or [linked.graph.size - 1])

    def across(self, site: CallSite, port: Port) -> Sequence[Port] | None:
        if site.group.coarse or port.slot == CONTROL:
            return None
        found: list[Port] = []
        for callee in site.group.targets:
            if port.slot == MEMORY:
                for part in self._memory_ports(callee):
                    if part.bits & port.bits:
                        found += self._summary(callee, part)
            else:
                found += self._summary(callee, bounded(port))
            found += self.extra_arguments(callee, found, len(site.arguments))
        return found

    def extra_arguments(self, callee: int, ports: Sequence[Port], count: int) -> list[Port]:
        """A variadic function's last parameter stands for the remaining arguments too."""
        facts = self.linkage.points_to.facts[callee]
        last = len(facts.parameters) - 1
        if facts.variadic and last >= 0 and any(port.slot == last for port in ports):
            return [Port(slot) for slot in range(last + 1, count)]
        return []

    def _memory_ports(self, function: int) -> list[Port]:
        if self.plain is not None:
            return self.plain._memory_ports(function)
        ports = self._ports.get(function)
        if ports is None:
            parts = memory_ports(self.linkage, function, self.options)
            ports = self._ports[function] = [memory_port(bits) for bits in parts]
        return ports

    def _summary(self, function: int, port: Port) -> Summary:
        self._recheck_for(function)
        known = self._table.get(function)
        found = None if known is None else known.get(port)
        if found is not None:
            return found
        calls = self.linkage.calls
        if not calls.recursive[function]:
            summary = self._compute(function, port)
            self._keep(function, port, summary)
            return summary
        component = calls.component_of[function]
        if component in self._recursions:
            return self._recursions[component].so_far(function, port)
        recursion = self._recursions[component] = _Recursion()
        try:
            recursion.solve(function, port, self._compute)
        finally:
            del self._recursions[component]
        for (member, entered), summary in recursion.summaries.items():
            self._keep(member, entered, summary)
        return self._table[function][port]

    def _keep(self, function: int, port: Port, summary: Summary) -> None:
        """A function's table is replaced and never changed, so later programs can share it."""
        self._table[function] = {**self._table.get(function, {}), port: summary}

    def _compute(self, function: int, port: Port) -> Summary:
        if (
            self.plain is not None
            and not self.options.forward
            and not self.linked(function).leaving
        ):
            return self.plain._summary(function, port)  # Every way out is a normal return.
        walk = self.new_walk(function)
        walk.enter(port)
        # What merely passes through is no summary edge: it goes round the call instead.
        walk.run_memory()
        walk.memory_seen, walk.exit_bits = {}, 0
        walk.run()
        ports = {bounded(port) for port in walk.exits if port.slot != CONTROL}
        if walk.exit_bits:
            ports.add(memory_port(walk.exit_bits))
        return _without_subsumed(ports)

    # Strong updates by callees.

    def overwritten_by(self, caller: LinkedFunction, site: CallSite, bits: int) -> int:
        if self.plain is not None:
            return self.plain.overwritten_by(caller, site, bits)
        regions = self.linkage.regions
        if site.group.coarse or not bits & regions.killable:
            return 0
        if not self._surely_returns_from(caller, site):
            return 0
        for callee in site.group.targets:
            gone, cells = self._kills_of(callee)
            for position, cell in cells:
                if position < len(site.arguments):
                    gone |= regions.overwritten(caller.pointee(site.arguments[position]), cell)
            bits &= gone
        return bits

    def _surely_returns_from(self, caller: LinkedFunction, site: CallSite) -> bool:
        """One of the known callees runs, and can be looked into."""
        group, recursive = site.group, self.linkage.calls.recursive
        if group.coarse or not group.targets or caller.graph.calls[site.node].modelled:
            return False
        return not any(recursive[callee] for callee in group.targets)

    def _kills_of(self, function: int) -> Kills:
        self._recheck_for(function)
        kills = self._kills.get(function)
        if kills is None:
            linked = self.linked(function)
            written = self.linkage.effects.writes(function) & self.linkage.regions.killable
            walk = BackwardWalk(linked, self)
            walk.enter(memory_port(written))
            walk.run_memory()
            kills = self._kills[function] = written & ~walk.exit_bits, self._sure_cells(linked)
        return kills

    def _sure_cells(self, linked: LinkedFunction) -> tuple[tuple[int, Cell], ...]:
        graph = linked.graph
        found: dict[tuple[int, Cell], None] = {}
        for node in range(graph.size):
            op = graph.ops[node]
            if op not in (ops.STORE, ops.CALL) or graph.guards[node] != (0,):
                continue
            stores: list[tuple[int, Cell]] = []
            if op == ops.STORE:
                stores.append((graph.sources[node][0], graph.cells[node]))
            else:
                site = linked.site(node)
                if len(site.group.targets) == 1 and self._surely_returns_from(linked, site):
                    cells = self._kills_of(site.group.targets[0])[1] if site.writes else ()
                    stores += [(site.arguments[i], c) for i, c in cells if i < len(site.arguments)]
            for pointer, cell in stores:
                origin = linked.origin(pointer)
                if cell.exact and graph.ops[origin] == ops.PARAMETER:
                    found[graph.numbers[origin], cell] = None
        return tuple(found)

    # After an edit.

    def inherit(self, previous: "Summaries", changed: list[int]) -> None:
        """Keep what still holds under the same linkage. Callers of an edited function lose their
        summaries only if one of its own comes out different, which is found out when one of theirs
        is asked for: a keystroke should not wait for that."""
        calls = self.linkage.calls
        self._table = dict(previous._table)
        self._kills, self._ports = dict(previous._kills), previous._ports
        recheck = previous._recheck
        if recheck is not None and all(function == recheck.function for function in changed):
            self._recheck = recheck
        if previous.plain is not None:
            self._inherit_values(previous.plain, changed)
            return
        for function in changed:
            table, kills = self._table.pop(function, {}), self._kills.pop(function, None)
            if calls.tangled[function] or (not table and kills is None):
                continue
            callers = self._forget_callers(function)
            if len(changed) == 1 and not calls.recursive[function] and self._recheck is None:
                self._recheck = _Recheck(function, table, kills, callers, {})

    def _inherit_values(self, plain: "Summaries", changed: list[int]) -> None:
        """A summary for the `value` grade may rest on plain summaries of its callees too."""
        tables = [self._table.pop(function, {}) for function in changed]
        forgotten: _Callers = {}
        seen, pending = set(changed), list(changed)
        while pending:
            for group in self.linkage.calls.groups_of[pending.pop()]:
                for caller, _ in () if group.coarse else group.sites:
                    if caller in self._table:
                        forgotten[caller] = self._table.pop(caller), None
                    is_used = (
                        caller in forgotten or caller in plain._table or caller in plain._kills
                    )
                    if is_used and caller not in seen:
                        seen.add(caller)
                        pending.append(caller)
        if len(changed) == 1 and self._recheck is None and forgotten:
            function = changed[0]
            if not self.linkage.calls.recursive[function] and plain._recheck is None:
                old, kills = plain._table.get(function, {}), plain._kills.get(function)
                self._recheck = _Recheck(function, tables[0], kills, forgotten, old)

    def _forget_callers(self, function: int) -> _Callers:
        forgotten: _Callers = {}
        pending = [function]
        while pending:
            for group in self.linkage.calls.groups_of[pending.pop()]:
                for caller, _ in () if group.coarse else group.sites:
                    if caller in self._table or caller in self._kills:
                        table = self._table.pop(caller, {})
                        forgotten[caller] = table, self._kills.pop(caller, None)
                        pending.append(caller)
        return forgotten

    def _recheck_for(self, caller: int) -> None:
        recheck = self._recheck
        if recheck is None or caller not in recheck.callers:
            return
        self._recheck = None
        plain = self.plain or self
        if recheck.kills is not None and plain._kills_of(recheck.function) != recheck.kills:
            return
        for port, summary in recheck.plain.items():
            if plain._summary(recheck.function, port) != summary:
                return
        for port, summary in recheck.table.items():
            if self._summary(recheck.function, port) != summary:
                return
        for function, (table, kills) in recheck.callers.items():
            self._table[function] = table
            if kills is not None:
                self._kills[function] = kills


class NoSummaries(Summaries):
    """Each output of a call depends on all its inputs, and no call overwrites anything."""

    def __init__(self, other: Summaries) -> None:
        super().__init__(other.linkage, other.linked, other.options)
        self.check = other.check

    def across(self, site: CallSite, port: Port) -> Sequence[Port] | None:
        return None

    def overwritten_by(self, caller: LinkedFunction, site: CallSite, bits: int) -> int:
        return 0


class _Recursion:
    """The least fixed point over mutually recursive functions."""

    def __init__(self) -> None:
        self.summaries: dict[tuple[int, Port], Summary] = {}
        self._users: dict[tuple[int, Port], dict[tuple[int, Port], None]] = {}
        self._stale: dict[tuple[int, Port], None] = {}
        self._current: tuple[int, Port] | None = None

    def solve(self, function: int, port: Port, compute: Callable[[int, Port], Summary]) -> None:
        self.so_far(function, port)
        while self._stale:
            key = self._current = self._stale.popitem()[0]
            summary = _without_subsumed({*compute(*key), *self.summaries[key]})
            if summary != self.summaries[key]:
                self.summaries[key] = summary
                self._stale.update(self._users[key])

    def so_far(self, function: int, port: Port) -> Summary:
        key = function, port
        if key not in self.summaries:
            self.summaries[key], self._users[key], self._stale[key] = (), {}, None
        if self._current is not None:
            self._users[key][self._current] = None
        return self.summaries[key]


def _without_subsumed(ports: set[Port]) -> Summary:
    bits = 0
    kept: list[Port] = []
    for port in sorted(ports):
        bits |= port.bits
        tops = [Port(port.slot, port.stack[:depth]) for depth in range(len(port.stack))]
        if port.slot != MEMORY and ports.isdisjoint(tops):
            kept.append(port)
    return (*kept, memory_port(bits)) if bits else tuple(kept)
