"""`@Builder` and `@SuperBuilder`, with `@Builder.Default`, `@Singular` and `toBuilder`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slicelens_grammars.java.syntax.annotations import Annotation
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    CONSTRUCTOR,
    STATIC,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.headers import erased
from slicelens_grammars.java.syntax.lombok.accessors import property_name
from slicelens_grammars.java.syntax.lombok.subject import (
    Subject,
    Variable,
    angled,
    capitalised,
    moved_initialiser,
    type_arguments,
    variables_in,
)

_PLURAL_ENDINGS = """s: es: ies:y ves:f ves:fe ices:ex ices:ix ses:sis xes:xis i:us a:um a:on ae:a
    men:man children:child people:person feet:foot teeth:tooth mice:mouse geese:goose zzes:z"""
"""Each with the singular ending that it may stand for. A method is generated for all that fit."""


class _Builder(NamedTuple):
    """A builder class in the making. `own_type` is what its setters return."""

    subject: Subject
    annotation: Annotation
    name: str
    own_type: str
    variables: Sequence[Variable]

    def property(self, variable: Variable) -> str:
        is_field = any(each is variable for each in self.subject.fields)
        return (property_name(self.subject, variable) if is_field else "") or variable.name

    def setter(self, name: str) -> str:
        prefix = self.annotation.string("setterPrefix")
        return prefix + capitalised(name) if prefix else name


def add_builders(subject: Subject) -> None:
    if annotation := subject.annotations.get("Builder"):
        _add_builder(subject, annotation, subject.assignable_fields, None)
    if annotation := subject.annotations.get("SuperBuilder"):
        _add_super_builder(subject, annotation)
    for each in subject.executables:
        if annotation := each.annotations.get("Builder"):
            _add_builder(subject, annotation, each.parameters, each.declaration)


def _class_name(subject: Subject, built: str) -> str:
    pattern = subject.config.get("builder.classname", "*Builder")
    return pattern.replace("*", capitalised(erased(built).rpartition(".")[2]))


def _add_builder(
    subject: Subject,
    annotation: Annotation,
    variables: Sequence[Variable],
    method: MethodDeclaration | None,
) -> None:
    """`method` is the method or constructor that has the annotation, if the class does not."""
    owner, static = subject.declaration, "static"
    result, callee, generics = subject.type, f"new {subject.type}", owner.type_parameters
    if method and method.name != CONSTRUCTOR:
        result, generics = method.result, method.type_parameters
        static = "static" if method.modifiers & STATIC else ""
        callee = f"{owner.name}{'' if static else '.this'}.{method.name}"
    name = annotation.string("builderClassName") or _class_name(subject, result)
    type_ = name + angled(variables_in(generics))
    builder = _Builder(subject, annotation, name, type_, variables)
    call = f"{callee}({', '.join(_value(builder, each, 'this') for each in variables)});"
    build = annotation.string("buildMethodName", "build")
    members = subject.classes.setdefault(name, (f"public {static} class {name}{generics}", []))[1]
    members += _setters(builder)
    members.append(f"public {result} {build}() {{ {'return' * (result != 'void')} {call} }}")
    if factory := annotation.string("builderMethodName", "builder"):
        subject.members.append(
            f"public {static} {generics} {type_} {factory}() {{ return new {type_}(); }}"
        )
    if annotation.flag("toBuilder"):
        subject.members.append(
            f"""public {type_} toBuilder() {{
            {type_} b = new {type_}(); {_copy(builder, "this", "b")} return b; }}"""
        )


def _add_super_builder(subject: Subject, annotation: Annotation) -> None:
    """The builder extends that of the superclass, and is handed to a constructor. Its last two type
    parameters are the class that is built, and the class of the builder itself."""
    owner, name = subject.declaration, _class_name(subject, subject.declaration.name)
    written = owner.classes.get(name)
    built, own = ["C$", "B$", *variables_in(written.type_parameters if written else "")][-2:]
    variables = variables_in(owner.type_parameters)
    generics = [
        *type_arguments(owner.type_parameters),
        f"{built} extends {subject.type}",
        f"{own} extends {name}{angled([*variables, built, own])}",
    ]
    header, parent = f"public abstract static class {name}{angled(generics)}", owner.superclass
    if parent:
        arguments = angled([*type_arguments(parent), built, own])
        header += f" extends {erased(parent)}.{_class_name(subject, parent)}{arguments}"
    builder = _Builder(subject, annotation, name, own, subject.assignable_fields)
    build = annotation.string("buildMethodName", "build")
    members = [*_setters(builder), f"public abstract {built} {build}();"]
    members.append(f"protected {own} self() {{ return ({own}) this; }}")
    if annotation.flag("toBuilder"):
        members.append(
            f"""protected void $fill({subject.type} from) {{
            {"super.$fill(from);" * bool(parent)} {_copy(builder, "from", "this")} }}"""
        )
    subject.classes[name] = header, members
    any_builder = name + angled([*variables, "?", "?"])
    body = [
        f"{{ {each.type} {each.name} = {_value(builder, each, 'b$')}; {each.null_check}"
        f" this.{each.name} = {each.name}; }}"
        for each in builder.variables
    ]
    body.insert(0, "super(b$);" * bool(parent))
    subject.members.append(f"protected {owner.name}({any_builder} b$) {{ {' '.join(body)} }}")
    if not owner.modifiers & ABSTRACT:
        _add_concrete_builder(builder, variables, build)
    elif annotation.flag("toBuilder"):
        subject.members.append(f"public abstract {any_builder} toBuilder();")


def _add_concrete_builder(builder: _Builder, variables: list[str], build: str) -> None:
    subject, name = builder.subject, f"{builder.name}Impl"
    generics, type_ = subject.declaration.type_parameters, name + angled(variables)
    parent = builder.name + angled([*variables, subject.type, type_])
    subject.classes[name] = (
        f"static final class {name}{generics} extends {parent}",
        [f"public {subject.type} {build}() {{ return new {subject.type}(this); }}"],
    )
    if factory := builder.annotation.string("builderMethodName", "builder"):
        subject.members.append(
            f"public static {generics} {type_} {factory}() {{ return new {type_}(); }}"
        )
    if builder.annotation.flag("toBuilder"):
        subject.members.append(
            f"public {type_} toBuilder() {{ {type_} b = new {type_}(); b.$fill(this); return b; }}"
        )


def _setters(builder: _Builder) -> Iterator[str]:
    """The builder's fields, the methods that set them, and its `toString`."""
    written, shown = builder.subject.declaration.classes.get(builder.name), ['""']
    for each in builder.variables:
        name = builder.property(each)
        field = f"{name}$value" if each.has_default else name
        shown.append(f"this.{field}")
        if "Singular" in each.annotations:
            yield from _adders(builder, each)
            continue
        yield f"private {each.type} {field};"
        body = f"{each.null_check} this.{field} = {each.name};"
        if each.has_default:
            yield f"private boolean {name}$set;"
            body += f" this.{name}$set = true;"
        yield _chained(builder, builder.setter(name), f"{each.type} {each.name}", body)
    if not (written and "toString" in written.methods):
        yield f"public java.lang.String toString() {{ return {' + '.join(shown)}; }}"


