"""The C front end of one workspace."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Final, NamedTuple

from slicelens.ir.function import Note
from slicelens.ir.language import Dependency, Host, Lowered, Outline, Unit
from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import types
from slicelens_grammars.c.configuration import Configuration
from slicelens_grammars.c.declared_names import CDeclarations
from slicelens_grammars.c.flags import Flags
from slicelens_grammars.c.includers import Includers
from slicelens_grammars.c.lowering import definitions, tables
from slicelens_grammars.c.lowering.calls import LONGJMP_NAMES, SETJMP_NAMES
from slicelens_grammars.c.lowering.context import Tools
from slicelens_grammars.c.models import Library
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.preprocessor.directives import preprocess
from slicelens_grammars.c.preprocessor.headers import Headers, prelude
from slicelens_grammars.c.preprocessor.source import Source
from slicelens_grammars.c.syntax.brackets import PADDING, MalformedError
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.declarations import DeclarationParser
from slicelens_grammars.c.syntax.externals import External
from slicelens_grammars.c.syntax.parser import Parsed, Parser, PreviousTrees
from slicelens_grammars.c.syntax.snapshots import Snapshots
from slicelens_grammars.c.tokens import words_of
from slicelens_grammars.c.translation import TranslationUnit
from slicelens_grammars.c.types import Type
from slicelens_grammars.c.units import UNSEEN_USES, FileUnits, directives_in, split_into_units

RECURSION_LIMIT: Final = 100_000
"""Python's frames, of which a level of nesting in C takes up to six."""

_JUMPS: Final = SETJMP_NAMES | LONGJMP_NAMES
"""The standard functions that are lowered in a way of their own, and so have no model."""


class Inspected(NamedTuple):
    """A definition's syntax and types, for tools that rewrite it."""

    external: External
    code: Code
    """Its tokens, placed relative to the unit's start."""
    body: Parsed | None
    types: dict[tuple[int, int], Type]
    """The type of each expression, by the indices of its first and last token in `code`."""


