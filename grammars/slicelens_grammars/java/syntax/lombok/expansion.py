"""Reads Lombok's annotations on a class and its members, and has their members written."""

import re
from collections.abc import Sequence
from typing import Final

from tree_sitter import Node

from slicelens.ir.function import Note
from slicelens_grammars.java.syntax import headers
from slicelens_grammars.java.syntax.annotations import annotations_of, full_names
from slicelens_grammars.java.syntax.declarations import (
    ANNOTATED,
    FINAL,
    PRIVATE,
    PROTECTED,
    PUBLIC,
    STATIC,
    ClassDeclaration,
    FieldDeclaration,
    FileDeclaration,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.lombok.accessors import add_accessors
from slicelens_grammars.java.syntax.lombok.builders import add_builders
from slicelens_grammars.java.syntax.lombok.constructors import add_constructors
from slicelens_grammars.java.syntax.lombok.names import (
    Annotations,
    is_understood,
    lombok_annotations,
    lombok_name,
)
from slicelens_grammars.java.syntax.lombok.object_methods import add_object_methods
from slicelens_grammars.java.syntax.lombok.subject import Executable, Subject, Variable

_LOGGERS: Final = {
    "CommonsLog": "org.apache.commons.logging.Log",
    "CustomLog": "lombok.CustomLog",
    "Flogger": "com.google.common.flogger.FluentLogger",
    "JBossLog": "org.jboss.logging.Logger",
    "Log": "java.util.logging.Logger",
    "Log4j": "org.apache.log4j.Logger",
    "Log4j2": "org.apache.logging.log4j.Logger",
    "Slf4j": "org.slf4j.Logger",
    "XSlf4j": "org.slf4j.ext.XLogger",
}
_LEVELS: Final = {"PUBLIC": PUBLIC, "PROTECTED": PROTECTED, "PRIVATE": PRIVATE}
_PASSES_ON: Final = re.compile(r"on(?:Method|Constructor|Param)")
_NON_NULL: Final = re.compile(r"No[nt][Nn]ull")


class Lombok:
    """Lombok in one file. `notes` lists the annotations that are not understood."""

    def __init__(self, code: bytes, file: FileDeclaration) -> None:
        self._code = code
        self._file = file
        self.notes: list[Note] = []

    def open_class(
        self, declaration: ClassDeclaration, node: Node, outer: Subject | None
    ) -> Subject:
        annotations = self._read(node, declaration)
        subject = Subject(declaration, annotations, self._file.lombok or {}, outer)
        declaration.annotations = self._for_frameworks(node)
        if not declaration.annotations:
            declaration.modifiers &= ~ANNOTATED
        if subject.has("Value", "UtilityClass") and not subject.has("NonFinal"):
            declaration.modifiers |= FINAL
        if subject.has("UtilityClass"):
            declaration.modifiers |= STATIC
        if extensions := annotations.get("ExtensionMethod"):
            listed = extensions.arguments.get("value", "")
            declaration.extensions = tuple(re.findall(r"([\w$.]+)\s*\.\s*class\b", listed))
        return subject

    def _for_frameworks(self, node: Node) -> tuple[str, ...]:
        """The annotations that a framework may act on. Lombok's do if they pass others on."""
        found = []
        for each in annotations_of(node, self._code):
            name = lombok_name(each.name, self._file)
            passes_on = name == "Jacksonized" or any(map(_PASSES_ON.match, each.arguments))
            is_settled = name and is_understood(name, each) and not passes_on
            if not is_settled and not headers.has_no_effect(each.name):
                found.append(each.name)
        return tuple(found)

    def add_field(
        self, subject: Subject, node: Node, declared: FieldDeclaration, *, initialised: bool
    ) -> Variable:
        name = declared.name
        field = self._variable(subject, node, name, declared.type)
        field.initialised, field.modifiers = initialised, declared.modifiers
        if not self._for_frameworks(node):
            field.modifiers &= ~ANNOTATED
        field.modifiers |= _implied_modifiers(subject, field)
        first = node.children[0]
        field.transient = any(each.type == "transient" for each in first.children)
        subject.fields.append(field)
        if "Delegate" in field.annotations:
            subject.declaration.delegates += (name,)
        return field

    def add_method(
        self, subject: Subject, node: Node, method: MethodDeclaration
    ) -> MethodDeclaration:
        """Returns the method without the annotations that are Lombok's business alone."""
        if annotations := self._read(node, subject.declaration):
            own = {each.name for each in annotations.values()} - {*self._for_frameworks(node)}
            others = tuple(each for each in method.annotations if each not in own)
            modifiers = method.modifiers if others else method.modifiers & ~ANNOTATED
            method = method._replace(annotations=others, modifiers=modifiers)
            listed = headers.parameters_of(node.child_by_field_name("parameters"), self._code)
            parameters = [
                self._variable(
                    subject, each.node, headers.text_of(each.name, self._code), each.type
                )
                for each in listed
            ]
            is_compact = node.type == "compact_constructor_declaration"
            variables = list(subject.fields[: len(method.parameters)]) if is_compact else parameters
            subject.executables.append(Executable(method, annotations, variables))
            if "Delegate" in annotations:
                subject.declaration.delegates += (f"{method.name}()",)
        return method

    def _variable(self, subject: Subject, node: Node, name: str, type_: str) -> Variable:
        non_null = any(
            _NON_NULL.fullmatch(each.simple_name)
            and not _is_validation(full_names(each.name, self._file))
            for each in annotations_of(node, self._code)
        )
        return Variable(name, type_, self._read(node, subject.declaration), non_null=non_null)

    def _read(self, node: Node, owner: ClassDeclaration) -> Annotations:
        """One that is not understood may generate anything, so its class counts as annotated."""
        annotations = lombok_annotations(node, self._code, self._file)
        for name, each in annotations.items():
            if not is_understood(name, each):
                owner.modifiers |= ANNOTATED
                message = f"Lombok's @{each.simple_name} is not understood"
                message += ", so what it generates counts as unseen code"
                self.notes.append(Note(*each.node.byte_range, message))
        return annotations


def _is_validation(names: Sequence[str]) -> bool:
    """Bean Validation's `@NotNull` is a constraint on data, which Lombok does not check."""
    return any(".validation." in each for each in names)


def _implied_modifiers(subject: Subject, field: Variable) -> int:
    """Those that `@Value` and `@FieldDefaults` give a field."""
    written = field.modifiers
    if written & STATIC:
        return 0
    defaults, implied = subject.annotations.get("FieldDefaults"), 0
    final = subject.has("Value") or subject.setting("fielddefaults.defaultfinal")
    level = PRIVATE * (subject.has("Value") or subject.setting("fielddefaults.defaultprivate"))
    if defaults:
        final |= defaults.flag("makeFinal")
        level = _LEVELS.get(defaults.constant("level"), level)
    if final and "NonFinal" not in field.annotations:
        implied |= FINAL
    if not written & (PUBLIC | PROTECTED | PRIVATE) and "PackagePrivate" not in field.annotations:
        implied |= level
    return implied


def generate(subject: Subject) -> None:
    """Fill in `subject.members` and `subject.classes`."""
    add_accessors(subject)
    add_constructors(subject)
    add_object_methods(subject)
    add_builders(subject)
    for name, type_ in _LOGGERS.items():
        if subject.has(name):
            field = subject.config.get("log.fieldname", "log")
            subject.members.append(f"private static final {type_} {field};")
    if constants := subject.annotations.get("FieldNameConstants"):
        name = constants.string("innerTypeName") or "Fields"
        fields = [f"static final java.lang.String {each.name};" for each in subject.instance_fields]
        subject.classes[name] = f"public static final class {name}", fields
