"""Finds the code that differs between two versions of one language's files.

| what differs | the changed code |
| --- | --- |
| tokens in a function | their statements, in both versions |
| a declaration | all that uses it |
| instructions, in the same text | those, which an overload or an import has redirected |
| which header is included | the uses of the constants that it defines |

Functions are paired before their text is compared, so one that only moves has not changed.
"""

import os
from bisect import bisect_left
from collections.abc import Container, Iterable, Sequence

from slicelens.files.documents import Document
from slicelens.files.paths import is_inside
from slicelens.impact.alignment import align_tokens
from slicelens.impact.changes import FileChange
from slicelens.impact.counterparts import Counterpart, Lowered, Symbols, pair_bodies, pair_units
from slicelens.impact.version import Version
from slicelens.indexing.code_at import Code, add_code
from slicelens.indexing.linked_program import LinkedFile
from slicelens.indexing.uses import Declared
from slicelens.ir.declarations import Kind
from slicelens.ir.details import Span
from slicelens.slicing.body import Body


class Comparison:
    """Fills in the `changed` code of two versions."""

    def __init__(
        self, old: Version, new: Version, changes: Sequence[FileChange], roots: Sequence[str]
    ) -> None:
        self.old = old
        self.new = new
        self.counterparts: dict[Body, Counterpart] = {}
        """By the old function."""
        self.added: list[Body] = []
        self.removed: list[Lowered] = []
        self.places: list[tuple[Document, Span]] = []
        """Where the new text differs. Where text was only deleted, the span is empty."""
        self._new_paths = {one.path: other.path for one, other in changes if one and other}
        self._symbols = Symbols(
            {
                _relative(one, roots): _relative(other, roots)
                for one, other in self._new_paths.items()
                if one != other
            }
        )
        for one, other in changes:
            self._edited_file(old.file(one), new.file(other))
        edited = {document.path for change in changes for document in change if document}
        for path, file in new.files.items():
            if path not in edited and path in old.files:
                self._unedited_file(old.files[path], file)
        for version in (old, new):
            version.follow_declarations()

    def present_and_deleted(self, present: Container[Body]) -> tuple[Code, Code]:
        """The changed code of the new program, and that which only the old one has. A function that
        only lost code is in the first too, with no nodes."""
        changed, deleted = {body: set(nodes) for body, nodes in self.new.changed.items()}, Code()
        for body, nodes in self.old.changed.items():
            pair = self.counterparts.get(body)
            if body in present:
                add_code(changed, {body: nodes})
            elif pair is not None and pair.has_same_instructions:
                add_code(changed, {pair.new: nodes})
            else:
                deleted[body] = nodes
                if pair is not None:
                    changed.setdefault(pair.new, set())
        return changed, deleted

    def _edited_file(self, old: LinkedFile | None, new: LinkedFile | None) -> None:
        old_tokens, new_tokens = self.old.tokens(old), self.new.tokens(new)
        gone, come = set(old_tokens), set(new_tokens)
        kept: dict[Span, Span] = {}
        old_rest, new_rest = set(old_tokens), set(new_tokens)

        def compare(ones: Sequence[Span], others: Sequence[Span]) -> None:
            if old and new:
                aligned = align_tokens(old.document, ones, new.document, others)
                kept.update((ones[first], others[second]) for first, second in aligned.items())

        units = list(pair_units(old, new, self._symbols))
        for one, other in units:
            ones, others = _within(old_tokens, one), _within(new_tokens, other)
            old_rest.difference_update(ones)
            new_rest.difference_update(others)
            compare(ones, others)
        compare(sorted(old_rest), sorted(new_rest))
        gone.difference_update(kept)
        come.difference_update(kept.values())
        if old and new:
            # What is left of a changed statement has changed too: `*p = 0` may now be `p = 0`.
            earlier = {other: one for one, other in kept.items()}
            survivors = _spans_within(old_tokens, self.old.statements_at(old, gone))
            forerunners = _spans_within(new_tokens, self.new.statements_at(new, come))
            self.new.mark_statements(new, (kept[each] for each in survivors if each in kept))
            self.old.mark_statements(
                old, (earlier[each] for each in forerunners if each in earlier)
            )
            self._included_constants(old, new)
        for version, file, tokens in ((self.old, old, gone), (self.new, new, come)):
            if file:
                version.mark_tokens(file, sorted(tokens))
        for one, other in units:
            is_edited = not gone.isdisjoint(_within(old_tokens, one)) or not come.isdisjoint(
                _within(new_tokens, other)
            )
            self._units(one, other, is_edited)
        if new:
            spans = _runs(new_tokens, come) + _gaps(old_tokens, new_tokens, kept, come)
            self.places += [(new.document, span) for span in sorted(set(spans))]
        elif old:
            self.places.append((old.document, (0, 0)))

    def _unedited_file(self, old: LinkedFile, new: LinkedFile) -> None:
        if old.bodies is new.bodies:
            return
        self._included_constants(old, new)
        for one, other in pair_units(old, new, self._symbols):
            self._units(one, other, is_edited=False)

    def _units(self, old: Lowered | None, new: Lowered | None, is_edited: bool) -> None:
        pairs = list(pair_bodies(old, new, self._symbols)) if old and new else []
        for pair in pairs:
            self.counterparts[pair.old] = pair
            if not pair.has_same_instructions:
                self._instructions(pair, is_edited)
        for body in old.bodies if old else ():
            if body not in self.counterparts:
                self.old.mark_function(body)
        for body in new.bodies if new else ():
            if all(body is not pair.new for pair in pairs):
                self.new.mark_function(body)
                self.added.append(body)
        if old and not new and old.unit.start < old.unit.end:
            self.removed.append(old)
        for pair in pairs[:1] if is_edited else ():
            self.new.changed.setdefault(pair.new, set())

    def _instructions(self, pair: Counterpart, is_edited: bool) -> None:
        """In edited text, nodes are too easily paired wrongly to go by their order."""
        ones, others = pair.descriptions
        stayed = pair.nodes.keys(), set(pair.nodes.values())
        sides = (self.old, pair.old, ones, set(others)), (self.new, pair.new, others, set(ones))
        for (version, body, own, known), kept in zip(sides, stayed, strict=True):
            tokens = body.function.tokens
            version.mark_nodes(
                body,
                (
                    node
                    for node, description in enumerate(own)
                    if node not in kept
                    if not is_edited or (tokens[node] and description not in known)
                ),
            )

    def _included_constants(self, old: LinkedFile, new: LinkedFile) -> None:
        """The IR holds no values, so it does not show that `SIZE` comes from another header."""
        before = self.old.uses.used_by(old.document.path) & self.old.files.keys()
        now = self.new.uses.used_by(new.document.path) & self.new.files.keys()
        renamed = {self._new_paths.get(path, path): path for path in before}
        dropped = {path for name, path in renamed.items() if name not in now}
        for version, file, paths in (
            (self.old, old, dropped),
            (self.new, new, now - renamed.keys()),
        ):
            for path in sorted(paths):
                declared = version.uses.declared_in(path)
                constants = (
                    Declared(path, each) for each in declared if each.kind is Kind.CONSTANT
                )
                version.mark_mentions(file, constants)


