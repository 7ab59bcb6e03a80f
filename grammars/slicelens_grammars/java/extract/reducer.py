"""Reduces a workspace's Java files: prunes each, drops what is not named, then repairs the flow."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

from tree_sitter import Node, Parser

from slicelens.ir.language import Host
from slicelens.ir.reduction import Marks
from slicelens_grammars.java.extract import mentions
from slicelens_grammars.java.extract.catalogue import Catalogue, constructor_name
from slicelens_grammars.java.extract.flow_repair import repair_flow
from slicelens_grammars.java.extract.members import JavaMembers
from slicelens_grammars.java.extract.source import TYPES, Source, child_of_type
from slicelens_grammars.java.extract.static_types import StaticTypes
from slicelens_grammars.java.frontend import JavaFrontend
from slicelens_grammars.java.names.symbols import STANDARD_PACKAGES
from slicelens_grammars.java.syntax.grammar import new_parser
from slicelens_grammars.pruning.definitions import Definition, final_edits, find_survivors
from slicelens_grammars.pruning.edits import apply_edits
from slicelens_grammars.pruning.expressions import children

_ANY_TYPE = "*"


class JavaReducer:
    def __init__(self, host: Host, frontend_of: Callable[[str], JavaFrontend]) -> None:
        self._parser: Parser = new_parser()
        self._types = StaticTypes(frontend_of)
        self._host = host
        self._files: dict[str, tuple[Source, Marks]] = {}
        self._catalogue = Catalogue()
        self._definitions: dict[str, list[Definition]] = {}

    def read(self, path: str, marks: Marks) -> None:
        source = Source(self._parser, self._host.read(path) or b"")
        self._files[path] = source, marks
        self._catalogue.add(source)

    def prune(self, path: str) -> None:
        source, marks = self._files[path]
        pruner = JavaMembers(
            marks, source, self._catalogue, lambda node: self._types.constant(path, node.byte_range)
        )
        top = children(source.root)
        is_compact = any(node.type == "method_declaration" for node in top)
        if not is_compact and not any(node.type in TYPES for node in top):
            # It describes a package or a module.
            pruner.verbatim(0, len(source.text))
            self._definitions[path] = [Definition(0, 0, (), True, mentions=pruner.mentions)]
            return
        if is_compact:
            pruner.compact_class(source.root).mentions.add(_ANY_TYPE)
        for node in top:
            if node.type in TYPES and not is_compact:
                pruner.type_(node, None).mentions.add(_ANY_TYPE)
        imports = [
            self._import(path, source, node) for node in top if node.type == "import_declaration"
        ]
        keys = {key.removeprefix(mentions.in_file(path, "")) for i in imports for key in i.names}
        for definition in pruner.definitions:
            definition.mentions |= {mentions.in_file(path, k) for k in keys & definition.mentions}
        self._definitions[path] = imports + pruner.definitions

    def assemble(self) -> Iterator[tuple[str, bytes]]:
        every = [each for file in self._definitions.values() for each in file]
        survivors = find_survivors([self._skipped_files, *every])
        for path, definitions in self._definitions.items():
            text = apply_edits(self._files[path][0].text, final_edits(definitions, survivors))
            yield path, repair_flow(self._parser, text)

    @cached_property
    def _skipped_files(self) -> Definition:
        """Stands for the files that are compiled with the extract as they are."""
        _, marks = next(iter(self._files.values()))
        found: set[str] = set()
        for name in marks.named_outside:
            for word in re.split(r"[.$]", name.partition("(")[0]):
                found |= {word, mentions.member(word), mentions.every_overload(word)}
                found.add(mentions.every_overload(constructor_name(word)))
        return Definition(0, 0, (), True, mentions=found)

    def _import(self, path: str, source: Source, node: Node) -> Definition:
        """An import stays if its own file mentions a name that it may bring into scope."""
        imported = source.spelling(children(node)[0])
        name = imported.rpartition(".")[2]
        keys = {name, mentions.signature(name, None), mentions.every_overload(name)}
        if child_of_type(node, "asterisk") is not None:
            keys = self._catalogue.packages.get(imported) or {_ANY_TYPE}
        elif source.text[slice(*node.byte_range)].split()[1:2] == [b"module"]:
            keys = {_ANY_TYPE}
        names = [mentions.in_file(path, key) for key in keys]
        mentioned = source.words(*node.byte_range)
        if self._is_missing(imported):
            mentioned.add(mentions.EXPORTS)
        return Definition(*node.byte_range, names, False, mentions=mentioned)

    def _is_missing(self, imported: str) -> bool:
        """Whether it comes from a library other than the JDK."""
        parts, packages = imported.split("."), self._catalogue.packages
        return not (
            imported.startswith(STANDARD_PACKAGES)
            or imported in packages
            or any(name in packages.get(".".join(parts[:at]), ()) for at, name in enumerate(parts))
        )
