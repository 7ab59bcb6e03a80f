"""Finds the code that uses a declaration.

The IR names fields and variables, so their reads and writes are looked up there. It does not name
macros, enumerators or types. Those are searched for in the text, and followed through the other
declarations that mention them:

    #define SIZE 8
    #define LAST (SIZE - 1)     a use of LAST is a use of SIZE
    char line[SIZE];            and so is a use of line
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from slicelens.files.paths import real_file
from slicelens.indexing.code_at import Code, add_code, code_at, lowered_units, nodes_at
from slicelens.indexing.index import Index
from slicelens.indexing.linked_program import LinkedFile
from slicelens.indexing.local_names import uses_of_local
from slicelens.ir import ops
from slicelens.ir.declarations import Declaration, Declarations, HasDeclarations, Inclusion, Kind
from slicelens.ir.details import UNKNOWN_FIELD, Cell, Component, Composite, Shift, Span
from slicelens.ir.function import Function
from slicelens.ir.language import Unit
from slicelens.slicing.body import Body

VARIABLES = (Kind.FIELD, Kind.GLOBAL, Kind.LOCAL)
_SAME_OBJECT = (ops.OFFSET, ops.COPY)


class Declared(NamedTuple):
    path: str
    declaration: Declaration


class Accesses(NamedTuple):
    """The code that names a variable or a field."""

    reads: Code
    writes: Code
    addresses: Code
    """Pointers to it that are handed on. Other code may read or write it through them."""


class Uses:
    """Searches one version of the files of one language."""

    def __init__(
        self, index: Index, files: Mapping[str, LinkedFile], check: Callable[[], None]
    ) -> None:
        self.files = files
        self._index = index
        self._check = check
        self._declared: dict[str, Sequence[Declaration]] = {}
        self._real_path = cache(real_file)
        self._fields_named_in = cache(_fields_named_in)
        self._used: dict[str, set[str]] = {}
        self._inclusions: dict[str, list[tuple[Unit, Sequence[Body], Inclusion]]] = {}
        self._seen_from: dict[str, list[LinkedFile]] = {}

    def language_of(self, path: str) -> Declarations | None:
        frontend = self._index.lowering(path).frontend
        return frontend.declarations() if isinstance(frontend, HasDeclarations) else None

    def declared_in(self, path: str) -> Sequence[Declaration]:
        if path not in self._declared:
            self._check()
            language, record = self.language_of(path), self.files[path].record
            is_read = language is not None and not record.failure and not record.outline.refusal
            self._declared[path] = language.declared_in(path) if language and is_read else ()
        return self._declared[path]

    # Following names through the text.

    def affected_by(self, changed: Iterable[Declared]) -> Code:
        """All the code whose meaning depends on the declarations."""
        code: Code = {}
        waiting, seen = list(changed), set[Declared]()
        while waiting:
            declared = waiting.pop()
            if declared in seen:
                continue
            self._check()
            seen.add(declared)
            path, declaration = declared
            waiting += self._governed(declared, code)
            if declaration.kind in VARIABLES:
                for accesses in self.accesses(declared):
                    add_code(code, accesses)
            own = declaration.kind is Kind.IMPORT
            for file in [self.files[path]] if own else self._files_that_see(path):
                waiting += self.mentions(declaration, file, code)
        return code

    def mentions(self, declaration: Declaration, file: LinkedFile, code: Code) -> list[Declared]:
        """Adds the file's code that mentions the name. Returns its declarations that do."""
        path, language = file.document.path, self.language_of(file.document.path)
        if not declaration.name or language is None:
            return []
        spans = language.mentions(declaration, file.document.parsable)
        outside_code = self._outside_code(file, spans)
        holders = [
            (span, other)
            for other in (self.declared_in(path) if outside_code else ())
            for span in outside_code
            if other.extent[0] <= span[0] < other.extent[1]
        ]
        in_directives = {span for span, each in holders if each.kind not in VARIABLES}
        in_code = [span for span in spans if span not in in_directives]
        add_code(code, code_at(file, in_code))
        add_code(code, self.included_elsewhere(path, in_code))
        return [
            Declared(path, other)
            for span, other in holders
            if other.span != span and not is_switched_off(file, other)
        ]

    def included_elsewhere(self, path: str, spans: Sequence[Span]) -> Code:
        """The code that this text of a file becomes in the files that include it."""
        code: Code = {}
        for file in self._files_that_see(path) if spans else ():
            if path not in self.used_by(file.document.path):
                continue
            for unit, bodies, inclusion in self._inclusions_in(file):
                first, last = inclusion.origin
                is_touched = any(start < last and first < end for start, end in spans)
                if is_touched and self._real_path(inclusion.path) == path:
                    named = [body for body in bodies if body.function.name == inclusion.function]
                    add_code(code, nodes_at(unit, named or bodies, [inclusion.span]))
        return code

    def _inclusions_in(self, file: LinkedFile) -> list[tuple[Unit, Sequence[Body], Inclusion]]:
        path, data = file.document.path, file.document.data
        if path not in self._inclusions:
            self._check()
            language = self.language_of(path)
            self._inclusions[path] = [
                (unit, bodies, inclusion)
                for unit, bodies in lowered_units(file)
                if language is not None
                for inclusion in language.inclusions(path, unit, data[unit.start : unit.end])
            ]
        return self._inclusions[path]

    def _outside_code(self, file: LinkedFile, spans: Sequence[Span]) -> list[Span]:
        """Those that are in no function's statement. Listing a file's declarations means parsing
        it, which is needless if there are none."""

        def is_in_statement(span: Span) -> bool:
            for position in file.record.units_touching(*span):
                built, base = file.units[position], file.record.outline.units[position].start
                for function in (body.function for body in built.bodies) if built else ():
                    if not function.synthetic and any(
                        start <= span[0] - base < end and b"{" not in data[base + start : span[0]]
                        for start, end in function.statements
                    ):
                        return True
            return False

        data = file.document.data
        return [span for span in spans if not is_in_statement(span)]

    def _governed(self, declared: Declared, code: Code) -> list[Declared]:
        path, (start, end) = declared.path, declared.declaration.governs
        if start == end:
            return []
        file = self.files[path]
        add_code(code, self.included_elsewhere(path, [(start, end)]))
        for unit, bodies in lowered_units(file):
            if unit.start < end and start < unit.end:
                add_code(code, nodes_at(unit, bodies, [(start, end)]))
        return [
            Declared(path, each)
            for each in self.declared_in(path)
            if start <= each.span[0] < end and not is_switched_off(file, each)
        ]

    def _files_that_see(self, path: str) -> list[LinkedFile]:
        """The file, those that were lowered with its help, and those that helped to lower it: a
        header sees the macros that are defined before it is included."""
        if path not in self._seen_from:
            used = self.used_by(path)
            self._seen_from[path] = [
                file
                for other, file in self.files.items()
                if other == path or other in used or path in self.used_by(other)
            ]
        return self._seen_from[path]

    def used_by(self, path: str) -> set[str]:
        if path not in self._used:
            paths = (
                each.path for each in self.files[path].record.dependencies if not each.names_only
            )
            self._used[path] = set(map(self._real_path, paths))
        return self._used[path]

    # Looking up variables in the IR.

    def accesses(self, declared: Declared) -> Accesses:
        path, declaration = declared
        found = Accesses({}, {}, {})
        if declaration.kind is Kind.LOCAL:
            self._local(self.files[path], declaration, found)
        elif declaration.kind is Kind.GLOBAL:
            for body in self._bodies():
                if any(place.name == declaration.symbol for _, place in body.facts.addresses):
                    _through_addresses(body, _addresses_of(body, declaration.symbol), found)
        else:
            for body in self._bodies() if declaration.symbol else ():
                if declaration.symbol in self._fields_named_in(body):
                    _named_cells(body, declaration.symbol, found)
            self._field_without_cell(declared, found)
        return found

    def _bodies(self) -> Iterator[Body]:
        for file in self.files.values():
            self._check()
            yield from file.bodies

    def _local(self, file: LinkedFile, local: Declaration, found: Accesses) -> None:
        for unit, bodies in self._units_around(file, local.span):
            for body in bodies:
                function = body.function
                uses = uses_of_local(function, local.span[0] - unit.start, local.name)
                addresses = {node for node in uses if function.ops[node] == ops.ADDRESS}
                _through_addresses(body, addresses, found)
                for node in set(uses) - addresses:
                    _add(
                        found.reads if function.ops[node] == ops.READ else found.writes, body, node
                    )

    def _units_around(self, file: LinkedFile, span: Span) -> list[tuple[Unit, Sequence[Body]]]:
        return [each for each in lowered_units(file) if each[0].start <= span[0] < each[0].end]

    def _field_without_cell(self, declared: Declared, found: Accesses) -> None:
        """A struct that is a value has fields with a name and no type, and some fields in memory
        have no name. There the language says which text means this field."""
        path, field = declared
        around = self._units_around(self.files[path], field.span)
        if around and not around[0][1][0].function.synthetic:
            places = [(self.files[path], *around[0])]
        else:
            places = [(f, *each) for f in self._files_that_see(path) for each in lowered_units(f)]
        siblings = {each.name for each in self.declared_in(path) if each.owners == field.owners}
        words = [] if field.symbol else self._words_for(declared)
        for file, unit, bodies in places:
            language, data = self.language_of(file.document.path), file.document.data
            in_values = any(field.name in self._fields_named_in(body) for body in bodies)
            if language and (
                in_values or any(data.find(w, unit.start, unit.end) >= 0 for w in words)
            ):
                self._check()
                spans = language.accesses(field, file.document.path, unit)
                for body, nodes in nodes_at(unit, bodies, spans).items():
                    _classify(body, nodes, field, found)
                    for node in _initial_values(body.function, field.name, siblings):
                        _add(found.writes, body, node)

    def _words_for(self, declared: Declared) -> list[bytes]:
        """The field's name, and those of the macros that may stand for it."""
        names = [declared.declaration.name]
        for name in names:
            word = Declaration(Kind.CONSTANT, name, (0, 0), (0, 0))
            for file in self._files_that_see(declared.path):
                holders = [each for _, each in self.mentions(word, file, {})]
                macros = {each.name for each in holders if each.kind is Kind.CONSTANT}
                names += sorted(macros.difference(names))
        return [name.encode() for name in names]


