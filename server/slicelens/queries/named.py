"""Criteria that are given by a name, and not by a place: `field:cart.count`, `global:verbose`,
`constant:TAX_PERCENT`, `result:cart_bill` and `argument:printf:2`."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slicelens.files.documents import encode
from slicelens.indexing.code_at import lowered_units
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked, LinkedFile
from slicelens.indexing.uses import Uses
from slicelens.ir import ops
from slicelens.ir.declarations import Declaration, Kind
from slicelens.ir.details import INDIRECT, Span
from slicelens.ir.function import Function
from slicelens.runtime.errors import InputError
from slicelens.workspace import Workspace

_NAMED = re.compile(r"(field|global|constant|result|argument):(?!\d)(.*)", re.DOTALL)
_NAME = re.compile(r"(?:[\w$]+\.)*[\w$]+")
_ARGUMENT = re.compile(r"(.*):([1-9][0-9]{0,3})")
_BRACKETS = {b"(": 1, b"[": 1, b"{": 1, b")": -1, b"]": -1, b"}": -1}


class Name(NamedTuple):
    """`argument:Cart.add:2` is `Name("argument", "Cart", "add", 2)`."""

    kind: str
    owner: str
    """The struct, class or enum, if one is given."""
    name: str
    position: int = 0

    @staticmethod
    def parse(text: str) -> "Name | None":
        """None if the text is not of this form. `field:12` is line 12 of a file."""
        match = _NAMED.fullmatch(text)
        if match is None:
            return None
        kind, name, position = match[1], match[2], 0
        if kind == "argument":
            if not (argument := _ARGUMENT.fullmatch(name)):
                raise InputError(f"{text}: expected argument:FUNCTION:N, with N counted from 1")
            name, position = argument[1], int(argument[2])
        if not _NAME.fullmatch(name):
            raise InputError(f"{text}: expected {kind}:NAME or {kind}:OWNER.NAME")
        owner, _, simple = name.rpartition(".")
        return Name(kind, owner, simple, position)

    def is_owned_by(self, owners: Sequence[str]) -> bool:
        """`Cart`, `shop.Cart` and `com.shop.Cart` all mean the last."""
        spellings = (f".{each.partition('@')[0]}" for each in owners)
        return not self.owner or any(each.endswith(f".{self.owner}") for each in spellings)

    def means(self, function: Function) -> bool:
        """A constructor has the name of its class."""
        outer = function.symbol.partition("(")[0].rpartition(".")[0]
        is_named = function.name.rpartition(".")[2] == self.name and not function.synthetic
        return is_named and self.is_owned_by([outer])


def criteria_named(workspace: Workspace, text: str) -> list[Criterion]:
    """All that the name means, by file and position. Raises `InputError` if that is nothing."""
    name = Name.parse(text)
    assert name is not None
    found: list[Criterion] = []
    for language in workspace.languages():
        linked = workspace.linker(language).link()
        uses = Uses(workspace.index(language), linked.files, workspace.monitor.checkpoint)
        found += _FINDERS[name.kind](_Project(workspace, linked, uses), name)
    if not found:
        spelled = f"{name.owner}.{name.name}".lstrip(".")
        missing = {
            "argument": f"no call of `{spelled}` has an argument {name.position}",
            "result": f"no function `{spelled}` returns a value",
        }.get(name.kind, f"no {name.kind} `{spelled}` is declared")
        raise InputError(f"{text}: {missing} in {workspace.root}")
    return sorted(set(found), key=lambda criterion: (criterion.path, criterion.span))


class _Project(NamedTuple):
    """One language's part of a workspace."""

    workspace: Workspace
    linked: Linked
    uses: Uses

    def files_with(self, word: str) -> list[LinkedFile]:
        return [file for file in self.linked.files.values() if encode(word) in file.document.data]


def _declarations(project: _Project, name: Name) -> Iterator[Criterion]:
    """A global is one variable, however many files declare it."""
    symbols: set[str] = set()
    for file in project.files_with(name.name):
        for each in project.workspace.finder(file.document.path).declared():
            is_meant = (each.kind.value, each.name) == (name.kind, name.name)
            if is_meant and name.is_owned_by(each.owners) and each.symbol not in symbols:
                symbols.update([each.symbol] if each.kind is Kind.GLOBAL else ())
                yield Criterion(file.document, *each.span, declarations=(each,))


