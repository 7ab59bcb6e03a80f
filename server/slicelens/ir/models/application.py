"""Emits a model at a call.

Everything that a model does depends on its *context*: the call's arguments, and each guard and
bare value that came before. So `find(this, key); return this.items` gives an element that the key
and the search select, and no model can forget an argument.
"""

from collections.abc import Callable, Sequence
from typing import Final

from slicelens.ir.builder import Builder
from slicelens.ir.details import (
    HALT,
    INDIRECT,
    UNBOUNDED,
    UNKNOWN,
    VIRTUAL,
    Call,
    Cell,
    ExceptionType,
    Shift,
    TypeDeclaration,
)
from slicelens.ir.function import PRIVATE, Function
from slicelens.ir.models import syntax
from slicelens.ir.models.site import FLAT, NESTED, PLAIN, Argument, Dialect, Site
from slicelens.ir.models.syntax import Model, Term


def apply(
    builder: Builder,
    dialect: Dialect,
    model: Model,
    site: Site,
    explicit: tuple[ExceptionType, ...] = (),
    implicit: tuple[ExceptionType, ...] = (),
) -> int:
    """Emit the model and return the call's result. It may raise `explicit` and `implicit`."""
    application = _Application(builder, dialect, site, site.arguments)
    results = application.run(model, site.arguments)
    result = application.result(results, site.pointer)
    if explicit or implicit:
        builder.trap(application.observed(result), site.tokens, explicit, implicit)
    return result


class _Frame:
    def __init__(self, model: Model) -> None:
        self.reassigned = model.reassigned
        self.values: dict[str, Argument] = {}
        self.variables: dict[str, int] = {}
        self.results: list[Argument] = []
        self.blocks = 0


