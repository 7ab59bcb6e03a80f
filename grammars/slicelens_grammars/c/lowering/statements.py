"""Statements, and GNU's statement expressions."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Final

from tree_sitter import Node

from slicelens.ir.builder import LOOP, SWITCH
from slicelens.ir.details import Tokens
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering import branches, calls, jumps, process_state, unparsed, variables
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.conversions import convert
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.lowering.variables import Cleanup
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax import alternatives, keywords
from slicelens_grammars.c.syntax.parser import kind_of

DECLARATION: Final = kind_of("declaration")
BLOCK: Final = kind_of("compound_statement")
_LABELLED: Final = kind_of("labeled_statement")
_EXPRESSION: Final = kind_of("expression_statement")
_NEVER_THROWN: Final = ("unwind",)
"""The exception that cleanups catch. Nothing throws it, as `exit` and `longjmp` run no cleanup."""
_MAX_CONSTANT_CONDITION: Final = 8
"""In tokens. A longer loop condition is not worth a dry run to see whether it is constant."""


def block(cx: Context, node: Node, first: int, last: int) -> None:
    cx.keep_readable(first, last, cx.sites[first] + cx.sites[last])
    with cx.scopes.nested():
        _sequence(cx, node.children[1:-1], 0, last, lambda: None)


def _sequence(
    cx: Context, nodes: Sequence[Node], start: int, last: int, then: Callable[[], object]
) -> None:
    for position in range(start, len(nodes)):
        node = _after_labels(cx, nodes[position])
        if node.kind_id != DECLARATION:
            cx.statement(node)
        elif cleanups := variables.declaration(cx, node, cx.first(node), cx.last(node)):
            rest = partial(_sequence, cx, nodes, position + 1, last, then)
            _with_cleanups(cx, cleanups, cx.last(node), last, rest)
            return
    then()


def _with_cleanups(
    cx: Context, cleanups: Sequence[Cleanup], first: int, last: int, rest: Callable[[], object]
) -> None:
    """Lower `rest` inside one try/finally for each variable with a `cleanup` attribute."""
    if not cleanups:
        rest()
        return
    function, entity, tokens = cleanups[0]

    def body() -> None:
        cx.jumps.cleanups.append((first, last))
        _with_cleanups(cx, cleanups[1:], first, last, rest)
        cx.jumps.cleanups.pop()

    def clean() -> None:
        if entity.place is not None:
            address = Value(cx.builder.address(entity.place, tokens), types.pointer_to(entity.type))
            calls.call_by_name(cx, function, [address], tokens, types.VOID)

    cx.builder.try_finally(body, clean, _NEVER_THROWN)


def statement_expression(cx: Context, node: Node, first: int, last: int) -> Value:
    cx.keep_readable(first, last, cx.sites[first] + cx.sites[last])
    nodes = node.children[1:-1]
    result = Value(cx.builder.variable(), types.VOID)
    final = nodes[-1] if nodes else None
    while final is not None and final.kind_id == _LABELLED:
        final = final.children[2]
    has_value = final is not None and final.kind_id == _EXPRESSION and final.child_count == 2
    has_value = has_value and final is not None and cx.texts[cx.first(final)] not in keywords.ASM

    def finish() -> None:
        if has_value:
            statement = _after_labels(cx, nodes[-1])
            _mark_simple_statement(cx, cx.first(statement), cx.last(statement))
            value = cx.value(statement.children[0])
            result.type = value.type
            cx.builder.write(result.node, value.node)

    with cx.scopes.nested():
        _sequence(cx, nodes[:-1] if has_value else nodes, 0, last, finish)
    return Value(cx.builder.read(result.node), result.type)


def labelled(cx: Context, node: Node, first: int, last: int) -> None:
    cx.statement(_after_labels(cx, node))


def _after_labels(cx: Context, node: Node) -> Node:
    while node.kind_id == _LABELLED:
        name, colon, node = node.children
        first, last = cx.first(name), cx.first(colon)
        tokens = cx.code.tokens(first, last + 1)
        text = cx.texts[first]
        if text in alternatives.LABELS:
            branches.label(cx, text)
        elif text not in ("case", "default"):
            jumps.place(cx, text, tokens)
        elif cx.jumps.switches:
            cx.mark_statement(first, last)
            label = cx.jumps.switches[-1].case(tokens, default=text == "default")
            cx.builder.expression(cx.code.span(first, last), label)
        else:
            cx.builder.approximate(cx.code.span(first, last), "this label is outside any switch")
    return node


def _mark_simple_statement(cx: Context, first: int, last: int) -> None:
    cx.mark_statement(first, last)
    cx.keep_readable(first, last, cx.sites[last])


def expression_statement(cx: Context, node: Node, first: int, last: int) -> None:
    if node.child_count == 1:
        # An empty statement may be all the body of a loop, or the end of a macro call.
        cx.keep_readable(first - 1, last, cx.sites[last])
        return
    _mark_simple_statement(cx, first, last)
    text = cx.texts[first]
    if text in keywords.ASM:
        unparsed.assembly(cx, first, last - 1)
    elif text == "__label__":
        for name in cx.texts[first + 1 : last : 2]:
            cx.scopes.bind(f"label {name}", Entity(names.LABEL, types.VOID, cx.builder.label()))
    elif text not in keywords.STATIC_ASSERT:
        cx.effect(node.children[0])


def _header(cx: Context, keyword: int, closer: int, first: int, last: int, *more: int) -> Tokens:
    """The keyword and its punctuation, which stay readable around whatever is lit inside."""
    sites = dict.fromkeys([cx.sites[at] for at in (keyword, keyword + 1, *more, closer)])
    tokens = sum(sites, ())
    if cx.texts[last] == ";" and closer == last - 1:
        cx.keep_readable(first, last, cx.sites[last])
    cx.mark_statement(keyword, closer)
    cx.keep_readable(first, last, tokens)
    return tokens


def _body(cx: Context, node: Node, statement: Node) -> Callable[[], None]:
    """Keeps a body's braces readable with its header, and returns the function that lowers it."""
    if node.kind_id == BLOCK:
        braces = cx.sites[cx.first(node)] + cx.sites[cx.last(node)]
        cx.keep_readable(cx.first(statement), cx.last(statement), braces)
    return lambda: cx.statement(node)