def _add(code: Code, body: Body, node: int) -> None:
    code.setdefault(body, set()).add(node)


def is_switched_off(file: LinkedFile, declaration: Declaration) -> bool:
    at = declaration.span[0]
    inactive = file.record.outline.inactive
    return declaration.kind is not Kind.CONDITION and any(a <= at < b for a, b in inactive)


def _addresses_of(body: Body, symbol: str) -> set[int]:
    function = body.function
    return {
        node
        for node, op in enumerate(function.ops)
        if op == ops.ADDRESS and function.places[node].name == symbol
    }


def _through_addresses(body: Body, addresses: set[int], found: Accesses) -> None:
    """Sort the uses of some pointers, and of the pointers into the same object made from them."""
    function, pointers = body.function, set(addresses)
    for node, operands in enumerate(function.operands) if pointers else ():
        op = function.ops[node]
        for position, operand in enumerate(operands):
            if operand not in pointers:
                continue
            if position == 0 and op in _SAME_OBJECT:
                pointers.add(node)
            elif position == 0 and op in (ops.LOAD, ops.STORE):
                _add(found.reads if op == ops.LOAD else found.writes, body, node)
            else:
                _add(found.addresses, body, operand)


def _named_cells(body: Body, symbol: str, found: Accesses) -> None:
    function, addresses = body.function, set()
    for node, detail in enumerate(function.details):
        if type(detail) is Cell and symbol in (detail.field, detail.name):
            _add(found.reads if function.ops[node] == ops.LOAD else found.writes, body, node)
        elif type(detail) is Shift and detail.field == symbol:
            addresses.add(node)
    _through_addresses(body, addresses, found)