def _relative(path: str, roots: Sequence[str]) -> str:
    root = max((each for each in roots if is_inside(path, each)), key=len, default=roots[0])
    return path.removeprefix(os.path.join(root, "")).replace(os.sep, "/")


def _within(tokens: Sequence[Span], lowered: Lowered | None) -> Sequence[Span]:
    return _spans_within(tokens, [(lowered.unit.start, lowered.unit.end)] if lowered else [])


def _spans_within(tokens: Sequence[Span], extents: Iterable[Span]) -> list[Span]:
    return [
        token
        for start, end in extents
        for token in tokens[bisect_left(tokens, (start, 0)) : bisect_left(tokens, (end, 0))]
    ]


def _runs(tokens: Sequence[Span], chosen: set[Span]) -> list[Span]:
    """The chosen tokens, with neighbours joined."""
    runs: list[Span] = []
    for index, token in enumerate(tokens):
        if token in chosen:
            is_joined = index > 0 and tokens[index - 1] in chosen
            runs.append((runs.pop()[0] if is_joined else token[0], token[1]))
    return runs


def _gaps(
    old: Sequence[Span], new: Sequence[Span], kept: dict[Span, Span], come: set[Span]
) -> list[Span]:
    """Where tokens were deleted and none took their place: before the token that followed them."""
    gaps, is_open = [], False
    for token in (*old, None):
        if token is not None and token not in kept:
            is_open = True
        elif is_open:
            following = len(new) if token is None else bisect_left(new, kept[token])
            if following == 0 or new[following - 1] not in come:
                at = new[following][0] if following < len(new) else new[-1][1] if new else 0
                gaps.append((at, at))
            is_open = False
    return gaps
