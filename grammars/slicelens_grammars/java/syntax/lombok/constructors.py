"""The constructors that Lombok generates, and the static methods that stand for them."""

from slicelens_grammars.java.syntax.declarations import CLASS, CONSTRUCTOR, ENUM, RECORD
from slicelens_grammars.java.syntax.headers import erased
from slicelens_grammars.java.syntax.lombok.subject import (
    Subject,
    Variable,
    access_of,
    moved_initialiser,
)

_OF_AN_EXCEPTION = {
    "": "this((java.lang.String) null, (java.lang.Throwable) null);",
    "java.lang.String message": "this(message, (java.lang.Throwable) null);",
    "java.lang.Throwable cause": "this(cause == null ? null : cause.getMessage(), cause);",
    "java.lang.String message, java.lang.Throwable cause": "super(message); initCause(cause);",
}
"""The body for each list of parameters. All lead to the last, which may be written by hand."""


def add_constructors(subject: Subject) -> None:
    everything = subject.assignable_fields
    if subject.declaration.kind == RECORD and any("NonNull" in e.annotations for e in everything):
        _add(subject, everything, "public", "")
    if subject.declaration.kind not in (CLASS, ENUM):
        return
    required = [
        each
        for each in everything
        if (each.final or each.non_null) and (each.has_default or not each.initialised)
    ]
    explicit = {
        "NoArgsConstructor": [],
        "RequiredArgsConstructor": required,
        "AllArgsConstructor": everything,
    }
    for name, fields in explicit.items():
        annotation = subject.annotations.get(name)
        if annotation and (access := access_of(annotation, "access")) is not None:
            _add(subject, fields, access, annotation.string("staticName"))
    if not subject.has(*explicit, "SuperBuilder") and not subject.declares(CONSTRUCTOR):
        for name, fields in (("Value", everything), ("Builder", everything), ("Data", required)):
            if annotation := subject.annotations.get(name):
                _add(subject, fields, "public", annotation.string("staticConstructor"))
    if subject.has("StandardException"):
        for parameters, body in _OF_AN_EXCEPTION.items():
            subject.members.append(f"public {subject.declaration.name}({parameters}) {{ {body} }}")


def _add(subject: Subject, fields: list[Variable], access: str, factory: str) -> None:
    declaration = subject.declaration
    parameters = ", ".join(f"{each.type} {each.name}" for each in fields)
    if factory:
        subject.members.append(
            f"""{access} static {declaration.type_parameters} {subject.type} {factory}({parameters})
            {{ return new {subject.type}({", ".join(each.name for each in fields)}); }}"""
        )
    types = tuple(erased(each.type) for each in fields)
    if types in subject.constructors:
        return
    subject.constructors[types] = [each.name for each in fields]
    body = [each.null_check for each in fields]
    for each in subject.instance_fields:
        if each in fields:
            body.append(f"this.{each.name} = {each.name};")
        elif each.has_default:
            body.append(f"this.{each.name} = {moved_initialiser(each.name)}();")
    access = "private" if factory else access
    subject.members.append(f"{access} {declaration.name}({parameters}) {{ {' '.join(body)} }}")
