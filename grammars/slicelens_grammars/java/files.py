"""One version of one file: its tree, its declarations and its units."""

import re
from collections.abc import Callable
from hashlib import blake2b
from typing import NamedTuple

from slicelens.ir.function import Note
from slicelens.ir.language import Dependency, Outline, Unit
from slicelens_grammars.java.syntax.construction import mark_construction
from slicelens_grammars.java.syntax.declarations import (
    CONSTRUCTOR,
    FileDeclaration,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.initialisation import mark_init_order
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.reader import CodeMember, Reader, members_by_class
from slicelens_grammars.java.syntax.records import mark_stored_records

_ASPECT = re.compile(
    rb"@(?:[\w.]+\.)?(?:Aspect|AroundInvoke)\b|\bMethodInterceptor\b|\borg\.springframework\.aop\b"
)


class Summary(NamedTuple):
    """The declarations that other files can see, and their hash. It is kept without the tree."""

    declaration: FileDeclaration
    fingerprint: str
    configs: tuple[Dependency, ...]
    """The `lombok.config` files, present or not, that the declarations depend on."""


class Surroundings(NamedTuple):
    """What reading a file needs to know of the rest of the workspace."""

    exports: Callable[[str], list[str]]
    """The packages of a module."""
    lombok: dict[str, str] | None
    configs: tuple[Dependency, ...]


class OpenFile:
    """A parsed file. Its units are listed only when they are first asked for."""

    def __init__(
        self,
        parsed: Parsed,
        stem: str,
        surroundings: Surroundings,
        scanned_names: str,
        known_headers: dict[bytes, MethodDeclaration],
        is_library: Callable[[FileDeclaration, str], bool],
    ) -> None:
        self.parsed = parsed
        declaration = FileDeclaration(lombok=surroundings.lombok)
        declaration.has_aspect = bool(_ASPECT.search(parsed.code))
        self._reader = reader = Reader(parsed.code, known_headers, parsed.repaired, declaration)
        reader.read_file(parsed.tree.root_node, stem, surroundings.exports)
        mark_init_order(
            declaration,
            reader.code_members,
            parsed.code,
            lambda name: is_library(declaration, name),
        )
        mark_stored_records(declaration.classes.values(), parsed.code, stem)
        for classes, own in members_by_class(declaration, reader.code_members):
            mark_construction(classes[-1], own, parsed)
        # In damaged text the scan may find another package than the parser does. The names of
        # classes depend on both, so the fingerprint covers both.
        fingerprint = digest(repr((declaration, scanned_names)).encode())
        self.summary = Summary(declaration, fingerprint, surroundings.configs)
        self._outline: Outline | None = None
        self._members_by_key: dict[str, CodeMember] = {}

    def outline(self, relative_path: str) -> Outline:
        if self._outline is None:
            units = [self._unit(member, relative_path) for member in self._reader.code_members]
            units.sort(key=lambda unit: (unit.start, unit.end))
            notes = self._approximations(units)
            self._outline = Outline(
                units, self.parsed.comments, approximations=notes, depends_on=self.summary.configs
            )
        return self._outline

    def member(self, unit: Unit, relative_path: str) -> CodeMember:
        self.outline(relative_path)
        return self._members_by_key[unit.key]

    def _unit(self, member: CodeMember, relative_path: str) -> Unit:
        """The key hashes the member's text and the file's declarations, but not the position. So
        an edit inside one method leaves the keys of the others as they are."""
        start, end = self.extent(member)
        damage = [(a - start, b - start) for a, b in self.parsed.damage.items() if start <= a < end]
        place = (
            f"{relative_path} {self.summary.fingerprint} {member.owner} {member.signature} {damage}"
        )
        text, repaired = (
            self.parsed.code[start:end],
            self.parsed.repaired[start : member.node.end_byte],
        )
        if not member.has_text or repaired == text:
            repaired = b""
        key = digest(place.encode() + text + repaired)
        self._members_by_key[key] = member
        names = member.owner if member.name == CONSTRUCTOR else (*member.owner, member.name)
        return Unit(".".join(names), start, end, key)

    def extent(self, member: CodeMember) -> tuple[int, int]:
        """The span in the file, without any braces that repair added beyond its end."""
        start = member.node.start_byte
        return start, min(member.node.end_byte, len(self.parsed.code)) if member.has_text else start

    def _approximations(self, units: list[Unit]) -> list[Note]:
        """Notes on the damage that no lowered function will report."""
        notes = [Note(*span, "This brace has no partner") for span in self.parsed.unmatched_braces]
        skipped = [(node.start_byte, node.end_byte) for node in self._reader.skipped]
        for start, end in (*self.parsed.damage.items(), *skipped):
            if not any(unit.start <= start < unit.end for unit in units) or (
                self.parsed.repaired[start : start + 1] != b"$"
            ):
                end = min(end, len(self.parsed.code))
                notes.append(Note(start, end, "This declaration could not be parsed"))
        return sorted(notes + self._reader.notes)


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=12).hexdigest()