def _fields_named_in(body: Body) -> set[str]:
    """The symbols of the fields in memory, and the plain names of those in values."""
    names: set[str] = set()
    for detail in body.function.details:
        if type(detail) is Cell:
            names.update((detail.field, detail.name))
        elif type(detail) is Shift:
            names.add(detail.field)
        elif type(detail) is Component:
            names.add(detail.key)
        elif type(detail) is Composite:
            names.update(detail.keys)
        elif type(detail) is str:
            names.add(detail)
    return names


def _classify(body: Body, nodes: set[int], field: Declaration, found: Accesses) -> None:
    """Of the nodes with the field's name in their text, find those that access it."""
    function, addresses = body.function, set()
    parts = {
        operands[-1]
        for node, operands in enumerate(function.operands)
        if operands and function.ops[node] in (ops.UPDATE, ops.BUILD) and not function.tokens[node]
    }
    for node in nodes:
        op = function.ops[node]
        if op in (ops.LOAD, ops.STORE):
            if not field.symbol or function.cells[node].field == UNKNOWN_FIELD:
                _add(found.reads if op == ops.LOAD else found.writes, body, node)
        elif op == ops.FIELD:
            _add(found.reads, body, node)
        elif op == ops.WRITE or (op == ops.COPY and node in parts):
            _add(found.writes, body, node)
        elif op in _SAME_OBJECT and not field.symbol:
            addresses.add(node)
    _through_addresses(body, addresses, found)


def _initial_values(function: Function, name: str, siblings: set[str]) -> Iterator[int]:
    """What an initialiser such as `{1, 2}` gives the field. A struct that is loaded whole is built
    in the same way, but its parts have the same text as it has."""
    for node, detail in enumerate(function.details):
        if type(detail) is not Composite or name not in detail.keys:
            continue
        if all(key in siblings or not key.isidentifier() for key in detail.keys):
            value = function.operands[node][detail.keys.index(name)]
            if function.ops[value] != ops.LOAD or function.tokens[value] != function.tokens[node]:
                yield value