def _chained(builder: _Builder, name: str, parameters: str, body: str) -> str:
    own = builder.own_type
    return f"public {own} {name}({parameters}) {{ {body} return ({own}) this; }}"


def _collection(variable: Variable) -> tuple[str, list[str]]:
    """The class in which a `@Singular` variable is collected, and the types of what is added."""
    kind = erased(variable.type)
    wanted = 2 if kind.endswith("Map") else 3 if kind.endswith("Table") else 1
    given = [re.sub(r"^\?\s*extends\b", "", each) for each in type_arguments(variable.type)]
    types = ["java.lang.Object" if each[0] == "?" else each for each in given]
    types = (types + ["java.lang.Object"] * wanted)[:wanted]
    if not kind.endswith(("Map", "Set")):
        return f"java.util.ArrayList<{types[0] if wanted == 1 else 'java.lang.Object'}>", types
    order = "Tree" if re.search("Sorted|Navigable", kind) else "LinkedHash"
    return f"java.util.{order}{kind[-3:]}{angled(types)}", types


def _adders(builder: _Builder, variable: Variable) -> Iterator[str]:
    name, (holder, types) = builder.property(variable), _collection(variable)
    is_map, field = erased(holder).endswith("Map"), f"this.{name}"
    made = f"if ({field} == null) {field} = new {holder}();"
    parameters = ", ".join(f"{each} p{at}" for at, each in enumerate(types))
    adds = [f"{field}.add(p{at});" for at in range(len(types))]
    endings = (each.split(":") for each in _PLURAL_ENDINGS.split())
    guesses = [
        name.removesuffix(plural) + singular
        if name.endswith(plural)
        else name[: -len(plural)] + capitalised(singular)
        for plural, singular in endings
        if name.endswith((plural, capitalised(plural)))
    ]
    yield f"private {holder} {name};"
    for each in variable.annotations["Singular"].strings("value") or dict.fromkeys(guesses):
        body = f"{field}.put(p0, p1);" if is_map else " ".join(adds)
        yield _chained(builder, builder.setter(each), parameters, made + body)
    many = f"java.util.Map{angled(types)}" if is_map else f"java.lang.Iterable<{types[0]}>"
    body = f"{field}.putAll(all);" if is_map else f"for (var each : all) {field}.add(each);"
    yield _chained(builder, builder.setter(name), f"{many} all", made + body)
    yield _chained(builder, f"clear{capitalised(name)}", "", f"{made} {field}.clear();")


def _value(builder: _Builder, variable: Variable, source: str) -> str:
    """The expression that gives what the builder `source` has for the variable."""
    field = f"{source}.{builder.property(variable)}"
    if "Singular" in variable.annotations:
        holder = _collection(variable)[0]
        return f"({variable.type}) ({field} == null ? new {holder}() : new {holder}({field}))"
    if variable.has_default:
        default = f"{builder.subject.declaration.name}.{moved_initialiser(variable.name)}()"
        return f"({variable.type}) ({field}$set ? {field}$value : {default})"
    return field


def _copy(builder: _Builder, source: str, target: str) -> str:
    """The statements that fill the builder `target` from the object `source`."""
    statements = []
    for each in builder.variables:
        value = f"{source}.{each.name}"
        if via := each.annotations.get("Builder.ObtainVia"):
            method = via.string("method")
            call = f"{method}({source * via.flag('isStatic')})"
            value = f"{source}.{call if method else via.string('field', each.name)}"
        statements.append(f"{target}.{builder.setter(builder.property(each))}({value});")
    return " ".join(statements)
