"""`@Getter`, `@Setter` and `@With`, named as `@Accessors` says."""

import re
from collections.abc import Iterator

from slicelens_grammars.java.syntax.annotations import Annotation
from slicelens_grammars.java.syntax.declarations import ABSTRACT, CONSTRUCTOR
from slicelens_grammars.java.syntax.lombok.subject import (
    Subject,
    Variable,
    access_of,
    capitalised,
    moved_initialiser,
)

_IMPLIED_BY = {"Getter": ("Data", "Value"), "Setter": ("Data",), "With": ("Wither",)}


def add_accessors(subject: Subject) -> None:
    for field in subject.fields:
        for kind, verb, arity, write in _KINDS:
            access, name = _access(subject, field, kind), accessor_name(subject, field, verb)
            if access is not None and name and not subject.declares(name, arity):
                modifiers = f"{access} static" if field.static else access
                subject.members += write(subject, field, modifiers, name)


def getter_of(subject: Subject, field: Variable) -> str:
    """The name of the field's getter, written or generated. Empty if it has none."""
    name = accessor_name(subject, field, "get")
    written = any(not each.parameters for each in subject.declaration.methods.get(name, ()))
    generated = _access(subject, field, "Getter") is not None and not subject.declares(name, 0)
    return name if written or generated else ""


def _access(subject: Subject, field: Variable, kind: str) -> str | None:
    """That of the field's accessor of this kind. None if it has none."""
    if own := field.annotations.get(kind) or (kind == "With" and field.annotations.get("Wither")):
        return access_of(own)
    if field.static or field.name.startswith("$") or not subject.has(kind, *_IMPLIED_BY[kind]):
        return None
    if (kind == "Setter" and field.final) or (
        kind == "With" and field not in subject.assignable_fields
    ):
        return None
    return access_of(subject.annotations.get(kind))


def _options(subject: Subject, field: Variable, key: str) -> Annotation | None:
    """The nearest `@Accessors` that sets the key."""
    places: list[Variable | Subject] = [field, subject]
    while isinstance(last := places[-1], Subject) and last.outer:
        places.append(last.outer)
    found = (each.annotations.get("Accessors") for each in places)
    return next((each for each in found if each and key in each.arguments), None)


def property_name(subject: Subject, field: Variable) -> str:
    """The field's name without its prefix. Empty if it lacks a prefix that it should have."""
    options = _options(subject, field, "prefix")
    configured = subject.config.get("accessors.prefix", "").split()
    prefixes = options.strings("prefix") if options else configured
    for prefix in prefixes:
        rest = field.name.removeprefix(prefix)
        if field.name.startswith(prefix) and rest:
            if not prefix:
                return rest
            if not (prefix[-1].isalpha() and rest[0].islower()):
                return rest[0].lower() + rest[1:]
    return "" if prefixes else field.name


def accessor_name(subject: Subject, field: Variable, verb: str) -> str:
    name, options = property_name(subject, field), _options(subject, field, "fluent")
    fluent = options.flag("fluent") if options else subject.setting("accessors.fluent")
    if not name or (fluent and verb != "with"):
        return name
    if field.type == "boolean" and not subject.setting("getter.noisprefix"):
        name = name[2:] if re.match(r"is[^a-z]", name) else name
        verb = "is" if verb == "get" else verb
    keeps_case = subject.config.get("accessors.capitalization", "").lower() == "beanspec"
    return verb + (name if keeps_case and name[1:2].isupper() else capitalised(name))


def _target(subject: Subject, field: Variable) -> str:
    return f"{subject.declaration.name if field.static else 'this'}.{field.name}"


def _getter(subject: Subject, field: Variable, modifiers: str, name: str) -> Iterator[str]:
    target, first_use = _target(subject, field), ""
    if field.is_lazy:
        yield f"private {'static' * field.static} boolean {field.name}$known;"
        first_use = f"""if (!{target}$known) {{
            {target} = {moved_initialiser(field.name)}(); {target}$known = true; }}"""
    yield f"{modifiers} {field.type} {name}() {{ {first_use} return {target}; }}"


def _setter(subject: Subject, field: Variable, modifiers: str, name: str) -> Iterator[str]:
    """It returns the object whether or not calls may be chained, which does no harm."""
    result, ending = ("void", "") if field.static else (subject.type, "return this;")
    yield f"""{modifiers} {result} {name}({field.type} {field.name}) {{
        {field.null_check} {_target(subject, field)} = {field.name}; {ending} }}"""


def _wither(subject: Subject, field: Variable, modifiers: str, name: str) -> Iterator[str]:
    """It returns the object itself if the value is the same. Where no field can change and no
    written constructor runs, the copy is as good, so the other fields do not depend on that."""
    header = f"{modifiers} {subject.type} {name}({field.type} {field.name})"
    if subject.declaration.modifiers & ABSTRACT:
        yield f"abstract {header};"
        return
    fields = subject.assignable_fields
    arguments = ", ".join(each.name if each is field else f"this.{each.name}" for each in fields)
    is_value = all(each.final for each in fields) and not subject.declares(CONSTRUCTOR, len(fields))
    same = "" if is_value else f"if (this.{field.name} == {field.name}) return this;"
    yield f"{header} {{ {field.null_check} {same} return new {subject.type}({arguments}); }}"


_KINDS = (
    ("Getter", "get", 0, _getter),
    ("Setter", "set", 1, _setter),
    ("With", "with", 1, _wither),
)
