"""Local and anonymous classes, whose members are lowered with the unit that they stand in."""

from tree_sitter import Node

from slicelens_grammars.java.lowering import constructors, instances, variables
from slicelens_grammars.java.lowering.frame import Captures, Frame, Local
from slicelens_grammars.java.names.symbols import Class, Scope, Type
from slicelens_grammars.java.syntax.declarations import STATIC, ClassDeclaration
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.reader import Reader
from slicelens_grammars.java.syntax.records import mark_stored_records
from slicelens_grammars.java.syntax.text import names_in


def lower_local_class(frame: Frame, node: Node) -> None:
    name, reader = frame.text(child(node, "name")), _reader(frame)
    declaration = reader.read_class(node, (name,))
    mark_stored_records([declaration], _text_after(frame, node))
    frame.scope = Scope(frame.scope.file, frame.scope)
    declared = _declare(frame, declaration)
    frame.scope.names[name] = declared.raw
    captures = frame.unit.local_classes[declared]
    captures.needs_outer = True
    if not declaration.modifiers & STATIC:
        _capture_all_named(frame, node, captures)
    _lower_members(frame, declared, reader, node)
    if reader.notes:
        # An annotation such as Lombok's `@Helper` makes an instance where the class is declared.
        instance = frame.builder.allocate(declared.name)
        constructors.store_outer_and_captures(frame, instance, declared, None)
        constructors.run_initialisers(frame, declared, instance, constants=True)
        constructors.run_initialisers(frame, declared, instance, constants=False)
        frame.builder.escape(instance)


def _reader(frame: Frame) -> Reader:
    return Reader(frame.code, {}, frame.unit.repaired, frame.owner.file.declaration)


def _text_after(frame: Frame, declaration: Node) -> bytes:
    """The scope of a local class."""
    return frame.code[declaration.start_byte : (declaration.parent or declaration).end_byte]


def anonymous_class(frame: Frame, body: Node, supertype: Type) -> Class:
    reader = _reader(frame)
    name = f"new {frame.names.erasure(supertype)}"
    declared = _declare(frame, reader.read_anonymous_class(body, name))
    declared.anonymous_supertype = supertype
    _lower_members(frame, declared, reader, body)
    return declared


def _declare(frame: Frame, declaration: ClassDeclaration) -> Class:
    name = frame.unit.new_name(declaration.name.removeprefix("new "))
    declared = Class(name, declaration, frame.scope, frame.owner)
    declared.inner = declared.inner and instances.has_this(frame)
    frame.unit.local_classes[declared] = Captures(name, frame)
    return declared


def _capture_all_named(frame: Frame, node: Node, captures: Captures) -> None:
    """Capture every variable that the text names. A named class may instantiate itself, so its
    captures must be known before its members are lowered."""
    for word in names_in(frame.code[node.start_byte : node.end_byte]):
        found = variables.lookup(frame, word)
        if isinstance(found, Local):
            captures.cell(found)
        named = frame.scope.local_class(word)
        if named in frame.unit.local_classes:
            for local in list(frame.unit.local_classes[named].cells):
                captures.cell(local)


def _lower_members(frame: Frame, declared: Class, reader: Reader, node: Node) -> None:
    builder, kept = frame.builder, []
    position, end = frame.span(node)
    for member in reader.code_members:
        owner: Class | None = declared
        for name in member.owner[1:]:
            owner = owner and owner.member_class(name)
        assert owner is not None
        frame.unit.rules.lower_member(frame.unit, owner, member)
        if member.has_text:
            first, last = frame.span(member.node)
            kept += [position, first]
            position = last
    # The text between the members, such as the header, stays readable if any of the class is lit.
    builder.structure(frame.span(node), (*kept, position, end))
    for start, end, message in reader.notes:
        builder.approximate((start - frame.base, end - frame.base), message)
    for skipped in reader.skipped:
        builder.approximate(frame.span(skipped), "This cannot stand in a class")
