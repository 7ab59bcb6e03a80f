"""Finds the classes for which it matters when their static initialisers run.

Most only set up their own fields, and may as well run before `main`. One that names another class
of the workspace, directly or through its own methods, may read or write that class's state.
"""

import re
from collections.abc import Callable, Iterator

from slicelens_grammars.java.syntax.declarations import (
    CONSTRUCTOR,
    ENUM,
    FINAL,
    STATIC,
    ClassDeclaration,
    FileDeclaration,
)
from slicelens_grammars.java.syntax.reader import CodeMember, members_by_class
from slicelens_grammars.java.syntax.text import NAME, NAMES, decode, without_literals

_USED_CLASS = re.compile(
    rb"\bnew\s+(?:[a-z]\w*\.)*(" + NAME + rb")\s*(?:<[^(){};]*>\s*)?[(.]"
    rb"|(?<![\w$])([A-Z][\w$]*)\s*(?:::|\.(?!\s*(?:class\b|this\b|[A-Z][A-Z\d_]*\s*[;,)}])))"
)


def mark_init_order(
    file: FileDeclaration,
    code_members: list[CodeMember],
    code: bytes,
    is_library: Callable[[str], bool],
) -> None:
    """Set `init_order_matters` on each class of the file."""
    for classes, own in members_by_class(file, code_members):
        declaration = classes[-1]
        if any(each.static and not each.literal for each in declaration.initialisers):
            declaration.init_order_matters = any(
                _uses_other_class(text, classes, file, is_library)
                for text in _initialising_code(declaration, own, code)
            )


def _initialising_code(
    declaration: ClassDeclaration, code_members: list[CodeMember], code: bytes
) -> Iterator[bytes]:
    """The text of the static initialisers, and of the members that they name, transitively."""
    static = {each.signature for each in declaration.initialisers if each.static}
    not_reached: dict[str, list[CodeMember]] = {}
    pending = [member for member in code_members if member.signature in static]
    for member in code_members:
        if member.has_text and member.signature not in static:
            constructs = member.name == CONSTRUCTOR or member.node.type != "method_declaration"
            not_reached.setdefault(CONSTRUCTOR if constructs else member.name, []).append(member)
    if declaration.kind == ENUM or declaration.generated:  # A builder may construct it.
        pending += not_reached.pop(CONSTRUCTOR, [])
    creates = re.compile(rb"\bnew\s+" + re.escape(declaration.name.encode()) + rb"\b|::\s*new")
    while pending:
        node = pending.pop().node
        text = without_literals(code[node.start_byte : node.end_byte])
        yield text
        for word in NAMES.findall(text):
            pending += not_reached.pop(decode(word), [])
        if creates.search(text):
            pending += not_reached.pop(CONSTRUCTOR, [])


def _uses_other_class(
    text: bytes,
    classes: list[ClassDeclaration],
    file: FileDeclaration,
    is_library: Callable[[str], bool],
) -> bool:
    """Whether the text may run code of another class of the workspace, or use its fields.

    `classes` ends with the class of the text, after those that enclose it.
    """
    own = classes[-1]
    for created, qualifier in _USED_CLASS.findall(text):
        name = decode(created or qualifier)
        if name != own.name and name not in own.fields and not is_library(name):
            return True
    words = {decode(word) for word in NAMES.findall(text)}
    words -= {*own.fields, *own.methods}
    for outer in classes[:-1]:
        for word in words:
            field = outer.fields.get(word)
            if word in outer.methods or (field and _is_mutable_static(field.modifiers, field.type)):
                return True
    imported = [owners for name, owners in file.static_imports.items() if name in words | {"*"}]
    if any(not is_library(owner.rpartition(".")[2]) for owners in imported for owner in owners):
        return True
    return bool(own.superclass) and not is_library(own.superclass.partition("<")[0])


def _is_mutable_static(modifiers: int, type_text: str) -> bool:
    plain = type_text == "String" or (type_text.islower() and "[" not in type_text)
    return bool(modifiers & STATIC) and not (modifiers & FINAL and plain)
