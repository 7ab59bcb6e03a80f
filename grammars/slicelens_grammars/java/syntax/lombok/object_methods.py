"""`toString`, `equals` and `hashCode`. They use what Lombok's do, though not to the same result."""

from slicelens_grammars.java.syntax.lombok.accessors import getter_of
from slicelens_grammars.java.syntax.lombok.subject import PRIMITIVES, Subject, Variable


def add_object_methods(subject: Subject) -> None:
    if subject.has("ToString", "Data", "Value") and not subject.declares("toString", 0):
        _add_to_string(subject)
    is_written = subject.declares("equals", 1) or subject.declares("hashCode", 0)
    if subject.has("EqualsAndHashCode", "Data", "Value") and not is_written:
        _add_equals_and_hash_code(subject)


def _add_to_string(subject: Subject) -> None:
    parts = ['""', *(["super.toString()"] if _calls_super(subject, "ToString") else [])]
    for member, type_ in _included(subject, "ToString"):
        helper = _array_helper(type_, "toString")
        parts.append(f"{helper}(this.{member})" if helper else f"this.{member}")
    subject.members.append(f"public java.lang.String toString() {{ return {' + '.join(parts)}; }}")


def _add_equals_and_hash_code(subject: Subject) -> None:
    name, tests, hashes = subject.declaration.name, ["other.canEqual(this)"], ["1"]
    if _calls_super(subject, "EqualsAndHashCode"):
        tests.append("super.equals(o)")
        hashes.append("super.hashCode()")
    for member, type_ in _included(subject, "EqualsAndHashCode"):
        if type_ in PRIMITIVES:
            tests.append(f"this.{member} == other.{member}")
            hashes.append(f"(this.{member} ? 1 : 0)" if type_ == "boolean" else f"this.{member}")
        else:
            equals = _array_helper(type_, "equals") or "java.util.Objects.equals"
            hash_code = _array_helper(type_, "hashCode") or "java.util.Objects.hashCode"
            tests.append(f"{equals}(this.{member}, other.{member})")
            hashes.append(f"{hash_code}(this.{member})")
    subject.members += [
        f"""public boolean equals(java.lang.Object o) {{
            if (o == this) return true;
            if (!(o instanceof {name})) return false;
            {subject.type} other = ({subject.type}) o;
            return {" && ".join(tests)}; }}""",
        f"public int hashCode() {{ return {' + '.join(hashes)}; }}",
        f"protected boolean canEqual(java.lang.Object o) {{ return o instanceof {name}; }}",
    ]


def _array_helper(type_: str, method: str) -> str:
    """The method of `Arrays` to use. Empty if the type is no array."""
    if not type_.endswith("]"):
        return ""
    is_flat = type_.rpartition("[")[0].strip() in PRIMITIVES
    return "java.util.Arrays." + (method if is_flat else f"deep{method[0].upper()}{method[1:]}")


def _option(subject: Subject, kind: str, key: str) -> bool:
    annotation, configured = subject.annotations.get(kind), subject.setting(f"{kind}.{key}".lower())
    return annotation.flag(key, configured) if annotation else configured


def _calls_super(subject: Subject, kind: str) -> bool:
    return bool(subject.declaration.superclass) and _option(subject, kind, "callSuper")


def _included(subject: Subject, kind: str) -> list[tuple[str, str]]:
    """The fields and calls that take part, such as `getSize()`, each with its type."""
    members = []
    for field in subject.fields:
        if _is_included(subject, field, kind):
            direct = _option(subject, kind, "doNotUseGetters") and not field.is_lazy
            getter = "" if direct else getter_of(subject, field)
            members.append((f"{getter}()" if getter else field.name, field.type))
    methods = (e.declaration for e in subject.executables if f"{kind}.Include" in e.annotations)
    return members + [(f"{each.name}()", each.result) for each in methods]


def _is_included(subject: Subject, field: Variable, kind: str) -> bool:
    annotation = subject.annotations.get(kind)
    if f"{kind}.Include" in field.annotations:
        return True
    if f"{kind}.Exclude" in field.annotations or _option(subject, kind, "onlyExplicitlyIncluded"):
        return False
    if annotation and "of" in annotation.arguments:
        return field.name in annotation.strings("of")
    if annotation and field.name in annotation.strings("exclude"):
        return False
    return field in subject.instance_fields and not (field.transient and kind != "ToString")
