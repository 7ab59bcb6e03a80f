"""Reads the small parts of declarations: modifiers, parameters, and the text of types."""

import re
from typing import NamedTuple

from tree_sitter import Node

from slicelens_grammars.java.syntax import declarations as declared
from slicelens_grammars.java.syntax.annotations import annotations_of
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
_NO_EFFECT_AT_RUN_TIME = re.compile(
    r"Override|Deprecated|Suppress\w+|SafeVarargs|Serial|Native|Stable|FunctionalInterface"
    r"|No[nt][Nn]ull\w*|Nullable|NullMarked|NullUnmarked|CheckForNull|MonotonicNonNull|Contract|Pure"
    r"|GuardedBy|(?:Not)?ThreadSafe|Immutable|LazyInit|Weak\w*|RetainedWith|Unmodifiable\w*"
    r"|VisibleForTesting|TestOnly|Beta|API|ApiStatus|Internal|Experimental|Incubating|Generated"
    r"|CanIgnoreReturnValue|CheckReturnValue|DoNot(?:Call|Mock)|ForOverride|InlineMe|FormatMethod"
    r"|Gwt(?:Inc|C)ompatible|J2ktIncompatible|J2ObjCIncompatible|ParametricNullness"
    r"|\w+AreNonnullByDefault|IgnoreJRERequirement"
    r"|IntrinsicCandidate|ForceInline|DontInline|CallerSensitive"
)
"""Annotations that make no framework call a method or set a field."""
_HAVE_POINTCUTS = ("Pointcut", "Before", "After", "AfterReturning", "AfterThrowing", "Around")
_JOIN_POINTS = ("ProceedingJoinPoint", "MethodInvocation", "InvocationContext")
_CLASS_LITERAL = re.compile(rb"(?<![\w$.])([\w$.]+)\.class\b")
_MARKS_ITS_METHOD = ("Observes", "ObservesAsync", "Disposes")
"""Annotations of a parameter that have a framework call the method."""
_TYPE_ARGUMENTS_OR_ANNOTATION = re.compile(r"<.*>|@[\w.]+(?:\s*\([^()]*\))?|\s+")


class Parameter(NamedTuple):
    name: Node
    type: str
    varargs: bool
    node: Node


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
                elif not has_no_effect(word):
                    modifiers |= declared.ANNOTATED
    return modifiers


def has_no_effect(annotation: str) -> bool:
    return bool(_NO_EFFECT_AT_RUN_TIME.fullmatch(annotation.rpartition(".")[2]))


def effective_annotations(node: Node, code: bytes) -> tuple[str, ...]:
    """The names of those that a framework may act on."""
    return tuple(each.name for each in annotations_of(node, code) if not has_no_effect(each.name))


def parameters_of(node: Node | None, code: bytes) -> list[Parameter]:
    """The parameters in a `formal_parameters` node."""
    parameters = []
    for each in node.named_children if node else ():
        if each.type == "formal_parameter":
            written = declared_type(type_text(child(each, "type"), code), each, code)
            parameters.append(Parameter(child(each, "name"), written, False, each))
        elif each.type == "spread_parameter":
            parts = [part for part in each.named_children if part.type != "modifiers"]
            written = type_text(parts[0], code) + "[]"
            parameters.append(Parameter(child(parts[-1], "name"), written, True, each))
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
    observes = tuple(
        name
        for parameter in parameters
        for name in effective_annotations(parameter.node, code)
        if name.endswith(_MARKS_ITS_METHOD)
    )
    return declared.MethodDeclaration(
        name,
        types,
        declared_type(type_text(node.child_by_field_name("type"), code), node, code) or "void",
        modifiers_of(node, code) | declared.ANNOTATED * bool(observes),
        signature_of(name, types),
        bool(parameters) and parameters[-1].varargs,
        type_text(node.child_by_field_name("type_parameters"), code),
        listed_types(child_of_type(node, "throws"), code),
        annotations=effective_annotations(node, code) + observes,
        pointcut=_pointcut(node, code),
    )


def _pointcut(method: Node, code: bytes) -> str:
    found = (each for each in annotations_of(method, code) if each.simple_name in _HAVE_POINTCUTS)
    return next((each.joined("pointcut") or each.joined("value") for each in found), "")


def sees_failures(method: declared.MethodDeclaration, code: bytes, body: Node) -> bool:
    """Whether it is advice that acts on what the advised method throws."""
    is_around = any(each.endswith(_JOIN_POINTS) for each in method.parameters)
    is_after = any(each.endswith("AfterThrowing") for each in method.annotations)
    return is_after or (is_around and code.find(b"catch", *body.byte_range) >= 0)


def named_classes(declaration: Node, code: bytes) -> list[str]:
    """`Codec`, for `@JsonSerialize(using = Codec.class)`."""
    first = declaration.child(0)
    if first is None or first.type != "modifiers":
        return []
    return [decode(each) for each in _CLASS_LITERAL.findall(code, *first.byte_range)]


def signature_of(name: str, types: tuple[str, ...]) -> str:
    return f"{name}({','.join(map(erased, types))})"