def _results(project: _Project, name: Name) -> Iterator[Criterion]:
    word = re.compile(rb"(?<![\w$])%b(?=\s*\()" % re.escape(encode(name.name)))
    for file in project.files_with(name.name):
        for unit, bodies in lowered_units(file):
            for function in (body.function for body in bodies):
                if name.means(function) and _returns_a_value(function):
                    start, end = (unit.start + offset for offset in function.extent)
                    match = word.search(file.document.data, start, end)
                    span = match.span() if match else (start, end)
                    result = Declaration(Kind.RESULT, name.name, span, span, (), function.symbol)
                    yield Criterion(file.document, *span, declarations=(result,))


def _returns_a_value(function: Function) -> bool:
    result = function.numbers[-1]
    return any(
        op == ops.WRITE and function.numbers[n] == result for n, op in enumerate(function.ops)
    )


def _arguments(project: _Project, name: Name) -> Iterator[Criterion]:
    """Calls are found in the text, since that of a library function is lowered to its model, and
    that of a macro to its expansion. The call graph then rules out those of other functions, and
    adds those that are made through a pointer or inside a macro."""
    program = project.linked.program
    meant = {n for n, body in enumerate(program.bodies) if name.means(body.function)}
    calls = {
        (caller, program.bodies[caller].index.calls[call])
        for function in meant
        for group in program.linkage.calls.groups_of[function]
        for caller, call in group.sites
    }
    for file in project.files_with(name.name):
        finder = project.workspace.finder(file.document.path)
        for callee, argument in _written_calls(project, file, name):
            criterion = finder.in_selection(*argument)
            if criterion is None or criterion.span != argument or criterion.declarations:
                continue
            own = set(project.linked.sites([Criterion(file.document, *callee, whole=True)]))
            if not name.owner or own & calls or not (meant or _calls_known_code(project, own)):
                calls -= own
                yield criterion
    for function, call in sorted(calls):
        yield from _operand(project.linked, function, call, name)


def _calls_known_code(project: _Project, sites: set[tuple[int, int]]) -> bool:
    program = project.linked.program
    return any(
        (function, node) in sites
        and group.targets
        and not program.bodies[function].function.calls[node].modelled
        for function in {function for function, _ in sites}
        for node, group in zip(
            program.bodies[function].index.calls,
            program.linkage.calls.callees[function],
            strict=True,
        )
    )


def _written_calls(project: _Project, file: LinkedFile, name: Name) -> Iterator[tuple[Span, Span]]:
    """Each call's text up to its opening parenthesis, and the argument."""
    language, data = project.uses.language_of(file.document.path), file.document.data
    tokens = language.tokens(file.document.parsable) if language else []
    texts, wanted = [data[start:end] for start, end in tokens], encode(name.name)
    extents = {
        (unit.start + first, unit.start + last)
        for unit, bodies in lowered_units(file)
        for body in bodies
        for first, last, _ in body.function.expressions
    }
    for at, text in enumerate(texts):
        if text == wanted and texts[at + 1 : at + 2] == [b"("]:
            arguments = list(_split_arguments(tokens, texts, at + 1, extents))
            if len(arguments) >= name.position:
                start = tokens[at - (texts[at - 1] == b".")][0]
                yield (start, tokens[at + 1][1]), arguments[name.position - 1]


def _split_arguments(
    tokens: Sequence[Span], texts: Sequence[bytes], opener: int, expressions: set[Span]
) -> Iterator[Span]:
    first, depth = opener + 1, 0
    for at in range(opener, len(texts)):
        depth += _BRACKETS.get(texts[at], 0)
        if first < at and (depth == 0 or (depth == 1 and texts[at] == b",")):
            span = tokens[first][0], tokens[at - 1][1]
            # The comma of `new HashMap<A, B>()` ends no expression.
            if span in expressions or not any(b"<" in text for text in texts[first:at]):
                yield span
                first = at + 1
        if depth == 0:
            return


def _operand(linked: Linked, caller: int, call: int, name: Name) -> Iterator[Criterion]:
    """The argument of a call that does not spell the function's name."""
    document, unit, function = linked.place(caller)
    spans = {node: (first, last) for first, last, node in function.expressions}
    operands = function.operands[call]
    if not function.tokens[call] or linked.program.types:
        return  # Where there are classes, there are no macros and no pointers to functions.
    index = name.position - 1 + (function.calls[call].kind == INDIRECT)
    if index < len(operands):
        tokens = function.tokens[call]
        first, last = spans.get(operands[index], (min(tokens), max(tokens)))
        is_whole = operands[index] not in spans
        yield Criterion(document, unit.start + first, unit.start + last, whole=is_whole)


_FINDERS: dict[str, Callable[[_Project, Name], Iterator[Criterion]]] = {
    "field": _declarations,
    "global": _declarations,
    "constant": _declarations,
    "result": _results,
    "argument": _arguments,
}
