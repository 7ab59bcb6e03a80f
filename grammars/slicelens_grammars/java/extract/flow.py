"""Reachability (JLS 14.22) and definite assignment (JLS 16).

It runs on the pruned text, to find what the compiler would now reject.
"""

from collections.abc import Callable, Sequence

from tree_sitter import Node

from slicelens_grammars.java.extract.source import (
    OWN_CONTROL_FLOW,
    Source,
    child_of_type,
    descendants,
)
from slicelens_grammars.java.extract.statements import is_enhanced
from slicelens_grammars.pruning.expressions import child, children

Unassigned = frozenset[str]
"""The variables that may not have a value yet."""
State = Unassigned | None
"""What may be unassigned at a point, or None if the point is unreachable."""

_NOTHING: Unassigned = frozenset()
_MAX_CONSTANT_DEPTH = 12
_CONSTANT_OPERATIONS = ("binary_expression", "parenthesized_expression", "unary_expression")
_NUMBERS = ("decimal_integer_literal", "hex_integer_literal", "decimal_floating_point_literal")
_LOOPS = ("while_statement", "do_statement", "for_statement", "enhanced_for_statement")


def field_key(name: str) -> str:
    return f"this.{name}"


def _join(*states: State) -> State:
    reached = [state for state in states if state is not None]
    return _NOTHING.union(*reached) if reached else None


