"""The objects behind names: globals, locals whose address is taken, and functions."""

from collections.abc import Sequence

from slicelens.ir.details import (
    FUNCTION,
    GLOBAL,
    LOCAL,
    Place,
)
from slicelens.memory.facts import Facts
from slicelens.memory.inclusion import Inclusion
from slicelens.memory.objects import NOBODY, WORLD, Object
from slicelens.memory.programs import Programs


class Places:
    def __init__(
        self, facts: Sequence[Facts], programs: Programs, inclusion: Inclusion, partial: bool
    ) -> None:
        self._programs = programs
        self._inclusion = inclusion
        self._partial = partial
        self._places: dict[tuple[int, str, str], int] = {}
        places = {place for f in facts for _, place in f.addresses if place.kind == GLOBAL}
        self._exported = {place.name for place in places if place.exported}
        self._variable = {place.name for place in places if not place.constant}
        self._by_name = {place.name for place in places if place.by_name}

    def targets(self, place: Place, function: int) -> set[int]:
        if place.kind == FUNCTION:
            callees = self._programs.resolve(place.name, function)
            return {self._place(callee, place) for callee in callees} or {WORLD}
        if place.kind == LOCAL:
            return {self._place(function, place)}
        files = self._programs.definers(place.name, function)
        return {self._place(NOBODY, place, file) for file in files or ("",)}

    def _place(self, owner: int, place: Place, file: str = "") -> int:
        key = owner, "()" if place.kind == FUNCTION else place.name, file
        if key not in self._places:
            made = Object(place.kind, place.name, owner)
            self._places[key] = self._inclusion.new_object(made)
            if owner == NOBODY:
                made.exported = place.name in self._exported
                made.by_name = place.name in self._by_name and not file
                made.constant = place.name not in self._variable
                made.external = (self._partial or not file) and not made.constant
                if self._partial and not made.constant:
                    self._inclusion.escape((self._places[key],))
        return self._places[key]
