"""Walks a model's syntax tree at one call, and emits what it says."""

from collections.abc import Callable, Sequence
from typing import Final

from slicelens.ir.builder import Builder, Catch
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
from slicelens.ir.function import PRIVATE, RESULT_VARIABLE, Function
from slicelens.ir.models import syntax
from slicelens.ir.models.emission import Emission
from slicelens.ir.models.site import FLAT, NESTED, PLAIN, Argument, Closures, Dialect, Site
from slicelens.ir.models.syntax import Model, Term

_LARGEST_EXTENT: Final = 1 << 40


def apply(
    builder: Builder,
    dialect: Dialect,
    model: Model,
    site: Site,
    failures: tuple[ExceptionType, ...] = (),
    *,
    before: Sequence[Model] = (),
    after: Sequence[Model] = (),
) -> int:
    """Emit the model and return the call's result. It may also `fail` with any of `failures`.

    `before` and `after` are effects that many models have in common. The call depends on the bare
    values of the first. The second take one argument, computed from all that the call has read.
    """
    emission = Emission(builder, site.tokens, site.arguments)
    for common in before:
        _Application(emission, dialect, None, common, ()).run(PLAIN)
    application = _Application(emission, dialect, site.closures, model, site.arguments)
    result = emission.result(application.run(NESTED if site.pointer else PLAIN), site.pointer)
    if after:
        outcome = Argument(builder.compute(emission.everything(later=False)), PLAIN)
        for common in after:
            _Application(emission, dialect, None, common, (outcome,)).run(PLAIN)
    if failures:
        # After the effects, so that a handler may see any of them.
        builder.trap(emission.everything(), site.tokens, implicit=failures)
    return result