class _Application:
    def __init__(
        self, builder: Builder, dialect: Dialect, site: Site, arguments: Sequence[Argument]
    ) -> None:
        self.builder = builder
        self.dialect = dialect
        self.site = site
        self.tokens = site.tokens
        self.context = [argument.node for argument in arguments]
        self.later = False
        self.frame = _Frame(Model((), False, (), frozenset()))

    def run(self, model: Model, arguments: Sequence[Argument]) -> list[Argument]:
        outer, self.frame = self.frame, _Frame(model)
        last = len(model.parameters) - 1
        for position, name in enumerate(model.parameters):
            if name:
                end = None if model.variadic and position == last else position + 1
                self.bind(name, self.either(arguments[position:end]))
        self.block(model.statements)
        results, self.frame = self.frame.results, outer
        return results

    def result(self, results: list[Argument], pointer: bool) -> int:
        if not results:
            make = self.builder.foreign if pointer else self.builder.compute
            return make(self.context, self.tokens)
        value = self.either(results)
        node = value.node
        if value.depth and not pointer:
            node = self.builder.compute((node,))
        return self.builder.copy(node, self.tokens, self.guides(value.node))

    def observed(self, result: int) -> list[int]:
        return [result]

    def guides(self, *used: int) -> list[int]:
        return [node for node in dict.fromkeys(self.context) if node not in used]

    def block(self, statements: Sequence[Term]) -> None:
        for term in statements:
            statement = _STATEMENTS.get(term.kind)
            if statement is None:
                self.context.append(self.value(term).node)
            else:
                statement(self, term)

    def inner(self, statements: Sequence[Term]) -> None:
        self.frame.blocks += 1
        self.block(statements)
        self.frame.blocks -= 1

    def bind(self, name: str, value: Argument) -> None:
        if name in self.frame.reassigned:
            variable = self.frame.variables[name] = self.builder.variable()
            self.builder.write(variable, value.node)
        else:
            self.frame.values[name] = value

    def value(self, term: Term) -> Argument:
        return _VALUES[term.kind](self, term)

    def values(self, terms: Sequence[Term]) -> list[Argument]:
        return [self.value(term) for term in terms]

    def either(self, values: Sequence[Argument]) -> Argument:
        if len(values) == 1:
            return values[0]
        if not values:
            return Argument(self.builder.constant(), PLAIN)
        node = self.builder.merge([value.node for value in values])
        sizes = [value.size for value in values if value.depth] or [0]
        return Argument(node, max(v.depth for v in values), None, min(sizes) and max(sizes))

    def place(self, term: Term) -> tuple[Argument, Cell, list[int]]:
        pointer = self.value(term.parts[0])
        cell, guides = self.dialect.contents, []
        if term.kind == syntax.FIELD:
            cell = self.field(term.name)
        elif term.kind == syntax.ELEMENT and pointer.size:
            cell = cell._replace(size=pointer.size)
        elif term.kind == syntax.BYTES:
            count = self.value(term.parts[1])
            guides.append(count.node)
            if isinstance(count.constant, int) and 0 < count.constant < 1 << 40:
                cell = cell._replace(size=count.constant * self.dialect.byte)
        return pointer, cell, guides

    def field(self, name: str) -> Cell:
        return self.dialect.fields.get(name) or Cell(size=UNBOUNDED, exact=False, member=name)

    def load(self, term: Term) -> Argument:
        pointer, cell, guides = self.place(term)
        if pointer.depth == PLAIN:
            return pointer
        elements = term.kind != syntax.FIELD or term.name in self.dialect.fields
        depth = PLAIN if elements and pointer.depth == FLAT else NESTED
        cell = cell._replace(pointer=depth != PLAIN, shared=self.later)
        return Argument(self.builder.load(pointer.node, cell, self.tokens, guides), depth)

    def store(self, term: Term) -> None:
        pointer, cell, guides = self.place(term.parts[0])
        value = self.value(term.parts[1])
        if pointer.depth != PLAIN:
            guides += self.guides(pointer.node, value.node)
            cell = cell._replace(pointer=value.depth != PLAIN)
            self.builder.store(pointer.node, cell, value.node, self.tokens, guides)

    def name(self, term: Term) -> Argument:
        if term.name in self.frame.variables:
            return Argument(self.builder.read(self.frame.variables[term.name]))
        return self.frame.values[term.name]

    def computed(self, term: Term) -> Argument:
        nodes = [value.node for value in self.values(term.parts)]
        return Argument(self.builder.compute(nodes, self.tokens), PLAIN)

    def closure(self, term: Term) -> Argument:
        builder, start = self.builder, self.value(term.parts[0])
        if start.depth == PLAIN:
            return start
        cell = self.field(term.name)._replace(pointer=start.depth == NESTED, shared=self.later)
        if start.depth == FLAT:
            return self.either([start, Argument(builder.load(start.node, cell, self.tokens))])
        variable, top, end = builder.variable(), builder.label(), builder.label()
        builder.write(variable, start.node)
        builder.place(top)
        known = builder.read(variable)
        reached = builder.merge((known, builder.load(known, cell, self.tokens)))
        builder.write(variable, reached)
        builder.branch((), (top, end))
        builder.place(end)
        return Argument(reached)

    def call(self, term: Term) -> Argument:
        values = self.values(term.parts)
        nodes = [value.node for value in values]
        name = term.name or values[0].selector
        if values[0].depth == PLAIN:
            return Argument(self.builder.compute(nodes), PLAIN)
        if name:
            optional = term.kind == syntax.OVERRIDE
            selector = f"{name}/{len(nodes) - 1}"
            call = Call(VIRTUAL, selector, modelled=optional, abstract=not optional)
        else:
            call = Call(INDIRECT, "a callback")
        return Argument(self.builder.call(call._replace(concurrent=self.later), nodes, self.tokens))

    def defined(self, term: Term) -> Argument:
        model = self.dialect.definitions[term.name]
        return self.either(self.run(model, self.values(term.parts)))

    def built_in(self, term: Term) -> Argument:
        builder, tokens = self.builder, self.tokens
        nodes = [value.node for value in self.values(term.parts)]
        if term.name == "inside":
            return Argument(builder.offset(nodes[0], Shift(exact=False), tokens, nodes[1:]))
        if term.name == "escape":
            return Argument(builder.escape(builder.merge(nodes), tokens), PLAIN)
        if term.name == "foreign":
            return Argument(builder.foreign(nodes, tokens))
        return Argument(builder.call(Call(UNKNOWN, concurrent=self.later), nodes, tokens))

    def new(self, term: Term) -> Argument:
        closures = self.site.closures
        if not term.parts or closures is None:
            name = self.dialect.lineage(term.name)[0] if term.name else ""
            return Argument(self.builder.allocate(name, self.tokens))
        name = f"{closures.prefix}$model{len(closures.types)}"
        selectors = [f"{method.name}/{len(method.parameters)}" for method in term.parts]
        methods = tuple((selector, f"{name}.{selector}") for selector in selectors)
        symbols = tuple(symbol for _, symbol in methods)
        lineage = self.dialect.lineage(term.name)
        closures.types.append(TypeDeclaration(name, lineage, methods, callbacks=symbols))
        used = dict.fromkeys(t.name for t in syntax.walk(term.parts) if t.kind == syntax.NAME)
        captured = {
            key: self.name(Term(syntax.NAME, (), key))
            for key in used
            if key in self.frame.values or key in self.frame.variables
        }
        node = self.builder.allocate(name, self.tokens)
        cells = {k: Cell(f"{name}.{k}", pointer=v.depth != PLAIN) for k, v in captured.items()}
        for key, value in captured.items():
            self.builder.store(node, cells[key], value.node, self.tokens)
        extent = min(self.tokens, default=0), max(self.tokens, default=0)
        for method, symbol in zip(term.parts, symbols, strict=True):
            function = Function(symbol, self.builder.function.name, PRIVATE, extent, True)
            builder = Builder(function)
            receiver = builder.parameter()
            arguments = [Argument(builder.parameter()) for _ in method.parameters]
            inner = _Application(builder, self.dialect, self.site, arguments)
            names = [key for key in captured if key not in method.parameters]
            held = [captured[k]._replace(node=builder.load(receiver, cells[k])) for k in names]
            model = Model((*names, *method.parameters), False, method.parts, self.frame.reassigned)
            results = inner.run(model, [*held, *arguments])
            builder.write(0, inner.result(results, bool(results)))
            closures.functions.append(builder.finish())
        return Argument(node)

    def return_(self, term: Term) -> None:
        value = self.value(term.parts[0])
        if self.frame.blocks:
            value = value._replace(node=self.builder.copy(value.node))
        self.frame.results.append(value)

    def guarded(self, term: Term) -> None:
        builder = self.builder
        top, inside, end = builder.label(), builder.label(), builder.label()
        builder.place(top)
        self.context.append(self.value(term.parts[0]).node)
        builder.branch(self.guides(), (inside, end), self.tokens)
        builder.place(inside)
        known = len(self.context)
        self.inner(term.parts[1:])
        if term.kind == syntax.REPEAT:
            builder.branch(self.context[known:], (top, end), self.tokens)
        builder.place(end)

    def later_(self, term: Term) -> None:
        outer, self.later = self.later, True
        self.block(term.parts)
        self.later = outer

    def throw(self, term: Term) -> None:
        kind = HALT if term.kind == syntax.HALT else self.dialect.lineage(term.name)
        self.builder.throw((kind,), [v.node for v in self.values(term.parts)], self.tokens)


