"""`throw`, `assert` and the forms of `try`."""

from collections.abc import Callable
from functools import reduce

from tree_sitter import Node

from slicelens.ir import ops
from slicelens.ir.builder import Catch
from slicelens.ir.details import ExceptionType, Raise
from slicelens_grammars.java.lowering.calls import call_without_arguments, string_conversion
from slicelens_grammars.java.lowering.frame import TOKEN_SIZE, Frame, Value
from slicelens_grammars.java.lowering.patterns import assuming
from slicelens_grammars.java.lowering.statements import declare, lower_body, simple_statement
from slicelens_grammars.java.names.inference import least_upper_bound
from slicelens_grammars.java.names.members import LINKAGE_ERROR, THROWABLE
from slicelens_grammars.java.names.symbols import NULL, TYPE_VARIABLE
from slicelens_grammars.java.syntax.grammar import child, child_of_type

_VM_ERRORS = ("StackOverflowError", "OutOfMemoryError")


def lower_throw(frame: Frame, node: Node) -> None:
    tokens, names = simple_statement(frame, node), frame.names
    value = frame.value(node.named_children[0])
    frame.check_not_null(value, tokens)
    thrown = names.exception_type(value[1])
    if value[1].kind == NULL:
        thrown = frame.unit.null_pointer[0]
    elif value[1].kind == TYPE_VARIABLE:
        # An unchecked cast to a type variable lets any exception through.
        thrown = (THROWABLE,)
    frame.builder.throw((thrown,), value[:1], tokens)


def lower_assert(frame: Frame, node: Node) -> None:
    """Assertions may be on or off, so the test is inside a branch on an unknown constant."""
    builder, parts = frame.builder, node.named_children
    simple_statement(frame, node)
    tokens = frame.punctuation(node)[:-TOKEN_SIZE]  # All but the `;`.
    builder.structure(frame.span(node), tokens)

    def fail() -> None:
        error = builder.allocate("java.lang.AssertionError", tokens)
        with assuming(frame, parts[0], False):
            messages = [string_conversion(frame, frame.value(each), tokens) for each in parts[1:]]
        thrown = builder.copy(error, (), messages)
        builder.throw((frame.names.exception("AssertionError"),), (thrown,), tokens)

    with assuming(frame, None, True):
        builder.if_(
            builder.constant(), (), lambda: builder.if_(frame.condition(parts[0]), tokens, fail)
        )


def lower_try(frame: Frame, node: Node) -> None:
    builder, start = frame.builder, node.start_byte - frame.base
    block, listed = child(node, "body"), node.child_by_field_name("resources")
    clauses = [each for each in node.named_children if each.type == "catch_clause"]
    cleanup = child_of_type(node, "finally_clause")
    builder.structure(frame.span(node), frame.punctuation(node) + frame.punctuation(block))
    if listed is not None:
        builder.structure(frame.span(node), frame.punctuation(listed))

    def body() -> None:
        resources = listed.named_children if listed else []
        with assuming(frame, None, True), frame.locals.nested():
            _with_resources(frame, resources, lambda: lower_body(frame, block, start, None, True))

    def guarded() -> None:
        catches = [_catch(frame, clause) for clause in clauses]
        named = tuple(type_ for catch in catches for type_ in catch.types)

        def attempt() -> None:
            saved = frame.caught, frame.caught_vm_errors
            frame.caught += named
            frame.caught_vm_errors += _caught_vm_errors(frame, named)
            body()
            frame.caught, frame.caught_vm_errors = saved

        first, top, tests = len(builder.function.handlers), builder.label(), builder.label()

        def tested() -> None:
            builder.goto(tests)
            builder.place(top)
            attempt()
            _test_headers(frame, catches, first, tests, top)

        builder.try_catch(tested if catches else attempt, catches)

    if cleanup is None:
        guarded()
    else:
        keyword = frame.punctuation(cleanup)
        builder.structure(frame.span(cleanup), keyword)
        final = cleanup.named_children[0]
        try_finally(frame, guarded, lambda: lower_body(frame, final, keyword[0], None, True))