class CFrontend:
    """Outlines and lowers C files, and caches each stage until a file that it depends on changes.

    path -> Stream -> TranslationUnit -> FileUnits -> Lowered, one unit at a time
    """

    def __init__(self, host: Host) -> None:
        self._host = host
        self._configuration = Configuration(host)
        self._headers = Headers(host)
        self._tools = Tools(
            tables.VALUES,
            tables.LOCATIONS,
            tables.STATEMENTS,
            Parser(),
            Library(host.settings),
            cache(self._type_named),
        )
        self._includers = Includers(host)
        self._snapshots = Snapshots()
        self._included: set[str] = set()
        """The files that others include. `release` keeps them, as each includer consults them."""
        self._translations: dict[str, TranslationUnit] = {}
        self._outdated: dict[str, TranslationUnit] = {}
        """Each edited file's last translation unit, whose file scope the next may reuse."""
        self._units: dict[str, FileUnits] = {}
        self._previous_trees: dict[str, PreviousTrees] = {}

    def outline(self, path: str) -> Outline:
        return self._units_of(path).outline

    def lower(self, path: str, unit: Unit) -> Lowered:
        return self._lower_unit(path, unit, "")

    def lower_opaque(self, path: str, unit: Unit, reason: str) -> Lowered:
        return self._lower_unit(path, unit, reason)

    def _lower_unit(self, path: str, unit: Unit, opaque: str) -> Lowered:
        layout = self._units_of(path)
        if unit.name == UNSEEN_USES:
            file = self._file_name(path)
            linking = definitions.mirror_aliases(file, unit.name, layout.aliased)
            if layout.used_unseen:
                linking.append(definitions.hand_to_unseen_code(file, unit.name, layout.used_unseen))
            return Lowered(linking)
        translation = layout.translation
        results = self._lower_definitions(path, unit, opaque=opaque)
        functions = [function for _, result in results for function in result.functions]
        directives = [at - unit.start for span in directives_in(translation, unit) for at in span]
        if directives and functions:
            functions[0].structures.append((0, unit.end - unit.start, tuple(directives)))
        return Lowered(functions)

    def inspect(self, path: str, unit: Unit) -> list[Inspected]:
        return [
            Inspected(external, result.code, result.body, result.types or {})
            for external, result in self._lower_definitions(path, unit, typed=True)
        ]

    def declarations(self) -> CDeclarations:
        return CDeclarations(
            self.translation,
            lambda path, unit: [(each.code, each.types) for each in self.inspect(path, unit)],
        )

    def is_standard(self, name: str) -> bool:
        """Whether the C library defines the function or variable."""
        function = self._tools.library.function(name)
        modelled = function is not None and not function.from_settings
        return modelled or name in _JUMPS or self._predefined[1].lookup(name) is not None

    def fingerprint(self, dependency: Dependency) -> str:
        path = dependency.path
        if dependency.names_only:
            return self._includers.fingerprint(path)
        source = self._headers.known(path)
        content = None if source else self._host.read(path)
        return source.digest if source else "" if content is None else Source.digest_of(content)

    def changed(self, path: str) -> None:
        self._headers.changed(path)
        self._configuration.changed(path)
        includes_changed = self._includers.changed(path)
        stale = {Dependency(path), Dependency(path, names_only=includes_changed)}
        for name, translation in list(self._translations.items()):
            stream = translation.stream
            if (
                name == path
                or path in stream.consulted
                or (includes_changed and path in stream.scanned)
            ):
                outdated = self._translations.pop(name)
                if name == path:
                    self._outdated[path] = outdated
        for name, layout in list(self._units.items()):
            if name not in self._translations or not stale.isdisjoint(layout.outline.depends_on):
                del self._units[name]

    def release(self, path: str) -> None:
        self._units.pop(path, None)
        self._previous_trees.pop(path, None)
        self._outdated.pop(path, None)
        if path not in self._included:
            self._translations.pop(path, None)
            self._headers.release(path)

    def translation(self, path: str) -> TranslationUnit:
        if path not in self._translations:
            with _deep_recursion():
                self._translations[path] = self._includers.translate(path, self._translate)
        return self._translations[path]

    def _translate(self, path: str, includer: str) -> TranslationUnit:
        consulted: dict[str, None] = {includer: None}
        flags = self._configuration.flags(includer, consulted)
        source = self._headers.source(path) or Source(path, b"")
        macros, scopes = self._predefined
        stream = preprocess(
            source, flags, self._headers, dict(macros), self._headers.source(includer)
        )
        stream.consulted.update(consulted)
        previous = self._outdated.pop(path, None)
        return TranslationUnit(
            stream, scopes.current, self._tools, self._file_name, self._snapshots, previous
        )

    def _units_of(self, path: str) -> FileUnits:
        if path not in self._units:
            translation = self.translation(path)
            consulted = dict(translation.stream.consulted)
            scanned = dict(translation.stream.scanned)

            def standalone(included: str) -> TranslationUnit | None:
                if included not in self._files:
                    return None
                self._included.add(included)
                other = self.translation(included)
                consulted.update(other.stream.consulted)
                scanned.update(other.stream.scanned)
                return None if other.refusal else other

            layout = split_into_units(translation, standalone)
            depends_on = [Dependency(other) for other in consulted if other != path]
            depends_on += [Dependency(other, names_only=True) for other in scanned]
            self._units[path] = layout._replace(
                outline=layout.outline._replace(depends_on=depends_on)
            )
        return self._units[path]

    def _lower_definitions(
        self, path: str, unit: Unit, typed: bool = False, opaque: str = ""
    ) -> list[tuple[External, definitions.Result]]:
        layout = self._units_of(path)
        translation = layout.translation
        history = self._previous_trees.setdefault(path, PreviousTrees())
        results = []
        with _deep_recursion():
            for external in layout.definitions[unit.start] if unit.name != UNSEEN_USES else ():
                code = translation.code(external, unit.start)
                definition = definitions.Definition(
                    external, code, self._file_name(path), translation.scopes, opaque
                )
                result = definitions.lower(self._tools, definition, history, {} if typed else None)
                file = translation.file_of(external)
                if not translation.is_in_main_file(external) and file in self._files:
                    function = result.functions[0]
                    message = (
                        f"{function.name} reads differently here than in {self._file_name(file)} "
                        "alone, so its part of the slice is shown on this line"
                    )
                    function.assumptions.append(Note(*function.extent, message))
                results.append((external, result))
        return results

    @cached_property
    def _files(self) -> frozenset[str]:
        return frozenset(self._host.files())

    @cached_property
    def _predefined(self) -> tuple[dict[str, Macro], Scopes[Entity]]:
        """The macros and declarations of prelude.h, which every file starts with."""
        macros: dict[str, Macro] = {}
        stream = preprocess(prelude(), Flags(), self._headers, macros)
        outermost: Scopes[Entity] = Scopes()
        scopes = TranslationUnit(stream, outermost.current, self._tools, str, Snapshots()).scopes
        for entity in scopes.current.values():
            entity.from_prelude = True
        return macros, scopes

    def _type_named(self, text: str) -> Type:
        scopes: Scopes[Entity] = Scopes()
        scopes.current = self._predefined[1].current.new_child()
        try:
            parser = DeclarationParser([*words_of(text), ")", *PADDING], scopes, None)
            return parser.type_name(0)[0] if text else types.UNKNOWN
        except MalformedError:
            return types.UNKNOWN

    def _file_name(self, path: str) -> str:
        root = os.path.join(self._host.root, "")
        return path.removeprefix(root).replace(os.sep, "/")


@contextmanager
def _deep_recursion() -> Iterator[None]:
    """Generated code nests thousands deep. Calls between Python functions use no C stack."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, RECURSION_LIMIT))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
