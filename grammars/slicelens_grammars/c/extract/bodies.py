"""Prunes one function body or one initialiser, and gives the edits as positions in the text."""

from collections.abc import Callable
from functools import partial

from slicelens.ir.language import Unit
from slicelens.ir.reduction import Marks
from slicelens_grammars.c import names, types
from slicelens_grammars.c.extract.placeholders import Position, constant_of
from slicelens_grammars.c.extract.statements import CStatements
from slicelens_grammars.c.extract.tokens import FileText, TokenMarks
from slicelens_grammars.c.frontend import CFrontend
from slicelens_grammars.c.lowering.calls import SETJMP_NAMES
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import MalformedError
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.declarations import DeclarationParser, Declarator
from slicelens_grammars.c.syntax.externals import Declared, External
from slicelens_grammars.c.syntax.parser import Parsed, Parser, PreviousTrees
from slicelens_grammars.c.tokens import Unparsed
from slicelens_grammars.pruning.definitions import Definition
from slicelens_grammars.pruning.edits import Edit, append_statement, indentation

_NEVER_RETURN = frozenset(("exit", "_exit", "_Exit", "abort", "longjmp", "_longjmp", "siglongjmp"))


class Bodies:
    """Prunes the function bodies and initialisers of one file.

    `function` and `variable` fill in a definition's edits and mentions, or return False if its text
    cannot be pruned.
    """

    def __init__(self, frontend: CFrontend, path: str, text: bytes, marks: Marks) -> None:
        self.translation = frontend.translation(path)
        self.file_text = FileText(self.translation.stream)
        self._frontend = frontend
        self._path = path
        self._units = frontend.outline(path).units
        self._text = text
        self._stream = self.translation.stream
        self._scopes = self.translation.scopes
        self._marks = marks
        self._parser = Parser()
        self._parsed: dict[int, tuple[Code, Parsed]] = {}
        self._types: dict[int, dict[tuple[int, int], types.Type]] = {}

    def unit_of(self, external: External) -> Unit | None:
        position = self._stream.span(external.first)[0]
        return next((unit for unit in self._units if unit.start <= position < unit.end), None)

    def function(self, external: External, definition: Definition) -> bool:
        assert external.body is not None
        opening, closing = self._stream.span(external.body), self._stream.span(external.end - 1)
        if self._text[slice(*closing)] != b"}" or opening in self.file_text.calls:
            return False
        declared = external.declared[0]
        result = self._default_result(external)
        stops = self._never_returns(declared.name) and self._marks.is_called(
            definition.start, definition.end
        )
        if not stops and not self._marks.is_lit(opening[0], closing[1]):
            stub = b" return %s; " % result if result else b" "
            definition.edits += self.file_text.around_directives(
                Edit(opening[1], closing[0], stub), ()
            )
            return True

        if self._stream.has_choices_between(external.first, external.end - 1):
            return False
        body = external.body - external.first
        with self._scopes.nested():
            try:
                parameters = self._bind_parameters(declared.declarator)
            except MalformedError:
                return False
            if external.first not in self._parsed:
                code = self.translation.code(external, 0)
                parsed = self._parser.body(code, body, self._scopes, PreviousTrees(), "")
                self._parsed[external.first] = parsed
            code, (root, base) = self._parsed[external.first]
            if any(type(text) is Unparsed for text in code.texts):
                return False
            tokens = TokenMarks(code, base, self.file_text, self._marks)
            # A kept `longjmp` needs its `setjmp`, even if the slice has nothing else there.
            _keep_calls(tokens, body, SETJMP_NAMES.__contains__)
            # A `_Noreturn` function must still not return: its callers have no code after the call.
            if self._never_returns(declared.name):
                _keep_calls(tokens, body, self._never_returns)
            off = self.file_text.inactive_words(opening[0], closing[1])

            def prune(pruner: CStatements) -> None:
                pruner.default_result, pruner.inactive_words = result, off
                pruner.targets = _keep_jump_targets(tokens)
                pruner.body(root)

            pruner = self._prune(tokens, external, prune)
        if pruner is None:
            return False
        if pruner.targets:  # Control could fall into a kept `goto`, and so loop for ever.
            self._marks.keep_ways_to_jumps(opening[0], closing[1])
        definition.edits += tokens.in_text(pruner.edits)
        definition.mentions |= pruner.mentions - parameters
        for label, brace in pruner.missing_defaults:
            definition.edits.append(self._append(external, b"default: break;", label, brace))
        if result and pruner.may_complete(root):
            statement = b"return %s;" % result
            definition.edits.append(self._append(external, statement, body + 1, code.end - 1))
        return True

    def _append(self, external: External, statement: bytes, under: int, brace: int) -> Edit:
        """The statement goes before a closing brace, indented like the line of another token."""
        model, closing = (self._stream.span(external.first + at)[0] for at in (under, brace))
        return append_statement(self._text, closing, statement, indentation(self._text, model))

    def variable(self, external: External, declared: Declared, definition: Definition) -> bool:
        if self._stream.has_choices_between(external.first, external.end - 1):
            return False
        code, offset = self.translation.code(external, 0), external.first
        parsed = _shifted(declared.declarator, offset)
        value, base = None, 0
        if declared.end > declared.declarator.end:
            fragment = self._parser.fragment(
                code, parsed.end + 1, declared.end - offset, self._scopes
            )
            if fragment is None:
                return False
            value, base = fragment
        tokens = TokenMarks(code, base, self.file_text, self._marks)

        def prune(pruner: CStatements) -> None:
            pruner.is_static = True
            pruner.declarator(pruner.to_declarator(declared.first - offset, parsed, value))

        pruner = self._prune(tokens, external, prune)
        if pruner is not None:
            definition.edits += tokens.in_text(pruner.edits)
            definition.mentions |= pruner.mentions
        return pruner is not None

    def _prune(
        self, tokens: TokenMarks, external: External, prune: Callable[[CStatements], None]
    ) -> CStatements | None:
        """Prunes, keeps each macro call that an edit would split, and repeats until none is split.
        None if keeping them does not help."""
        parser = DeclarationParser(tokens.texts, self._scopes, None)
        while True:
            pruner = CStatements(tokens, parser, partial(self._placeholder, external))
            prune(pruner)
            split = tokens.pieces_split_by(pruner.edits)
            if all(map(tokens.is_token_lit, split)):
                return None if split else pruner
            for token in split:
                tokens.force_lit(token)

    def _placeholder(
        self, external: External, first: int, last: int, position: Position
    ) -> bytes | None:
        if external.first not in self._types and (unit := self.unit_of(external)):
            for inspected in self._frontend.inspect(self._path, unit):
                self._types[inspected.external.first] = inspected.types
        kind = self._types.get(external.first, {}).get((first, last))
        return None if kind is None else constant_of(kind, self._scopes, position)

    def _bind_parameters(self, declarator: Declarator) -> set[str]:
        assert declarator.parameters is not None
        texts = self._stream.texts
        listed = DeclarationParser(texts, self._scopes, None).parameters(declarator.parameters)
        found = {texts[each.name] for each in listed if each.name is not None}
        for name in found:
            self._scopes.bind(name, Entity(names.VARIABLE, types.UNKNOWN))
        return found

    def _default_result(self, external: External) -> bytes | None:
        kind = external.declared[0].declarator.type.inner
        if kind.kind == types.VOID_KIND:
            return None
        spelled = self._stream.texts[external.first : external.specifiers.end]
        word = next((w for w in reversed(spelled) if w not in keywords.KEYWORDS), "int")
        return constant_of(kind, self._scopes) or b"(%s){0}" % word.encode("latin-1")

    def _never_returns(self, name: str) -> bool:
        entity = self._scopes.lookup(name)
        return name in _NEVER_RETURN or (entity is not None and entity.noreturn)