class Flow:
    """Analyses one body. Each rule takes the state before a node and returns the state after it.

    In `int a; if (c) a = 1; return a;` the state is `{"a"}` at the `return`, so the declarator of
    `a` is added to `read_before_assigned`. A blank final field is tracked as `this.name`.
    """

    def __init__(self, source: Source) -> None:
        self.unreachable: list[Node] = []
        self.read_before_assigned: set[Node] = set()
        """The declarators of the variables that are read where they are not definitely assigned."""
        self.maybe_endless: list[Node] = []
        """Statements that count as completing, but do not if a loop's condition is a constant."""
        self._doubts = 0
        """The number of such loops so far."""
        self.declarators: dict[str, Node] = {}
        self._source = source
        self._jumps: list[tuple[str, Unassigned]] = []
        """Each jump whose target is still to come, such as `break outer`, with its state."""
        self._rules: dict[str, Callable[[Node, Unassigned], State]] = {
            "block": self._block,
            "break_statement": self._jump,
            "constructor_body": self._block,
            "continue_statement": self._jump,
            "if_statement": self._if,
            "labeled_statement": self._labelled,
            "local_variable_declaration": self._declaration,
            "return_statement": self._jump,
            "switch_expression": self._switch,
            "synchronized_statement": self._synchronized,
            "throw_statement": self._jump,
            "try_statement": self._try,
            "try_with_resources_statement": self._try,
            "yield_statement": self._jump,
            **dict.fromkeys(_LOOPS, self._loop),
        }

    def statement(self, node: Node, state: Unassigned) -> State:
        if node.type == "expression_statement" and children(node)[0].type == "switch_expression":
            node = children(node)[0]
        return self._rules.get(node.type, self.expression)(node, state)

    def at_every_exit(self, body: Node, state: Unassigned) -> Unassigned:
        """What may be unassigned when the body ends or returns."""
        mark = len(self._jumps)
        return _join(self.statement(body, state), self._take_jumps_to(mark, "return")) or _NOTHING

    # Statements.

    def _sequence(self, statements: Sequence[Node], state: State) -> State:
        for statement in statements:
            if state is None:
                self.unreachable.append(statement)
                continue
            before = self._doubts
            state = self.statement(statement, state)
            if self._doubts > before and (state is None or statement != statements[-1]):
                self._doubts = before
                if state is not None and statement.type != "local_variable_declaration":
                    self.maybe_endless.append(statement)
        return state

    @property
    def may_not_complete(self) -> bool:
        """Whether the last statement of the body is like those in `maybe_endless`."""
        return self._doubts > 0

    def _block(self, node: Node, state: Unassigned) -> State:
        outer = dict(self.declarators)
        after = self._sequence(children(node), state)
        local = {name for name, each in self.declarators.items() if outer.get(name) != each}
        self.declarators = outer
        return after and (after - local) | (state & local)

    def _declaration(self, node: Node, state: Unassigned) -> State:
        for declarator in node.children_by_field_name("declarator"):
            name = self._source.name(declarator)
            self.declarators[name] = declarator
            value = declarator.child_by_field_name("value")
            state = state | {name} if value is None else self.expression(value, state) - {name}
        return state

    def _jump(self, node: Node, state: Unassigned) -> State:
        keyword, operand = node.children[0].type, children(node)
        if keyword in ("break", "continue"):
            keyword = " ".join([keyword, *map(self._source.spelling, operand)])
        elif operand:
            state = self.expression(operand[0], state)
        self._jumps.append((keyword, state))
        return None

    def _take_jumps_to(self, mark: int, *targets: str) -> State:
        """Remove the jumps to these targets from `_jumps[mark:]`, and join their states."""
        seen = self._jumps[mark:]
        self._jumps[mark:] = [jump for jump in seen if jump[0] not in targets]
        return _join(*(state for target, state in seen if target in targets))

    def _if(self, node: Node, state: Unassigned) -> State:
        true, false = self._condition(child(node, "condition"), state)
        otherwise = node.child_by_field_name("alternative")
        then = self.statement(child(node, "consequence"), true)
        return _join(then, false if otherwise is None else self.statement(otherwise, false))

    def _labelled(self, node: Node, state: Unassigned) -> State:
        mark, label = len(self._jumps), self._source.spelling(node.children[0])
        return _join(
            self.statement(node.children[-1], state), self._take_jumps_to(mark, f"break {label}")
        )

    def _synchronized(self, node: Node, state: Unassigned) -> State:
        return self.statement(child(node, "body"), self.expression(children(node)[0], state))

    def _loop(self, node: Node, state: Unassigned) -> State:
        for part in node.children_by_field_name("init") + node.children_by_field_name("value"):
            state = self.statement(part, state) or _NOTHING
        condition, mark = node.child_by_field_name("condition"), len(self._jumps)
        inside, false = state, state
        if condition is not None and node.type != "do_statement":
            inside, false = self._condition(condition, state)
        continues, outer = ["continue"], node.parent
        while outer is not None and outer.type == "labeled_statement":
            continues.append(f"continue {self._source.spelling(outer.children[0])}")
            outer = outer.parent
        again = _join(
            self.statement(child(node, "body"), inside), self._take_jumps_to(mark, *continues)
        )
        for update in node.children_by_field_name("update"):
            again = self.expression(update, again or _NOTHING)
        # Where a constant condition may be false, the body has to run first.
        endless = node.type != "do_statement" and self._is_constant(condition)
        ends = node.type == "enhanced_for_statement" or (
            condition is not None and not endless and self._constant(condition) is not True
        )
        if node.type == "do_statement" and condition is not None:
            ends &= again is not None
            false = self._condition(condition, again or _NOTHING)[1]
        broken = self._take_jumps_to(mark, "break")
        if ends and broken is None and condition is not None and self._constant(condition) is None:
            self._doubts += self._may_be_constant(condition)
        return _join(false if ends else None, broken)

    def _switch(self, node: Node, state: Unassigned, yields: bool = False) -> State:
        state, mark = self.expression(child(node, "condition"), state), len(self._jumps)
        exits: list[State] = []
        falling: State = None
        exhaustive = yields
        for arm in children(child(node, "body")):
            label, *statements = children(arm)
            exhaustive |= is_enhanced(label) or "default" in self._source.words(*label.byte_range)
            declared = self.declarators.keys() & self._declared_before(arm)
            entry = _join(self.expression(label, state | declared), falling)
            if arm.type == "switch_rule":
                exits.append(self._sequence(statements, entry))
            else:
                falling = self._sequence(statements, entry)
        leaving = self._take_jumps_to(mark, "yield" if yields else "break")
        return _join(*exits, falling, leaving, None if exhaustive else state)

    def _declared_before(self, arm: Node) -> set[str]:
        """The variables of earlier groups of the switch, whose initialisers this label skips."""
        block = arm.parent
        return {
            name
            for name, declarator in self.declarators.items()
            if block is not None and block.start_byte < declarator.start_byte < arm.start_byte
        }

    def _try(self, node: Node, state: Unassigned) -> State:
        mark, resources = len(self._jumps), node.child_by_field_name("resources")
        inside = state if resources is None else self.expression(resources, state)
        after = self.statement(child(node, "body"), inside)
        for clause in node.children:
            if clause.type == "catch_clause":
                after = _join(after, self.statement(child(clause, "body"), state))
        cleanup = child_of_type(node, "finally_clause")
        if cleanup is None:
            return after
        pending_jumps, self._jumps[mark:] = self._jumps[mark:], []
        cleaned = self.statement(cleanup.children[-1], state)
        if cleaned is None:
            return None
        self._jumps += [(target, unassigned & cleaned) for target, unassigned in pending_jumps]
        return after and after & cleaned

    # Expressions.

    def expression(self, node: Node, state: Unassigned) -> Unassigned:
        kind = node.type
        if kind == "switch_expression":
            return self._switch(node, state, yields=True) or _NOTHING
        if kind == "ternary_expression" or self._operator(node) in ("&&", "||"):
            true, false = self._condition(node, state)
            return true | false
        if (name := self._variable(node)) is not None:
            if name in state:
                self.read_before_assigned.add(self.declarators[name])
            return state
        if kind in OWN_CONTROL_FLOW:  # It is walked as a body of its own.
            for inner in descendants(node) if state else ():
                if inner.type == "identifier" and self._is_use(inner):
                    self.expression(inner, state)
            return state
        if kind == "assignment_expression" and self._operator(node) == "=":
            assigned = self._variable(child(node, "left"))
            if assigned is not None:
                return self.expression(child(node, "right"), state) - {assigned}
        for part in children(node):
            if part.type != "identifier" or self._is_use(part):
                state = self.expression(part, state)
        return state

    def _condition(self, node: Node, state: Unassigned) -> tuple[Unassigned, Unassigned]:
        """What is unassigned when it is true, and when it is false."""
        operator, parts, constant = self._operator(node), children(node), self._constant(node)
        if constant is not None:
            return (state, _NOTHING) if constant else (_NOTHING, state)
        if node.type == "parenthesized_expression":
            return self._condition(parts[0], state)
        if operator == "!":
            return self._condition(parts[0], state)[::-1]
        if operator not in ("&&", "||") and node.type != "ternary_expression":
            state = self.expression(node, state)
            return state, state
        true, false = self._condition(parts[0], state)
        then = (true, _NOTHING) if operator == "||" else self._condition(parts[1], true)
        otherwise = (_NOTHING, false) if operator == "&&" else self._condition(parts[-1], false)
        return then[0] | otherwise[0], then[1] | otherwise[1]

    def _constant(self, node: Node) -> bool | None:
        while node.type == "parenthesized_expression":
            node = children(node)[0]
        return {"true": True, "false": False}.get(node.type)

    def _is_constant(self, node: Node | None, depth: int = 0) -> bool:
        """Whether it is a constant expression. Only the named constants of this file are known."""
        if node is None or depth > _MAX_CONSTANT_DEPTH:
            return False
        if node.type == "identifier":
            values = self._source.initialisers_if_final.get(self._source.spelling(node), [None])
            return all(self._is_constant(value, depth + 1) for value in values)
        if node.type in _CONSTANT_OPERATIONS:
            return all(self._is_constant(part, depth + 1) for part in children(node))
        return node.type in ("true", "false") or node.type in _NUMBERS

    def _may_be_constant(self, node: Node, depth: int = 0) -> bool:
        """Whether it can be a constant expression, given that other files are not known."""
        if depth > _MAX_CONSTANT_DEPTH:
            return True
        known = self._source.initialisers_if_final
        if node.type == "identifier":
            values = known.get(self._source.spelling(node))
            return values is None or any(
                value and self._may_be_constant(value, depth + 1) for value in values
            )
        if node.type == "field_access":
            first = self._source.spelling(node).partition(".")[0]
            is_type = first.isidentifier() and first != "this" and first not in known
            return is_type and self._may_be_constant(child(node, "field"), depth + 1)
        if node.type == "cast_expression":
            return self._may_be_constant(child(node, "value"), depth + 1)
        if node.type in (*_CONSTANT_OPERATIONS, "ternary_expression"):
            return all(self._may_be_constant(part, depth + 1) for part in children(node))
        return node.type in ("true", "false") or (
            node.type.endswith("_literal") and node.type not in ("null_literal", "class_literal")
        )

    def _operator(self, node: Node) -> str:
        operator = node.child_by_field_name("operator")
        return operator.type if operator else ""

    def _variable(self, node: Node) -> str | None:
        if node.type == "field_access" and child(node, "object").type == "this":
            return field_key(self._source.spelling(child(node, "field")))
        if node.type != "identifier":
            return None
        name = self._source.spelling(node)
        return name if name in self.declarators else field_key(name)

    def _is_use(self, identifier: Node) -> bool:
        parent = identifier.parent
        return parent is not None and not any(
            parent.child_by_field_name(field) == identifier for field in ("name", "field")
        )
