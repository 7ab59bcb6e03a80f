"""A parsed file, and small questions about its declarations."""

from collections.abc import Iterator
from functools import cached_property

from tree_sitter import Node, Parser

from slicelens_grammars.java.syntax.parsing import parse
from slicelens_grammars.pruning.edits import words
from slicelens_grammars.pruning.expressions import child, children

TYPES = frozenset(
    {
        "class_declaration",
        "interface_declaration",
        "enum_declaration",
        "record_declaration",
        "annotation_type_declaration",
    }
)
FIELDS = frozenset({"field_declaration", "constant_declaration"})
CONSTRUCTORS = frozenset({"constructor_declaration", "compact_constructor_declaration"})
OWN_CONTROL_FLOW = frozenset({"lambda_expression", "class_body", "interface_body", "enum_body"})

_ZEROS = {
    "boolean": b"false",
    "char": b"'\\0'",
    "byte": b"(byte) 0",
    "short": b"(short) 0",
    "int": b"0",
    "long": b"0L",
    "float": b"0f",
    "double": b"0.0",
}
_BOXES = {"Character": "char", "Integer": "int"} | {
    name.title(): name for name in _ZEROS if name not in ("char", "int")
}


def zero(type_name: str) -> bytes:
    """A constant of exactly this type, or `null`."""
    return _ZEROS.get(type_name, b"null")


def unboxable_zero(type_name: str) -> bytes:
    """As `zero`, but a box such as `Integer` gets `0`, since unboxing `null` would throw."""
    return zero(_BOXES.get(type_name, type_name))


def descendants(node: Node, leaves: frozenset[str] = frozenset()) -> Iterator[Node]:
    """All named nodes below this one, in order, without looking inside the kinds in `leaves`."""
    pending = node.named_children[::-1]
    while pending:
        node = pending.pop()
        yield node
        if node.type not in leaves:
            pending += reversed(node.named_children)


def members(body: Node) -> list[Node]:
    found: list[Node] = []
    for member in children(body):
        found += children(member) if member.type == "enum_body_declarations" else [member]
    return found


def parameters(declaration: Node) -> list[Node]:
    listed = declaration.child_by_field_name("parameters")
    return [p for p in children(listed) if p.type != "receiver_parameter"] if listed else []


def is_variadic(declaration: Node) -> bool:
    return any(parameter.type == "spread_parameter" for parameter in parameters(declaration))


def modifiers(declaration: Node) -> dict[str, Node]:
    first = declaration.children[0]
    return {word.type: word for word in first.children} if first.type == "modifiers" else {}


def child_of_type(node: Node, kind: str) -> Node | None:
    return next((part for part in node.children if part.type == kind), None)


class Source:
    """A parsed file. `text` is the original, and names are read from it with comments blanked."""

    def __init__(self, parser: Parser, text: bytes) -> None:
        parsed = parse(parser, text)
        self.text = text
        self.root = parsed.tree.root_node
        self.damage = parsed.damage
        self._code = parsed.code
        self.uses_lombok = b"lombok." in parsed.code

    @cached_property
    def initialisers_if_final(self) -> dict[str, list[Node | None]]:
        """The initialisers of the file's variables, by name. None where it cannot be a constant."""
        found: dict[str, list[Node | None]] = {}
        for node in descendants(self.root):
            if node.type == "formal_parameter" and node.child_by_field_name("name"):
                found.setdefault(self.name(node), []).append(None)
            elif node.type in FIELDS or node.type == "local_variable_declaration":
                final = node.type == "constant_declaration" or "final" in modifiers(node)
                final &= self.declared_type(node) in _ZEROS
                for each in node.children_by_field_name("declarator"):
                    value = each.child_by_field_name("value") if final else None
                    found.setdefault(self.name(each), []).append(value)
        return found

    def spelling(self, node: Node) -> str:
        """The node's text without white space or comments."""
        return "".join(self._code[node.start_byte : node.end_byte].decode(errors="replace").split())

    def constructor_call(self, body: Node) -> Node | None:
        """The statement `this(...)` or `super(...)`. After another, it parses as a method call."""
        for statement in children(body):
            call = statement.children[0] if statement.type == "expression_statement" else statement
            if statement.type == "explicit_constructor_invocation" or (
                call.type == "method_invocation" and self.name(call) in ("this", "super")
            ):
                return statement
        return None

    def name(self, declaration: Node) -> str:
        return self.spelling(child(declaration, "name"))

    def words(self, start: int, end: int) -> set[str]:
        return words(self._code[start:end])

    def simple_name(self, type_: Node) -> str:
        """`Entry`, for `java.util.Map.Entry<K, V>`."""
        while type_.type in ("generic_type", "scoped_type_identifier", "annotated_type"):
            type_ = children(type_)[0 if type_.type == "generic_type" else -1]
        return self.spelling(type_)

    def declared_type(self, declaration: Node, declarator: Node | None = None) -> str:
        """Of a method, a parameter or one variable of a declaration."""
        brackets = (declarator or declaration).child_by_field_name("dimensions")
        return self.spelling(child(declaration, "type")) + ("[]" if brackets else "")
