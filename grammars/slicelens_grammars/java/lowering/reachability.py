"""Whether a statement can complete normally (JLS 14.22).

That decides the scope of pattern variables: `b` is in scope after `if (!(a instanceof B b))
return;`.
"""

from collections.abc import Callable

from tree_sitter import Node

from slicelens_grammars.java.syntax.grammar import child, child_of_type

_JUMPS = (
    "return_statement",
    "throw_statement",
    "break_statement",
    "continue_statement",
    "yield_statement",
)
_BREAKABLE = (
    "while_statement",
    "do_statement",
    "for_statement",
    "enhanced_for_statement",
    "switch_expression",
)


def completes_normally(node: Node) -> bool:
    rule = _RULES.get(node.type)
    return node.type not in _JUMPS if rule is None or node.has_error else rule(node)


def is_true(condition: Node | None) -> bool:
    """Whether a loop's condition is absent or the literal `true`."""
    while condition is not None and condition.type == "parenthesized_expression":
        condition = condition.named_children[0]
    return condition is None or condition.type == "true"


def has_break(node: Node) -> bool:
    """Whether a `break` may leave the loop or switch that has this body."""
    pending = [(node, False)]
    while pending:
        node, nested = pending.pop()
        if node.type == "break_statement" and (not nested or node.named_child_count):
            return True
        pending += [(each, nested or node.type in _BREAKABLE) for each in node.named_children]
    return False


def _last(node: Node) -> bool:
    parts = node.named_children
    return not parts or completes_normally(parts[-1])


def _if(node: Node) -> bool:
    second = node.child_by_field_name("alternative")
    return (
        not second or completes_normally(child(node, "consequence")) or completes_normally(second)
    )


def _loop(node: Node) -> bool:
    return not is_true(node.child_by_field_name("condition")) or has_break(child(node, "body"))


def _try(node: Node) -> bool:
    cleanup = child_of_type(node, "finally_clause")
    bodies = [child(node, "body")]
    bodies += [child(each, "body") for each in node.named_children if each.type == "catch_clause"]
    return any(map(completes_normally, bodies)) and (cleanup is None or _last(cleanup))


def _switch(node: Node) -> bool:
    body = child(node, "body")
    cases = body.named_children
    if has_break(body) or not any(b"default" in (each.children[0].text or b"") for each in cases):
        return True
    return any(map(_last, cases if cases[0].type == "switch_rule" else cases[-1:]))


_RULES: dict[str, Callable[[Node], bool]] = {
    "block": _last,
    "synchronized_statement": _last,
    "labeled_statement": lambda node: _last(node) or has_break(node),
    "if_statement": _if,
    "while_statement": _loop,
    "do_statement": _loop,
    "for_statement": _loop,
    "try_statement": _try,
    "try_with_resources_statement": _try,
    "switch_expression": _switch,
}
