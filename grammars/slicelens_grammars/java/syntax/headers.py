"""Reads the small parts of declarations: modifiers, parameters, and the text of types."""

import re
from typing import NamedTuple

from tree_sitter import Node

from slicelens_grammars.java.syntax import declarations as declared
from slicelens_grammars.java.syntax.grammar import child, child_of_type
from slicelens_grammars.java.syntax.text import decode

_MODIFIERS = {
    "public": declared.PUBLIC,
    "protected": declared.PROTECTED,
    "private": declared.PRIVATE,
    "static": declared.STATIC,
    "final": declared.FINAL,
    "abstract": declared.ABSTRACT,
    "volatile": declared.VOLATILE,
    "native": declared.NATIVE,
    "sealed": declared.SEALED,
}
_LOMBOK_LOGGERS = {
    "Slf4j": "org.slf4j.Logger",
    "Log4j2": "org.apache.logging.log4j.Logger",
    "CommonsLog": "org.apache.commons.logging.Log",
}
_NO_EFFECT_AT_RUN_TIME = re.compile(
    r"Deprecated|Suppress\w+|SafeVarargs|Serial|Native|Stable|No[nt][Nn]ull|Nullable|GuardedBy"
    r"|VisibleForTesting|IntrinsicCandidate|ForceInline|DontInline|CallerSensitive"
)
"""Annotations that make no framework call a method or set a field."""
_TYPE_ARGUMENTS_OR_ANNOTATION = re.compile(r"<.*>|@[\w.]+(?:\s*\([^()]*\))?|\s+")


class Parameter(NamedTuple):
    name: Node
    type: str
    varargs: bool


def text_of(node: Node, code: bytes) -> str:
    return code[node.start_byte : node.end_byte].decode("utf-8", "replace")


def type_text(node: Node | None, code: bytes) -> str:
    """The text with its spacing made uniform, so that reformatting changes no declaration."""
    return decode(b" ".join(code[node.start_byte : node.end_byte].split())) if node else ""


def declared_type(base: str, declarator: Node, code: bytes) -> str:
    """The base type with the brackets that may follow a name: `int[]`, for `int a[]`."""
    return base + type_text(declarator.child_by_field_name("dimensions"), code)


def erased(text: str) -> str:
    """The text without type arguments, annotations or spaces: `List`, for `@A List<T>`."""
    return _TYPE_ARGUMENTS_OR_ANNOTATION.sub("", text)


def modifiers_of(node: Node, code: bytes) -> int:
    first, modifiers = node.child(0), 0
    if first is not None and first.type == "modifiers":
        for modifier in first.children:
            if not modifier.is_named:
                modifiers |= _MODIFIERS.get(modifier.type, 0)
            elif name := modifier.child_by_field_name("name"):
                word = text_of(name, code).rpartition(".")[2]
                if word == "Override":
                    modifiers |= declared.OVERRIDE
                elif not _NO_EFFECT_AT_RUN_TIME.fullmatch(word):
                    modifiers |= declared.ANNOTATED
    return modifiers


def generated_logger(node: Node, code: bytes) -> str:
    """The type of the field `log` that a Lombok annotation gives a class, or ""."""
    first = node.child(0)
    for modifier in first.named_children if first and first.type == "modifiers" else ():
        name = modifier.child_by_field_name("name")
        if name and (logger := _LOMBOK_LOGGERS.get(text_of(name, code).rpartition(".")[2])):
            return logger
    return ""


def parameters_of(node: Node | None, code: bytes) -> list[Parameter]:
    """The parameters in a `formal_parameters` node."""
    parameters = []
    for each in node.named_children if node else ():
        if each.type == "formal_parameter":
            written = declared_type(type_text(child(each, "type"), code), each, code)
            parameters.append(Parameter(child(each, "name"), written, False))
        elif each.type == "spread_parameter":
            parts = [part for part in each.named_children if part.type != "modifiers"]
            written = type_text(parts[0], code) + "[]"
            parameters.append(Parameter(child(parts[-1], "name"), written, True))
    return parameters


def listed_types(clause: Node | None, code: bytes) -> tuple[str, ...]:
    """The types after `extends`, `implements` or `throws`."""
    if clause is None:
        return ()
    clause = child_of_type(clause, "type_list") or clause
    return tuple(type_text(each, code) for each in clause.named_children)


def method_header(
    name: str, node: Node, parameters: list[Parameter], code: bytes
) -> declared.MethodDeclaration:
    types = tuple(parameter.type for parameter in parameters)
    return declared.MethodDeclaration(
        name,
        types,
        declared_type(type_text(node.child_by_field_name("type"), code), node, code) or "void",
        modifiers_of(node, code),
        signature_of(name, types),
        bool(parameters) and parameters[-1].varargs,
        type_text(node.child_by_field_name("type_parameters"), code),
        listed_types(child_of_type(node, "throws"), code),
    )


def signature_of(name: str, types: tuple[str, ...]) -> str:
    return f"{name}({','.join(map(erased, types))})"