class _Application:
    """One model or definition being emitted, with its names bound to values.

    Each value is evaluated for a `depth`, the levels of pointers that its user needs. That is
    `PLAIN` where pointers would be thrown away, which saves work in the points-to analysis.
    """

    def __init__(
        self,
        emission: Emission,
        dialect: Dialect,
        closures: Closures | None,
        model: Model,
        arguments: Sequence[Argument],
    ) -> None:
        self._emission = emission
        self._builder = emission.builder
        self._dialect = dialect
        self._closures = closures
        self._model = model
        self._arguments = arguments
        self._values: dict[str, Sequence[Argument]] = {}
        self._variables: dict[str, int] = {}
        self._results: list[Argument] = []
        self._result_depth = NESTED

    def run(self, depth: int) -> list[Argument]:
        """Returns all that the model may return."""
        model, arguments = self._model, self._arguments
        unmentioned = list(arguments[len(model.parameters) :]) if not model.variadic else []
        for position, name in enumerate(model.parameters):
            rest = model.variadic and position == len(model.parameters) - 1
            values = arguments[position : None if rest else position + 1]
            if name in model.mentioned:
                self._bind(name, values)
            elif model.reads_unmentioned:
                unmentioned += values
        self._depend_on(self._emission.contents(unmentioned, self._dialect.contents))
        self._result_depth = depth
        self._block(model.statements)
        return self._results

    # Statements.

    def _block(self, statements: Sequence[Term]) -> None:
        for term in statements:
            _STATEMENTS.get(term.kind, _Application._expression_statement)(self, term)

    def _expression_statement(self, term: Term) -> None:
        self._depend_on(self._parts(term, PLAIN))

    def _depend_on(self, values: Sequence[Argument]) -> None:
        self._emission.context += [value.node for value in values]

    def _bind(self, name: str, values: Sequence[Argument]) -> None:
        if name in self._model.reassigned:
            self._variables[name] = self._builder.variable()
            self._builder.write(self._variables[name], self._emission.either(values).node)
        else:
            self._values[name] = values

    def _declare(self, term: Term) -> None:
        self._bind(term.name, (self._value(term.parts[0]),))

    def _assign(self, term: Term) -> None:
        self._builder.write(self._variables[term.name], self._value(term.parts[0]).node)

    def _store(self, term: Term) -> None:
        pointer, cell = self._place(term.parts[0])
        self._emission.store(pointer, cell, self._value(term.parts[1]))

    def _return(self, term: Term) -> None:
        self._results.append(self._value(term.parts[0], self._result_depth))

    def _guarded(self, term: Term) -> None:
        emission, guard, body = self._emission, term.parts[0], term.parts[1:]
        if len(body) == 1 and body[0].kind in (syntax.HALT, syntax.THROW) and not body[0].parts:
            self._expression_statement(guard)
            self._builder.trap(emission.guides(), emission.tokens, (self._exception(body[0]),))
            return
        roll_back, returned = emission.checkpoint(), len(self._results)
        again = term.kind == syntax.REPEAT
        if not emission.maybe(
            lambda: self._expression_statement(guard), lambda: self._block(body), again=again
        ):
            # With no side effects it needs no branch: values depend on the guard via the context.
            roll_back()
            del self._results[returned:]
            self._block(term.parts)

    def _later(self, term: Term) -> None:
        emission = self._emission
        outer = emission.later, emission.at_exit
        emission.later, emission.at_exit = True, emission.at_exit or bool(term.name)
        self._block(term.parts)
        emission.later, emission.at_exit = outer

    def _yield(self, term: Term) -> None:
        self._builder.yields = True

    def _try(self, term: Term) -> None:
        *body, handler = term.parts

        def handle(exception: int) -> None:
            self._bind(handler.name, (Argument(exception),))
            self._block(handler.parts)

        everything = (self._dialect.lineage(self._dialect.root_exception),)
        catch = Catch(everything, handle, self._emission.tokens)
        self._builder.try_catch(lambda: self._block(body), (catch,))

    def _throw(self, term: Term) -> None:
        thrown = [self._value(part).node for part in term.parts]
        self._builder.throw((self._exception(term),), thrown, self._emission.tokens)

    def _fail(self, term: Term) -> None:
        emission = self._emission
        self._builder.trap(emission.guides(), emission.tokens, (), (self._exception(term),))

    def _exception(self, term: Term) -> ExceptionType:
        return HALT if term.kind == syntax.HALT else self._dialect.lineage(term.name)

    # Values.

    def _value(self, term: Term, depth: int = NESTED) -> Argument:
        return _VALUES[term.kind](self, term, depth)

    def _parts(self, term: Term, depth: int) -> Sequence[Argument]:
        """The term's values, left unmerged for a caller that can take several."""
        if term.kind == syntax.NAME and term.name not in self._variables:
            return self._values[term.name]
        if term.kind == syntax.CONSTANT:
            return ()
        if term.kind == syntax.EITHER or (term.kind == syntax.COMPUTED and depth == PLAIN):
            return self._all(term.parts, depth)
        if term.kind == syntax.DEFINED and depth == PLAIN:
            return self._expand(term, depth)
        if term.kind == syntax.BUILT_IN and term.name == "read" and depth == PLAIN:
            values = self._all(term.parts, NESTED)
            return [*values, *self._emission.contents(values, self._dialect.contents)]
        return (self._value(term, depth),)

    def _all(self, terms: Sequence[Term], depth: int) -> list[Argument]:
        return [value for term in terms for value in self._parts(term, depth)]

    def _name(self, term: Term, depth: int) -> Argument:
        if term.name in self._variables:
            return Argument(self._builder.read(self._variables[term.name]))
        return self._emission.either(self._values[term.name])

    def _either(self, term: Term, depth: int) -> Argument:
        return self._emission.either(self._parts(term, depth))

    def _computed(self, term: Term, depth: int) -> Argument:
        return self._emission.computed(self._parts(term, PLAIN))

    def _state(self, term: Term, depth: int) -> Argument:
        size = (self._dialect.state_sizes or {}).get(term.name, 0)
        return Argument(self._builder.address(self._dialect.state(term.name)), size=size)

    def _place(self, term: Term) -> tuple[Argument, Cell]:
        pointer, cell = self._value(term.parts[0]), self._dialect.contents
        if term.kind == syntax.FIELD:
            return pointer, self._field(term.name)
        if term.kind == syntax.ELEMENT and pointer.size:
            return pointer, cell._replace(size=pointer.size)
        if term.kind == syntax.BYTES:
            count = self._value(term.parts[1], PLAIN)
            self._depend_on((count,))
            if isinstance(count.constant, int) and 0 < count.constant < _LARGEST_EXTENT:
                return pointer, cell._replace(size=count.constant * self._dialect.byte, exact=True)
        return pointer, cell

    def _field(self, name: str) -> Cell:
        own = Cell(size=UNBOUNDED, exact=False, kind="library", member=name)
        return self._dialect.fields.get(name, own)

    def _load(self, term: Term, depth: int) -> Argument:
        pointer, cell = self._place(term)
        elements = term.kind != syntax.FIELD or term.name in self._dialect.fields
        flat = elements and pointer.depth == FLAT
        return self._emission.load(pointer, cell, PLAIN if flat else depth)

    def _reach(self, term: Term, depth: int) -> Argument:
        return self._emission.reach(*self._start(term))

    def _start(self, term: Term) -> tuple[Argument, Cell]:
        start = self._value(term.parts[0])
        if start.depth == FLAT and term.name not in self._dialect.fields:
            start = start._replace(depth=NESTED)  # Only its elements are known to be plain.
        return start, self._field(term.name)

    def _call(self, term: Term, depth: int) -> Argument:
        callee, emission = term.parts[0], self._emission

        def call(receiver: Argument) -> Argument:
            name, optional = term.name or receiver.selector, term.kind == syntax.OVERRIDE
            if receiver.depth == PLAIN and (optional or not name):
                return receiver
            values = [receiver, *map(self._value, term.parts[1:])]
            if not name:
                may_be_null = term.kind == syntax.OPTIONAL_CALLBACK
                detail = Call(INDIRECT, "a callback", modelled=may_be_null)
                return emission.call(detail, values, depth)
            owner = self._dialect.owners.get(name, "") if term.name else receiver.interface
            selector = f"{name}/{len(values) - 1}"
            detail = Call(VIRTUAL, selector, owner, modelled=optional, abstract=not optional)
            return emission.call(detail, values, depth)

        if callee.kind == syntax.CLOSURE:
            return emission.reach(*self._start(callee), call)
        return call(self._value(callee))

    def _expand(self, term: Term, depth: int) -> list[Argument]:
        model = self._dialect.definitions[term.name]
        fixed = len(model.parameters) - model.variadic
        arguments = [*map(self._value, term.parts[:fixed]), *self._all(term.parts[fixed:], NESTED)]
        inner = _Application(self._emission, self._dialect, self._closures, model, arguments)
        return inner.run(depth)

    def _defined(self, term: Term, depth: int) -> Argument:
        return self._emission.either(self._expand(term, depth))

    def _built_in(self, term: Term, depth: int) -> Argument:
        if term.name == "read":
            return self._computed(term, depth)
        builder, emission, tokens = self._builder, self._emission, self._emission.tokens
        values = [self._value(part) for part in term.parts]
        nodes = [value.node for value in values]
        if term.name == "inside":
            return Argument(builder.offset(nodes[0], Shift(exact=False), tokens, nodes[1:]))
        if term.name == "escape":
            return Argument(builder.escape(emission.either(values).node, tokens), PLAIN)
        if term.name == "foreign":
            return Argument(builder.foreign(nodes, tokens))
        if term.name == "if_null":
            return emission.either(() if emission.never_null(nodes[0]) else values[1:])
        return emission.call(Call(UNKNOWN, "a library function"), values, depth)

    # Objects with methods.

    def _new(self, term: Term, depth: int) -> Argument:
        lineage, closures = self._dialect.lineage(term.name), self._closures
        if not term.parts or closures is None:
            return Argument(self._builder.allocate(lineage[0], self._emission.tokens))
        name = f"{closures.prefix}$model{len(closures.types)}"
        selectors = [f"{method.name}/{len(method.parameters)}" for method in term.parts]
        symbols = tuple(f"{name}.{selector}" for selector in selectors)
        methods = tuple(zip(selectors, symbols, strict=True))
        closures.types.append(TypeDeclaration(name, lineage, methods, callbacks=symbols))
        instance = Argument(self._builder.allocate(name, self._emission.tokens))
        captured = {}
        for use in syntax.walk(term.parts):
            outer = use.name in self._values or use.name in self._variables
            if use.kind == syntax.NAME and outer and use.name not in captured:
                value = self._value(use)
                cell = Cell(f"{name}.{use.name}", pointer=value.depth != PLAIN)
                self._builder.store(instance.node, cell, value.node, self._emission.tokens)
                captured[use.name] = value, cell
        for method, symbol in zip(term.parts, symbols, strict=True):
            closures.functions.append(self._method(method, symbol, captured))
        return instance._replace(selector=term.parts[0].name, interface=lineage[0])

    def _method(
        self, method: Term, symbol: str, captured: dict[str, tuple[Argument, Cell]]
    ) -> Function:
        """Build the function of a method in `new Type { ... }`. It loads the names that it
        captured from its receiver's fields."""
        tokens = self._emission.tokens
        extent = min(tokens, default=0), max(tokens, default=0)
        name = self._builder.function.name
        builder = Builder(Function(symbol, name, PRIVATE, extent, synthetic=True))
        receiver = builder.parameter()
        arguments = [Argument(builder.parameter()) for _ in method.parameters]
        loaded = [
            old._replace(node=builder.load(receiver, cell)) for old, cell in captured.values()
        ]
        model = self._model._replace(
            parameters=(*captured, *method.parameters),
            variadic=False,
            statements=method.parts,
            reads_unmentioned=False,
        )
        emission = Emission(builder, tokens, arguments)
        inner = _Application(emission, self._dialect, self._closures, model, loaded + arguments)
        results = inner.run(NESTED)
        builder.write(RESULT_VARIABLE, emission.result(results, bool(results)))
        return builder.finish()