_VALUES: Final[dict[str, Callable[[_Application, Term], Argument]]] = {
    syntax.NAME: _Application.name,
    syntax.CONSTANT: lambda self, term: self.either(()),
    syntax.STATE: lambda self, term: Argument(self.builder.address(self.dialect.state(term.name))),
    syntax.NEW: _Application.new,
    syntax.EITHER: lambda self, term: self.either(self.values(term.parts)),
    syntax.COMPUTED: _Application.computed,
    syntax.CLOSURE: _Application.closure,
    syntax.DEFINED: _Application.defined,
    syntax.BUILT_IN: _Application.built_in,
    **dict.fromkeys(syntax.PLACES, _Application.load),
    **dict.fromkeys((syntax.CALLBACK, syntax.METHOD, syntax.OVERRIDE), _Application.call),
}

_STATEMENTS: Final[dict[str, Callable[[_Application, Term], object]]] = {
    syntax.BIND: lambda self, term: self.bind(term.name, self.value(term.parts[0])),
    syntax.ASSIGN: lambda self, term: self.builder.write(
        self.frame.variables[term.name], self.value(term.parts[0]).node
    ),
    syntax.STORE: _Application.store,
    syntax.RETURN: _Application.return_,
    syntax.IF: _Application.guarded,
    syntax.REPEAT: _Application.guarded,
    syntax.LATER: _Application.later_,
    syntax.HALT: _Application.throw,
    syntax.THROW: _Application.throw,
    syntax.FAIL: lambda self, term: self.builder.trap(
        self.guides(), self.tokens, implicit=(self.dialect.lineage(term.name),)
    ),
}
