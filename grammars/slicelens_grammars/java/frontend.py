"""The Java front end of one workspace."""

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens.ir.language import Dependency, Host, Lowered, Outline, Unit
from slicelens_grammars.java.files import OpenFile, Summary, digest
from slicelens_grammars.java.lowering.forms import FORMS, lower_piece, opaque_forms
from slicelens_grammars.java.lowering.frame import Forms, UnitState
from slicelens_grammars.java.models import Library
from slicelens_grammars.java.names.index import Index, Listing, stem_of
from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.memory import Guess, Memory
from slicelens_grammars.java.names.model import Type
from slicelens_grammars.java.syntax.declarations import FileDeclaration, MethodDeclaration
from slicelens_grammars.java.syntax.grammar import new_parser
from slicelens_grammars.java.syntax.parsing import Parsed, parse

_TREES_KEPT_FOR_NAMES = 32


class JavaFrontend:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._parser = new_parser()
        self._sound_pieces: set[object] = set()
        self._library = Library(host.settings)
        self._listing = Listing(host)
        self._known_headers: dict[bytes, MethodDeclaration] = {}
        self._open: dict[str, OpenFile] = {}
        self._consulted: dict[str, OpenFile] = {}
        """The last few files that were parsed for their declarations, in case they come next."""
        self._summaries: dict[str, Summary] = {}
        self._outdated: dict[str, Parsed | None] = {}
        self._names: Names | None = None

    def outline(self, path: str) -> Outline:
        self._catch_up()
        return self._file(path).outline(self._listing.relative(path))

    def lower(self, path: str, unit: Unit, types: dict[Span, Type] | None = None) -> Lowered:
        """`types` receives the static type of each expression, by its span in the file."""
        self._catch_up()
        try:
            return self._lower(path, unit, FORMS, types)
        except RecursionError:
            return self._lower(path, unit, opaque_forms("This code is nested too deeply"), types)

    def lower_opaque(self, path: str, unit: Unit, reason: str) -> Lowered:
        self._catch_up()
        return self._lower(path, unit, opaque_forms(reason), None)

    def fingerprint(self, dependency: Dependency) -> str:
        self._catch_up()
        if dependency.names_only:
            return digest(self._listing.glance(dependency.path).encode())
        return self._summary(dependency.path).fingerprint

    def changed(self, path: str) -> None:
        file = self._open.pop(path, None)
        self._consulted.pop(path, None)
        if file is not None or path not in self._outdated:
            self._outdated[path] = file.parsed if file else None

    def release(self, path: str) -> None:
        self._open.pop(path, None)

    def parsed(self, path: str) -> Parsed:
        """The file's tree, and the text that goes with it."""
        self._catch_up()
        return self._file(path).parsed

    def _lower(
        self, path: str, unit: Unit, forms: Forms, types: dict[Span, Type] | None
    ) -> Lowered:
        file, names = self._file(path), self._resolver()
        piece = file.piece(unit, self._listing.relative(path))
        consulted: set[Dependency | Guess] = set()
        names.memory.consulted = consulted
        owner = names.index.scope(path).file.classes[piece.owner[0]]
        for name in piece.owner[1:]:
            owner = owner.member_class(name) or owner
        state = UnitState(
            names, forms, file.parsed, file.extent(piece), owner.symbol(piece.signature)
        )
        state.static_types = types
        lower_piece(state, owner, piece)
        functions = [*state.functions, *state.closures.functions]
        guesses = {each for each in consulted if isinstance(each, Guess)}
        for guess in sorted(guesses) if functions else ():
            functions[0].assumptions.append(Note(0, state.length, guess.message))
        types_made = [*state.types, *state.closures.types]
        # A dependency on a file's declarations implies the one on its names.
        used = [each for each in consulted if isinstance(each, Dependency)]
        by_path = {each.path: each for each in used}
        by_path |= {each.path: each for each in used if not each.names_only}
        return Lowered(functions, types_made, [by_path[p] for p in sorted(by_path) if p != path])

    def _resolver(self) -> Names:
        if self._names is None:
            memory = Memory()
            index = Index(self._listing, lambda path: self._summary(path).declaration, memory)
            self._names = Names(index, memory, self._library)
        return self._names

    def _catch_up(self) -> None:
        """Forget all that was resolved if a changed file no longer declares what it did."""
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
            ready = self._consulted.pop(path, None)
            self._open[path] = ready or self._read(path, None)
        return self._open[path]

    def _summary(self, path: str) -> Summary:
        if path not in self._summaries:
            self._consulted[path] = self._read(path, None)
            if len(self._consulted) > _TREES_KEPT_FOR_NAMES:
                del self._consulted[next(iter(self._consulted))]
        return self._summaries[path]

    def _read(self, path: str, previous: Parsed | None) -> OpenFile:
        parsed = parse(self._parser, self._host.read(path) or b"", previous, self._sound_pieces)
        glance = self._listing.glance(path)
        file = OpenFile(parsed, stem_of(path), glance, self._known_headers, self._is_library)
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
