"""Dependences through memory that follow no call edge, and so are no part of the AL algorithm.

- Initialisers: what `main` needs at its entry, `int limit = 5;` may have written.
- Calls from outside: what a root such as `getSize()` needs at its entry, any store may have
  written, such as that of an earlier `setSize(3)`.
- Threads: a load may see any store that another thread or a signal handler makes.

A *root* is a function that unseen code may call at any time. Forward, each rule is mirrored.
"""

from collections.abc import Container
from functools import partial
from typing import Final

from slicelens.ir import ops
from slicelens.memory.bit_sets import without
from slicelens.slicing.tags import Tag, TaggedWalks
from slicelens.slicing.walk import Walk, memory_port

_REQUESTS_KEPT: Final = 1000


class Searches:
    """Regions to look for in all functions of a program, by the program's number. They are
    batched, since each search is long."""

    def __init__(self) -> None:
        self.waiting: dict[int, int] = {}
        self.seen: dict[int, int] = {}
        self.requests: dict[int, list[int]] = {}
        """The first few for each program, which show what regions are in demand."""

    def add(self, program: int, bits: int) -> None:
        if not bits:
            return
        requests = self.requests.setdefault(program, [])
        if len(requests) < _REQUESTS_KEPT:
            requests.append(bits)
        new = without(bits, self.seen.get(program, 0))
        if new:
            self.seen[program] = self.seen.get(program, 0) | new
            self.waiting[program] = self.waiting.get(program, 0) | new


class SharedState:
    def __init__(self, walks: TaggedWalks) -> None:
        self.walks = walks
        self.linkage = walks.summaries.linkage
        self.calls = self.linkage.calls
        self.forward = walks.summaries.options.forward
        self._accesses = Searches()
        """For the stores to these regions; forward, for the loads."""
        self._outside_accesses = Searches()
        """The same, but only in functions that no `main` reaches."""
        self._thread_stores = Searches()
        """The same, but only in functions that may run beside the others."""
        self._readers = Searches()
        """Forward: for the roots that read these regions."""
        self._outside_readers = Searches()
        """The same for exported functions that a `main` calls, of what no `main` stores."""
        self._roots: dict[tuple[int, bool], list[tuple[int, int]]] = {}

    def searches(self) -> list[Searches]:
        return [
            self._accesses,
            self._outside_accesses,
            self._thread_stores,
            self._readers,
            self._outside_readers,
        ]

    # What the traversal reports.

    def collect(self, walk: Walk) -> None:
        if walk.shared_bits:
            self.share(walk.linked.index, walk.shared_bits)
        if walk.interleaved_bits:
            self.interleave(walk.linked.index, walk.interleaved_bits)
        if walk.stored_bits:
            self.stored(walk.linked.index, walk.stored_bits)
        walk.shared_bits = walk.interleaved_bits = walk.stored_bits = 0

    def leave(self, function: int, bits: int, lasting: int | None = None) -> None:
        """The regions are needed at the function's entry; forward, they differ at its exit.
        `lasting` are those that an earlier call may have left, if not just those that it reads."""
        calls = self.calls
        if self.forward:
            others = calls.mains if function in calls.initialisers else []
        else:
            if lasting is None:
                lasting = bits & self.linkage.lasting.read_by(function)
            if function in calls.roots:
                self.search_everywhere(function, lasting)
            elif function in calls.also_outside:
                self._outside_accesses.add(calls.island[function], lasting)
            others = list(calls.initialisers) if function in calls.mains else []
        for other in others:
            if calls.island[other] == calls.island[function]:
                self.walks.enter(Tag.TOP, other, memory_port(bits))

    def search_everywhere(self, function: int, bits: int) -> None:
        """Every store to these regions matters to the function; forward, every load of them."""
        self._accesses.add(self.calls.island[function], bits)

    def share(self, function: int, bits: int) -> None:
        """Another thread may use these regions."""
        self.search_everywhere(function, bits)

    def interleave(self, function: int, bits: int) -> None:
        """Another thread may write these regions. The main thread's stores are found in order."""
        if self.calls.concurrent[function]:
            self.share(function, bits)
        else:
            self._thread_stores.add(self.calls.island[function], bits)

    def stored(self, function: int, bits: int) -> None:
        """Forward: what the function stores may be there when a root begins."""
        self._readers.add(self.calls.island[function], bits)
        if function not in self.linkage.points_to.from_main:
            self._outside_readers.add(self.calls.island[function], bits)

    # The searches.

    def step(self) -> bool:
        """Do one search, if any is waiting."""
        if self._accesses.waiting:
            self.find_accesses(*self._accesses.waiting.popitem())
        elif self._outside_accesses.waiting:
            program, bits = self._outside_accesses.waiting.popitem()
            self.find_accesses(program, bits, self.linkage.points_to.from_main)
        elif self._thread_stores.waiting:
            program, bits = self._thread_stores.waiting.popitem()
            self.find_accesses(program, bits, self.linkage.lasting.not_interleaving)
        elif self._readers.waiting:
            self._enter_readers(*self._readers.waiting.popitem(), outside=False)
        elif self._outside_readers.waiting:
            self._enter_readers(*self._outside_readers.waiting.popitem(), outside=True)
        else:
            return False
        return True

    def find_accesses(self, program: int, bits: int, but: Container[int] = ()) -> None:
        effects = self.linkage.effects
        bits = self.linkage.regions.with_twins(bits, self.forward)
        functions = [
            function
            for function, own in enumerate(effects.loads if self.forward else effects.stores)
            if own and own & bits and self.calls.island[function] == program and function not in but
        ]
        self.walks.for_each(functions, lambda each: self._find_accesses_in(each, bits))

    def _find_accesses_in(self, function: int, bits: int) -> None:
        if self.walks.fence.is_open(function):
            reach_accesses(self.walks.top(function), bits, False)
        else:
            self.walks.fence.hold(function, partial(self._find_accesses_in, function, bits))

    def _enter_readers(self, program: int, bits: int, *, outside: bool) -> None:
        bits = self.linkage.regions.with_twins(bits, forward=True)
        if (program, outside) not in self._roots:
            self._roots[program, outside] = [
                (root, self.linkage.lasting.read_by(root))
                for root in sorted(self.calls.also_outside if outside else self.calls.roots)
                if self.calls.island[root] == program
            ]
        for root, read in self._roots[program, outside]:
            if bits & read:
                self.walks.summaries.check()
                self.walks.enter(Tag.TOP, root, memory_port(bits & read))


def reach_accesses(walk: Walk, bits: int, all_calls: bool) -> None:
    """Reach the function's stores to the regions; forward, its loads. Without `all_calls`, a callee
    in the workspace is left to a search of its own."""
    linked, forward = walk.linked, walk.forward
    wanted = ops.LOAD if forward else ops.STORE
    for node, own in linked.bits.items():
        if linked.graph.ops[node] == wanted and own & bits:
            walk.reach(node, ())
    for node in linked.call_nodes:
        site = linked.site(node)
        touched = site.reads if forward else site.writes
        hit = bits & touched if all_calls or site.group.unseen else 0
        if hit:
            walk.pending_calls.append((node, hit))
