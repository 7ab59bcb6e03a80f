"""One file at one moment: its tree, what it declares, and its units."""

from collections.abc import Callable
from hashlib import blake2b
from typing import NamedTuple

from slicelens.ir.function import Note
from slicelens.ir.language import Outline, Unit
from slicelens_grammars.java.syntax.declarations import (
    CONSTRUCTOR,
    FileDeclaration,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.initialisation import mark_entangled
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.reader import Piece, Reader


class Summary(NamedTuple):
    """What other files can see. It outlives the tree."""

    declaration: FileDeclaration
    fingerprint: str


class OpenFile:
    def __init__(
        self,
        parsed: Parsed,
        stem: str,
        glance: str,
        known_headers: dict[bytes, MethodDeclaration],
        is_library: Callable[[FileDeclaration, str], bool],
    ) -> None:
        self.parsed = parsed
        self._reader = reader = Reader(parsed.code, known_headers, parsed.mended)
        declaration = reader.read_file(parsed.tree.root_node, stem)
        mark_entangled(
            declaration, reader.pieces, parsed.code, lambda name: is_library(declaration, name)
        )
        # In damaged text a glance may find another package than the parser, and names go by both.
        self.summary = Summary(declaration, digest(repr((declaration, glance)).encode()))
        self._outline: Outline | None = None
        self._pieces: dict[str, Piece] = {}

    def outline(self, relative_path: str) -> Outline:
        if self._outline is None:
            units = [self._unit(piece, relative_path) for piece in self._reader.pieces]
            units.sort(key=lambda unit: (unit.start, unit.end))
            notes = self._approximations(units)
            self._outline = Outline(units, self.parsed.comments, approximations=notes)
        return self._outline

    def piece(self, unit: Unit, relative_path: str) -> Piece:
        self.outline(relative_path)
        return self._pieces[unit.key]

    def _unit(self, piece: Piece, relative_path: str) -> Unit:
        start, end = self.extent(piece)
        damage = [(a - start, b - start) for a, b in self.parsed.damage.items() if start <= a < end]
        place = (
            f"{relative_path} {self.summary.fingerprint} {piece.owner} {piece.signature} {damage}"
        )
        text, mended = self.parsed.code[start:end], self.parsed.mended[start : piece.node.end_byte]
        if not piece.has_text or mended == text:
            mended = b""
        key = digest(place.encode() + text + mended)
        self._pieces[key] = piece
        names = piece.owner if piece.name == CONSTRUCTOR else (*piece.owner, piece.name)
        return Unit(".".join(names), start, end, key)

    def extent(self, piece: Piece) -> tuple[int, int]:
        """Braces that were added to close a truncated file lie beyond its end."""
        start = piece.node.start_byte
        return start, min(piece.node.end_byte, len(self.parsed.code)) if piece.has_text else start

    def _approximations(self, units: list[Unit]) -> list[Note]:
        notes = [Note(*span, "This brace has no partner") for span in self.parsed.unmatched_braces]
        lost = [(node.start_byte, node.end_byte) for node in self._reader.skipped]
        for start, end in (*self.parsed.damage.items(), *lost):
            if not any(unit.start <= start < unit.end for unit in units) or (
                self.parsed.mended[start : start + 1] != b"$"
            ):
                end = min(end, len(self.parsed.code))
                notes.append(Note(start, end, "This declaration could not be parsed"))
        return sorted(notes)


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=12).hexdigest()
