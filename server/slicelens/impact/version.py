"""One version of one language's files, and the code in it that a change touches."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from slicelens.files.documents import Document
from slicelens.indexing.code_at import Code, add_code, code_at, nodes_at
from slicelens.indexing.linked_program import LinkedFile
from slicelens.indexing.uses import Declared, Uses, is_switched_off
from slicelens.ir.declarations import Declaration, Kind
from slicelens.ir.details import Span
from slicelens.ir.language import Language
from slicelens.queries.results import Remark
from slicelens.slicing.body import Body
from slicelens.workspace import Workspace

_WORD = re.compile(rb"\w")
_ANY_TOKEN = re.compile(rb"\w+|\S")


class Version:
    """It is lowered, but not linked."""

    def __init__(self, workspace: Workspace, language: Language) -> None:
        index = workspace.index(language)
        index.complete()
        self.files = {
            path: LinkedFile(document, record, record.units, record.bodies)
            for path in index.files
            for record in [index.records[path]]
            for document in [workspace.sources.find(path) or Document(path, b"")]
        }
        self.uses = Uses(index, self.files, workspace.monitor.checkpoint)
        self.changed: Code = {}
        self.readers: Code = {}
        """The reads of the constant variables whose initialisers have changed."""
        self.remarks: list[Remark] = []
        self._declarations: list[Declared] = []

    def file(self, document: Document | None) -> LinkedFile | None:
        return self.files.get(document.path) if document else None

    def tokens(self, file: LinkedFile | None) -> list[Span]:
        if file is None:
            return []
        language, text = self.uses.language_of(file.document.path), file.document.parsable
        return language.tokens(text) if language else [m.span() for m in _ANY_TOKEN.finditer(text)]

    def mark_nodes(self, body: Body, nodes: Iterable[int]) -> None:
        add_code(self.changed, {body: set(nodes)})

    def mark_function(self, body: Body) -> None:
        self.mark_nodes(body, range(len(body.function.ops)))

    def mark_tokens(self, file: LinkedFile, tokens: Sequence[Span]) -> None:
        """The tokens, which are sorted, are in this version only."""
        if not tokens:
            return
        path, outline = file.document.path, file.record.outline
        if outline.refusal:
            self.remarks.append(
                Remark(file.document, tokens[0], f"not followed: {outline.refusal}")
            )
            return
        add_code(self.changed, self.uses.included_elsewhere(path, tokens))
        rest = set(tokens)
        for declaration in self.uses.declared_in(path):
            inside = _between(tokens, declaration.extent)
            if inside and not is_switched_off(file, declaration):
                self._declarations.append(Declared(path, declaration))
                rest.difference_update(inside)
            elif _has_new_constant_value(file, declaration, tokens):
                reads, _, addresses = self.uses.accesses(Declared(path, declaration))
                add_code(self.readers, reads)
                add_code(self.readers, addresses)
        for span in outline.inactive:
            if hidden := rest.intersection(_between(tokens, span)):
                message = "this change is switched off by the configuration, and was not followed"
                self.remarks.append(Remark(file.document, min(hidden), message))
                rest -= hidden
        for statement in self.mark_statements(file, tokens):
            rest.difference_update(_between(tokens, statement))
        add_code(self.changed, code_at(file, rest))
        self._mark_retyped_variables(file, tokens)
        for unit in outline.units:
            rest.difference_update(_between(tokens, (unit.start, unit.end)))
        if unknown := [each for each in rest if _WORD.match(file.document.data, each[0])]:
            message = "this change is no declaration that is understood, so its whole file counts"
            self.remarks.append(Remark(file.document, min(unknown), message))
            whole = 0, len(file.document.data)
            everything = Declaration(Kind.CONDITION, "", whole, whole, governs=whole)
            self._declarations.append(Declared(path, everything))

    def mark_statements(self, file: LinkedFile, tokens: Iterable[Span]) -> set[Span]:
        statements = self.statements_at(file, tokens)
        ordered = sorted(statements)
        for unit, built in zip(file.record.outline.units, file.units, strict=True):
            if built and (own := _between(ordered, (unit.start, unit.end))):
                add_code(self.changed, nodes_at(unit, built.bodies, own))
        return statements

    def statements_at(self, file: LinkedFile, tokens: Iterable[Span]) -> set[Span]:
        """The smallest statement around each token that is in one."""
        ordered, found = sorted(tokens), dict[Span, Span]()
        for unit, built in zip(file.record.outline.units, file.units, strict=True):
            if built and _between(ordered, (unit.start, unit.end)):
                statements = [each for body in built.bodies for each in body.function.statements]
                for start, end in sorted(statements, key=lambda span: span[0] - span[1]):
                    span = unit.start + start, unit.start + end
                    found.update(dict.fromkeys(_between(ordered, span), span))
        return set(found.values())

    def _mark_retyped_variables(self, file: LinkedFile, tokens: Sequence[Span]) -> None:
        """After `int n = 0` becomes `char n = 0`, every later assignment to `n` differs too."""
        for unit, built in zip(file.record.outline.units, file.units, strict=True):
            own = _between(tokens, (unit.start, unit.end))
            words = [each for each in own if file.document.data[each[0]] != ord(";")]
            for body in built.bodies if built and words else ():
                for text, uses in body.function.declarations:
                    spans = zip(text[0::2], text[1::2], strict=True)
                    if any(_between(words, (unit.start + a, unit.start + b)) for a, b in spans):
                        self.mark_nodes(body, uses)

    def mark_mentions(self, file: LinkedFile, declarations: Iterable[Declared]) -> None:
        """The declarations are new to this file, or lost to it."""
        for _, declaration in declarations:
            self._declarations += self.uses.mentions(declaration, file, self.changed)

    def follow_declarations(self) -> None:
        add_code(self.changed, self.uses.affected_by(self._declarations))


def _has_new_constant_value(
    file: LinkedFile, declaration: Declaration, tokens: Sequence[Span]
) -> bool:
    for position in file.record.units_touching(*declaration.span) if declaration.symbol else ():
        unit, built = file.record.outline.units[position], file.units[position]
        if built and _between(tokens, (unit.start, unit.end)):
            places = (place for body in built.bodies for _, place in body.facts.addresses)
            return any(place.constant and place.name == declaration.symbol for place in places)
    return False


def _between(spans: Sequence[Span], extent: Span) -> Sequence[Span]:
    """Those of the sorted spans that start in the extent."""
    return spans[bisect_left(spans, (extent[0], 0)) : bisect_left(spans, (extent[1], 0))]