def _test_headers(frame: Frame, catches: list[Catch], first: int, start: int, body: int) -> None:
    """Make the header of each clause a guard, as a jump is: with other types, what it catches
    would go on to a later clause, to a `try` around it, or out of the method.

    The guards run at the label `start`, before the `try` block at `body`, so that they do not
    depend on it. They are emitted after it, as they rethrow what it throws. `first` is the handler
    of the last clause.
    """
    builder, handlers = frame.builder, frame.builder.function.handlers
    after = builder.label()
    builder.goto(after)
    builder.place(start)
    for position, catch in enumerate(catches):
        handler = first + len(catches) - 1 - position
        builder.emit(ops.TRAP, (), Raise(handlers[handler].outer, rethrows=handler), catch.tokens)
    builder.goto(body)
    builder.place(after)


def _caught_vm_errors(frame: Frame, caught: tuple[ExceptionType, ...]) -> tuple[ExceptionType, ...]:
    """The errors that any call or allocation may raise, and that these clauses would catch."""
    errors = [frame.names.exception(name) for name in _VM_ERRORS]
    linkage = [each for each in caught if LINKAGE_ERROR in each]
    return (*(error for error in errors if any(each[0] in error for each in caught)), *linkage)


def try_finally(frame: Frame, body: Callable[[], None], cleanup: Callable[[], None]) -> None:
    """The builder lowers `cleanup` once for each exit from `body`. Each time, the frame is put
    back as it is here, so that the names and catch clauses of `body` do not apply."""
    locals_ = frame.locals.current
    here = frame.scope, frame.caught, frame.caught_vm_errors, frame.facts, list(frame.yields)

    def in_place() -> None:
        there = frame.scope, frame.caught, frame.caught_vm_errors, frame.facts, frame.yields
        frame.scope, frame.caught, frame.caught_vm_errors, frame.facts, frame.yields = here
        with frame.locals.nested(locals_):
            cleanup()
        frame.scope, frame.caught, frame.caught_vm_errors, frame.facts, frame.yields = there

    frame.builder.try_finally(body, in_place, (THROWABLE,))


def _with_resources(frame: Frame, resources: list[Node], body: Callable[[], None]) -> None:
    """Each resource is a `try` around the rest, whose `finally` closes it (JLS 14.20.3.1)."""
    if not resources:
        body()
        return
    builder, resource = frame.builder, resources[0]
    extent, written = frame.span(resource), resource.child_by_field_name("type")
    builder.statement(extent)
    if written is None:
        value, tokens = frame.value(resource.named_children[0]), extent
    else:
        head = (extent[0], frame.span(written)[1])
        builder.structure(extent, head)
        variable, type_ = declare(frame, resource, frame.text(written), head)
        value, tokens = (builder.read(variable), type_), frame.span(child(resource, "name"))
    try_finally(
        frame,
        lambda: _with_resources(frame, resources[1:], body),
        lambda: _close(frame, value, tokens),
    )


def _close(frame: Frame, resource: Value, tokens: tuple[int, int]) -> None:
    frame.builder.if_(
        frame.identity(resource),
        (),
        lambda: call_without_arguments(frame, resource, "close", tokens),
    )


def _catch(frame: Frame, clause: Node) -> Catch:
    builder, names, block = frame.builder, frame.names, child(clause, "body")
    parameter = clause.named_children[0]
    name, listed = child(parameter, "name"), child_of_type(parameter, "catch_type")
    types = [frame.type(each) for each in listed.named_children] if listed else [names.object]
    start, span = clause.start_byte - frame.base, frame.span(name)
    header = (start, frame.punctuation(clause)[-1])

    def body(exception: int) -> None:
        builder.statement(header)
        builder.structure(frame.span(clause), header)
        with frame.locals.nested():
            local = frame.declare(
                frame.text(name), reduce(lambda a, b: least_upper_bound(names, a, b), types)
            )
            builder.expression(span, builder.write(local.variable, exception, span))
            facts = frame.facts
            frame.add_fact(local.variable)
            lower_body(frame, block, start, None, True)
            frame.facts = facts

    tokens = frame.punctuation(clause) + (frame.span(listed) if listed else ())
    return Catch(tuple(map(names.exception_type, types)), body, tokens)