def if_statement(cx: Context, node: Node, first: int, last: int) -> None:
    _, condition, then, *rest = node.children
    tokens = _header(cx, first, cx.last(condition), first, last)
    otherwise = None
    if rest:
        keyword = cx.first(rest[0])
        cx.keep_readable(keyword, last, cx.sites[keyword])
        otherwise = partial(cx.statement, rest[0].children[1])
    cx.builder.if_(cx.value(condition.children[1]).node, tokens, _body(cx, then, node), otherwise)


def switch_statement(cx: Context, node: Node, first: int, last: int) -> None:
    _, condition, body = node.children
    tokens = _header(cx, first, cx.last(condition), first, last)
    with cx.builder.switch(cx.value(condition.children[1]).node, tokens) as switch:
        cx.jumps.switches.append(switch)
        _body(cx, body, node)()
        cx.jumps.switches.pop()


def _constant_truth(cx: Context, condition: Node) -> bool | None:
    first, last = cx.first(condition), cx.last(condition)
    if last - first > _MAX_CONSTANT_CONDITION or any(
        cx.texts[at] in ("?", "&&", "||") for at in range(first, last)
    ):
        return None
    entities = [cx.scopes.lookup(text) for text in cx.texts[first : last + 1]]
    if any(entity is not None and entity.kind > names.CONSTANT for entity in entities):
        return None
    with cx.dry_run():
        constant = cx.value(condition).constant
    return None if constant is None else constant != 0


def _loop(
    cx: Context,
    tokens: Tokens,
    condition: Node | None,
    body: Callable[[], None],
    step: Node | None = None,
    test_first: bool = True,
) -> None:
    builder = cx.builder
    truth = True if condition is None else _constant_truth(cx, condition)
    if condition is not None and truth is not None:
        tokens += cx.code.tokens(cx.first(condition), cx.last(condition) + 1)
    if truth is False and not test_first:
        # `do ... while (0)` is a block that `break` and `continue` can leave.
        with builder.target(LOOP) as target:
            body()
            builder.place(target.next_round)
        return
    builder.loop(
        tokens,
        None if truth or condition is None else lambda: cx.value(condition).node,
        body,
        None if step is None else lambda: cx.effect(step),
        test_first=test_first,
    )


def while_statement(cx: Context, node: Node, first: int, last: int) -> None:
    _, condition, body = node.children
    tokens = _header(cx, first, cx.last(condition), first, last)
    _loop(cx, tokens, condition.children[1], _body(cx, body, node))


def do_statement(cx: Context, node: Node, first: int, last: int) -> None:
    _, body, keyword, condition, _ = node.children
    at = cx.first(keyword)
    tokens = _header(cx, at, last - 1, first, last, first)
    if _constant_truth(cx, condition) is False:
        cx.keep_readable(first, last, cx.code.tokens(at, last))
    _loop(cx, tokens, condition.children[1], _body(cx, body, node), test_first=False)


def for_statement(cx: Context, node: Node, first: int, last: int) -> None:
    *header, closer, body = node.children
    semicolons = [cx.first(child) for child in header if child.type == ";"]
    tokens = _header(cx, first, cx.first(closer), first, last, *semicolons)
    start, condition, step = map(node.child_by_field_name, ("initializer", "condition", "update"))
    with cx.scopes.nested():
        cleanups = []
        if start is not None and start.kind_id == DECLARATION:
            tokens += cx.sites[cx.last(start)]
            cleanups = variables.declaration(cx, start, cx.first(start), cx.last(start))
        elif start is not None:
            cx.effect(start)
        loop = partial(_loop, cx, tokens, condition, _body(cx, body, node), step)
        _with_cleanups(cx, cleanups, first, last, loop)


def return_statement(cx: Context, node: Node, first: int, last: int) -> None:
    """Also `goto *target;`, which the skeleton writes as a `return`."""
    _mark_simple_statement(cx, first, last)
    inner = node.children[1] if node.child_count == 3 else None
    tokens = cx.sites[first] + cx.sites[last]
    if cx.texts[first] == "goto" and inner is not None:
        with cx.fragment(first + 2, last) as target:
            jumps.computed_goto(cx, cx.value(target).node, tokens + cx.sites[first + 1])
        return
    value = None if inner is None else convert(cx, cx.value(inner), cx.result_type).node
    if value is not None and cx.builder.function.name == "main":
        process_state.return_from_main(cx, value, tokens)
    cx.builder.return_(value, tokens)


def break_statement(cx: Context, node: Node, first: int, last: int) -> None:
    """Also `continue`, which the skeleton writes as a `break`."""
    builder, leaves = cx.builder, cx.texts[first] == "break"
    cx.mark_statement(first, last)
    target = builder.find_target((LOOP, SWITCH) if leaves else (LOOP,))
    if target is None:
        builder.approximate(cx.code.span(first, last), f"this {cx.texts[first]} has no loop")
        return
    (builder.break_ if leaves else builder.continue_)(target, cx.code.tokens(first, last + 1))


def goto_statement(cx: Context, node: Node, first: int, last: int) -> None:
    cx.mark_statement(first, last)
    jumps.goto(cx, cx.texts[first + 1], cx.code.tokens(first, last + 1))