_STATEMENTS: Final[dict[str, Callable[[_Application, Term], None]]] = {
    syntax.BIND: _Application._declare,
    syntax.ASSIGN: _Application._assign,
    syntax.STORE: _Application._store,
    syntax.RETURN: _Application._return,
    syntax.IF: _Application._guarded,
    syntax.REPEAT: _Application._guarded,
    syntax.LATER: _Application._later,
    syntax.YIELD: _Application._yield,
    syntax.TRY: _Application._try,
    syntax.HALT: _Application._throw,
    syntax.THROW: _Application._throw,
    syntax.FAIL: _Application._fail,
}

_VALUES: Final[dict[str, Callable[[_Application, Term, int], Argument]]] = {
    syntax.NAME: _Application._name,
    syntax.CONSTANT: _Application._computed,
    syntax.STATE: _Application._state,
    syntax.NEW: _Application._new,
    syntax.EITHER: _Application._either,
    syntax.COMPUTED: _Application._computed,
    syntax.CLOSURE: _Application._reach,
    syntax.DEFINED: _Application._defined,
    syntax.BUILT_IN: _Application._built_in,
    **dict.fromkeys(syntax.PLACES, _Application._load),
    syntax.OPTIONAL_CALLBACK: _Application._call,
    **dict.fromkeys((syntax.CALLBACK, syntax.METHOD, syntax.OVERRIDE), _Application._call),
}