def _keep_calls(tokens: TokenMarks, body: int, is_wanted: Callable[[str], bool]) -> None:
    for token in range(body, tokens.code.end):
        if tokens.texts[token + 1] == "(" and is_wanted(tokens.texts[token]):
            tokens.keep(tokens.start_of(token), tokens.end_of(token + 1))


def _keep_jump_targets(tokens: TokenMarks) -> set[str]:
    """Keeps, and returns, the labels that kept text names. A label's macro call may hold further
    jumps, so this runs to a fixed point."""
    texts, labels, targets = tokens.texts, tokens.code.labels, set[str]()
    # Assembly lists the labels that it may jump to.
    before = ("goto", "&&") if keywords.ASM.isdisjoint(texts) else ("goto", "&&", ":", ",")
    uses = [
        at
        for at, text in enumerate(texts)
        if text in labels and texts[at - 1] in before and at != labels[text]
    ]
    while (
        new := {texts[at] for at in uses if tokens.is_token_lit(at) or tokens.is_token_lit(at - 1)}
        - targets
    ):
        targets |= new
        for name in new:
            tokens.force_lit(labels[name])
    return targets


def _shifted(declarator: Declarator, offset: int) -> Declarator:
    assert declarator.name is not None
    return declarator._replace(name=declarator.name - offset, end=declarator.end - offset)
