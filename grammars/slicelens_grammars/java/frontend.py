"""The Java front end of one workspace."""

import os

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens.ir.language import Dependency, Host, Lowered, Outline, Unit
from slicelens_grammars.java.declared_names import JavaDeclarations
from slicelens_grammars.java.files import OpenFile, Summary, Surroundings, digest
from slicelens_grammars.java.lowering.frame import Rules, UnitState
from slicelens_grammars.java.lowering.rules import RULES, lower_member, opaque_rules
from slicelens_grammars.java.models import Library
from slicelens_grammars.java.names.index import FileListing, Index, stem_of
from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.query_cache import Guess, QueryCache
from slicelens_grammars.java.names.symbols import Type
from slicelens_grammars.java.syntax.declarations import FileDeclaration, MethodDeclaration
from slicelens_grammars.java.syntax.grammar import new_parser
from slicelens_grammars.java.syntax.lombok.config import CONFIG_NAME, config_paths, read_config
from slicelens_grammars.java.syntax.modules import exported_packages
from slicelens_grammars.java.syntax.parsing import Parsed, parse

_MAX_RECENTLY_PARSED = 32
_ASPECT_NAMES = ("Aspect", "Aspects", "Advice", "Advisor", "MethodInterceptor")


class JavaFrontend:
    """Lists and lowers the units of Java files, parsing each file only when it is needed."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._parser = new_parser()
        self._valid_fragments: set[object] = set()
        self._library = Library(host.settings)
        self._listing = FileListing(host)
        self._aspect_files = [
            each for each in host.files() if stem_of(each).endswith(_ASPECT_NAMES)
        ]
        self._known_headers: dict[bytes, MethodDeclaration] = {}
        self._open: dict[str, OpenFile] = {}
        self._recently_parsed: dict[str, OpenFile] = {}
        """The last files parsed for their declarations alone, in case they are opened next."""
        self._summaries: dict[str, Summary] = {}
        self._outdated: dict[str, Parsed | None] = {}
        """The files that have changed, each with its last parse if it was open."""
        self._names: Names | None = None

    def outline(self, path: str) -> Outline:
        self._apply_changes()
        return self._file(path).outline(self._listing.relative(path))

    def lower(self, path: str, unit: Unit, types: dict[Span, Type] | None = None) -> Lowered:
        """`types` receives the static type of each expression, by its span in the file."""
        self._apply_changes()
        try:
            return self._lower(path, unit, RULES, types)
        except RecursionError:
            return self._lower(path, unit, opaque_rules("This code is nested too deeply"), types)

    def lower_opaque(self, path: str, unit: Unit, reason: str) -> Lowered:
        self._apply_changes()
        return self._lower(path, unit, opaque_rules(reason), None)

    def fingerprint(self, dependency: Dependency) -> str:
        self._apply_changes()
        if os.path.basename(dependency.path) == CONFIG_NAME:
            return digest(self._host.read(dependency.path) or b"")
        if dependency.names_only:
            return digest(self._listing.scanned_names(dependency.path).encode())
        return self._summary(dependency.path).fingerprint

    def changed(self, path: str) -> None:
        if os.path.basename(path) == CONFIG_NAME:
            for other, summary in self._summaries.items():
                if Dependency(path) in summary.configs:
                    self.changed(other)
            return
        file = self._open.pop(path, None)
        self._recently_parsed.pop(path, None)
        if file is not None or path not in self._outdated:
            self._outdated[path] = file.parsed if file else None

    def release(self, path: str) -> None:
        self._open.pop(path, None)

    def parsed(self, path: str) -> Parsed:
        """The file's tree, and the text that goes with it."""
        self._apply_changes()
        return self._file(path).parsed

    def declarations(self) -> JavaDeclarations:
        return JavaDeclarations(self.parsed, self._top_level_classes)

    def _top_level_classes(self, path: str) -> dict[str, str]:
        classes = self._resolver().index.scope(path).file.classes
        return {name: each.name for name, each in classes.items()}

    def _lower(
        self, path: str, unit: Unit, rules: Rules, types: dict[Span, Type] | None
    ) -> Lowered:
        file, names = self._file(path), self._resolver()
        member = file.member(unit, self._listing.relative(path))
        consulted: set[Dependency | Guess] = set()
        names.query_cache.consulted = consulted
        owner = names.index.scope(path).file.classes[member.owner[0]]
        for name in member.owner[1:]:
            owner = owner.member_class(name) or owner
        state = UnitState(
            names, rules, file.parsed, file.extent(member), owner.symbol(member.signature)
        )
        state.static_types, state.aspect_files = types, self._aspect_files
        lower_member(state, owner, member)
        functions = [*state.functions, *state.closures.functions]
        guesses = {each for each in consulted if isinstance(each, Guess)}
        for guess in sorted(guesses) if functions else ():
            functions[0].assumptions.append(Note(0, state.length, guess.message))
        types_made = [*state.types, *state.closures.types]
        # A dependency on a file's declarations implies the one on its names.
        used = [each for each in consulted if isinstance(each, Dependency)]
        used += [c for e in used if not e.names_only for c in self._summary(e.path).configs]
        by_path = {each.path: each for each in used}
        by_path |= {each.path: each for each in used if not each.names_only}
        return Lowered(functions, types_made, [by_path[p] for p in sorted(by_path) if p != path])

    def _resolver(self) -> Names:
        if self._names is None:
            query_cache = QueryCache()
            index = Index(self._listing, lambda path: self._summary(path).declaration, query_cache)
            self._names = Names(index, query_cache, self._library)
        return self._names

    def _apply_changes(self) -> None:
        """Read the changed files again. If a declaration changed, drop all resolved names."""
        while self._outdated:
            path, previous = self._outdated.popitem()
            old, same = self._summaries.pop(path, None), not self._listing.refresh(path)
            if previous is not None:
                self._open[path] = self._read(path, previous)
            if old is not None and self._summary(path).fingerprint != old.fingerprint:
                same = False
            if not same:
                self._names = None

    def _file(self, path: str) -> OpenFile:
        if path not in self._open:
            ready = self._recently_parsed.pop(path, None)
            self._open[path] = ready or self._read(path, None)
        return self._open[path]

    def _summary(self, path: str) -> Summary:
        if path not in self._summaries:
            self._recently_parsed[path] = self._read(path, None)
            if len(self._recently_parsed) > _MAX_RECENTLY_PARSED:
                del self._recently_parsed[next(iter(self._recently_parsed))]
        return self._summaries[path]

    def _read(self, path: str, previous: Parsed | None) -> OpenFile:
        parsed = parse(self._parser, self._host.read(path) or b"", previous, self._valid_fragments)
        scanned_names = self._listing.scanned_names(path)
        configs = config_paths(path, self._host.root) if b"lombok" in parsed.code else []
        surroundings = Surroundings(
            lambda module: exported_packages(module, self._host.files()),
            read_config(configs, self._host.read) if configs else None,
            tuple(map(Dependency, configs)),
        )
        file = OpenFile(
            parsed,
            stem_of(path),
            surroundings,
            scanned_names,
            self._known_headers,
            self._is_library,
        )
        self._summaries.setdefault(path, file.summary)
        return file

    def _is_library(self, file: FileDeclaration, name: str) -> bool:
        """Whether a simple name means a class of the JDK, going by this one file."""
        if name in file.imports:
            return file.imports[name].startswith("java.")
        packages = ("java.lang", file.package, *file.wildcard_imports)
        return name not in file.classes and any(
            self._library.find(f"{package}.{name}") for package in packages
        )
