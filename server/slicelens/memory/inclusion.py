"""Andersen's inclusion constraints, solved with a limit on the size of a set.

A set that outgrows the limit *saturates*: its objects escape, and it holds `WORLD` from then on.
That bounds the work for each pointer, so the analysis is precise where a program is sparse, and
falls back on telling fields and types apart where everything points to everything.

Escaped objects share one pointer for each *closed* field, one that unseen code cannot name. So what
an escaped object keeps to itself need not escape with it.
"""

from collections import deque
from collections.abc import Callable, Iterable
from typing import Any, Final

from mypy_extensions import mypyc_attr

from slicelens.ir.details import UNBOUNDED, Cell, Shift
from slicelens.memory.objects import (
    HEAP,
    SOMEWHERE,
    WORLD,
    Extent,
    Object,
    Target,
    extent_of,
    overlap,
    shifted,
    under_name,
)

SINK: Final = 0
"""The pointer that is always saturated: whatever flows into it escapes."""

_OFFSETS_PER_OBJECT = 12
"""A cycle of constant shifts would make new positions without end."""

_NO_CELLS: dict[str, dict[Extent, int]] = {}

Reaction = Callable[[Any, set[int]], None]


@mypyc_attr(serializable=True)
class Inclusion:
    """Pointers are numbers, and each has a set of indices into `targets`."""

    def __init__(self, limit: int, closed_fields: set[str], check: Callable[[], None]) -> None:
        self.objects = [Object(HEAP, "")]
        self.objects[WORLD].escaped = True
        self.targets = [Target(WORLD, SOMEWHERE, 0, UNBOUNDED)]
        self.sets: dict[int, set[int]] = {SINK: {WORLD}}
        self.newly_escaped: list[int] = []
        """For the caller to drain."""
        self._limit = limit
        self._closed_fields = closed_fields
        self._fields: dict[str, int] = {}
        self.check = check
        self._pointers = 1
        self._target_indices = {self.targets[WORLD]: WORLD}
        self._escaped_targets = {WORLD}
        self._targets_of: list[list[int]] = [[WORLD]]
        self._saturated = {SINK}
        self._copies: dict[int, set[int]] = {}
        self._reactions: dict[int, list[tuple[Reaction, Any]]] = {}
        self._news: dict[int, set[int]] = {}
        self._queue: deque[int] = deque()
        self._escaping: list[int] = []
        self._offsets: dict[tuple[int, int], int] = {}

    def pointers(self, count: int) -> int:
        """Returns the first of `count` new pointers."""
        self._pointers += count
        return self._pointers - count

    def new_object(self, made: Object) -> int:
        """Returns the target at its start."""
        self.objects.append(made)
        self._targets_of.append([])
        return self._target(Target(len(self.objects) - 1, 0, 0, UNBOUNDED))

    def object_at(self, target: int) -> Object:
        return self.objects[self.targets[target].object]

    def _target(self, target: Target) -> int:
        index = self._target_indices.get(target)
        if index is None:
            index = self._target_indices[target] = len(self.targets)
            self.targets.append(target)
            self._targets_of[target.object].append(index)
            if self.objects[target.object].escaped:
                self._escaped_targets.add(index)
        return index

    # Constraints.

    def add(self, pointer: int, targets: set[int]) -> None:
        known = self.sets.get(pointer)
        if known is None:
            known = self.sets[pointer] = set()
            new = set(targets)
        elif WORLD in known:
            new = targets - self._escaped_targets
            new -= known
            if new and pointer in self._saturated:
                self._escaping += new
                return
        else:
            new = targets - known
        if not new:
            return
        known |= new
        if len(known) > self._limit:
            self._escaping += known
            self._saturated.add(pointer)
            new = {WORLD}
            self.sets[pointer] = set(new)
        waiting = self._news.get(pointer)
        if waiting is None:
            self._news[pointer] = new
            self._queue.append(pointer)
        else:
            waiting |= new

    def copy(self, source: int, destination: int) -> None:
        if source == SINK:
            self.add(destination, {WORLD})
            return
        destinations = self._copies.get(source)
        if destinations is None:
            self._copies[source] = {destination}
        elif destination in destinations:
            return
        else:
            destinations.add(destination)
        known = self.sets.get(source)
        if known:
            self.add(destination, known)

    def watch(self, pointer: int, reaction: Reaction, argument: Any) -> None:
        """React to the pointer's targets. It must not have been given any yet."""
        self._reactions.setdefault(pointer, []).append((reaction, argument))

    def load(self, base: int, cell: Cell, destination: int) -> None:
        self.watch(base, self._on_load, (cell, destination))

    def store(self, base: int, cell: Cell, source: int) -> None:
        self.watch(base, self._on_store, (cell, source))

    def offset(self, base: int, shift: Shift, destination: int) -> None:
        self.watch(base, self._on_offset, (shift, destination))

    def escape(self, targets: Iterable[int]) -> None:
        self._escaping += targets

    def leak(self, leaking: Object) -> None:
        if not leaking.leaks:
            leaking.leaks = True
            for name, cells in leaking.stored.items():
                for pointer in cells.values():
                    self.copy(pointer, self._escaped_cell(name))

    def _escaped_cell(self, name: str) -> int:
        """The pointer for what escaped objects hold under that name."""
        if name not in self._closed_fields:
            return SINK
        if name not in self._fields:
            self._fields[name] = self.pointers(1)
        return self._fields[name]

    # Solving.

    def solve(self) -> None:
        queue, news, steps = self._queue, self._news, 0
        while queue or self._escaping:
            while self._escaping:
                self._escape(self.targets[self._escaping.pop()].object)
            if not queue:
                break
            steps += 1
            if not steps & 255:
                self.check()
            pointer = queue.popleft()
            new = news.pop(pointer)
            for destination in self._copies.get(pointer, ()):
                self.add(destination, new)
            for reaction, argument in self._reactions.get(pointer, ()):
                reaction(argument, new)

    def _escape(self, index: int) -> None:
        escaping = self.objects[index]
        if not escaping.escaped:
            escaping.escaped = True
            self._escaped_targets.update(self._targets_of[index])
            self.newly_escaped.append(index)
            self.leak(escaping)
            if not escaping.constant:
                for name, cells in escaping.loaded.items():
                    for pointer in cells.values():
                        self.copy(self._escaped_cell(name), pointer)

    def _on_load(self, argument: tuple[Cell, int], targets: set[int]) -> None:
        cell, destination = argument
        for index in targets:
            target = self.targets[index]
            holder = self.objects[target.object]
            holder.holds = True
            if holder.external or (holder.escaped and not holder.constant):
                self.copy(SINK if holder.external else self._escaped_cell(cell.name), destination)
                continue
            extent = extent_of(target, cell)
            cells = holder.loaded.setdefault(extent.name, {})
            pointer = cells.get(extent)
            if pointer is None:
                pointer = cells[extent] = self.pointers(1)
                for source in _overlapping(extent, holder.stored):
                    self.copy(source, pointer)
            self.copy(pointer, destination)

    def _on_store(self, argument: tuple[Cell, int], targets: set[int]) -> None:
        cell, source = argument
        for index in targets:
            target = self.targets[index]
            holder = self.objects[target.object]
            holder.holds = True
            if holder.external or (holder.escaped and not holder.constant):
                self.copy(source, SINK if holder.external else self._escaped_cell(cell.name))
                continue
            extent = extent_of(target, cell)
            cells = holder.stored.setdefault(extent.name, {})
            pointer = cells.get(extent)
            if pointer is None:
                pointer = cells[extent] = self.pointers(1)
                if holder.leaks:
                    self.copy(pointer, self._escaped_cell(extent.name))
                for destination in _overlapping(extent, holder.loaded):
                    self.copy(pointer, destination)
            self.copy(source, pointer)

    def _on_offset(self, argument: tuple[Shift, int], targets: set[int]) -> None:
        shift, destination = argument
        moved: set[int] = set()
        for index in targets:
            target = self.targets[index]
            if index != WORLD:
                if shift.offset:
                    key = destination, target.object
                    self._offsets[key] = self._offsets.get(key, 0) + 1
                    if self._offsets[key] > _OFFSETS_PER_OBJECT:
                        target = Target(target.object, SOMEWHERE, 0, UNBOUNDED)
                index = self._target(shifted(target, shift))
            moved.add(index)
        self.add(destination, moved)

    def contents(self, holder: Object) -> list[int]:
        """The objects that a pointer stored in this one may point to."""
        pointers = [pointer for cells in holder.stored.values() for pointer in cells.values()]
        if holder is self.objects[WORLD]:
            pointers += self._fields.values()
        found = {self.targets[t].object for pointer in pointers for t in self.sets.get(pointer, ())}
        if holder.external or holder.escaped:
            found.add(WORLD)
        return sorted(found)

    def finish(self) -> None:
        """Keep the objects and their contents, and nothing else."""
        for holder in self.objects:
            holder.contents = self.contents(holder)
        for holder in self.objects:
            holder.loaded = holder.stored = _NO_CELLS
        self.sets, self._copies, self._reactions, self._offsets = {}, {}, {}, {}
        self._target_indices, self._targets_of = {}, []


def _overlapping(extent: Extent, table: dict[str, dict[Extent, int]]) -> list[int]:
    return [
        pointer
        for cells in under_name(extent.name, table)
        for other, pointer in cells.items()
        if overlap(extent, other)
    ]
