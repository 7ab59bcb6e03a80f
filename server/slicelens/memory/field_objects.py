"""Gives each field that holds an unknown object one more, which stands for just that field.

Two methods that anybody may call share the list in `this.items`, but not the lists that they are
passed. As both kinds are `WORLD`, it takes this object to tell them apart.
"""

from slicelens.memory.inclusion import Inclusion
from slicelens.memory.objects import HEAP, WORLD, Object


class FieldObjects:
    def __init__(self, inclusion: Inclusion) -> None:
        self._inclusion = inclusion
        self._unmarked: list[tuple[int, str]] = []
        self._marked: list[tuple[int, int]] = []
        self._targets: dict[str, int] = {}

    def note(self, pointer: int, field: str) -> None:
        """The pointer is loaded from the field, or stored in it."""
        self._unmarked.append((pointer, field))

    def mark(self) -> bool:
        """Returns whether any pointer got its field's object."""
        inclusion, before = self._inclusion, len(self._marked)
        waiting, self._unmarked = self._unmarked, []
        for pointer, field in waiting:
            if not inclusion.has_escaped_target(pointer):
                self._unmarked.append((pointer, field))
                continue
            if field not in self._targets:
                made = Object(HEAP, "")
                made.stands_for_field = True
                self._targets[field] = inclusion.new_object(made)
            inclusion.add(pointer, {self._targets[field]})
            self._marked.append((pointer, self._targets[field]))
        return len(self._marked) > before

    def finish(self) -> dict[int, int]:
        """Tell escaped objects which fields hold them. Returns the target of each field object."""
        inclusion = self._inclusion
        for pointer, target in self._marked:
            field = inclusion.targets[target].object
            for held in map(inclusion.object_at, inclusion.sets[pointer] - {WORLD}):
                if held.escaped and field not in held.fields:
                    held.fields += (field,)
        self._unmarked, self._marked = [], []
        return {inclusion.targets[target].object: target for target in self._targets.values()}
