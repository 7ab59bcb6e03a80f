"""What static types say about the arguments of a library method, and about one with no model."""

from collections.abc import Sequence

from slicelens.ir import ops
from slicelens.ir.models import FLAT, NESTED, Argument
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.lowering.values import argument
from slicelens_grammars.java.names.symbols import OBJECT, STANDARD_PACKAGES, UNTYPED, Class, Type
from slicelens_grammars.java.syntax.declarations import ANNOTATED

# Libraries that read and write private fields, of classes that need no annotation for it.
_REFLECTIVE_PACKAGES = (
    "java.lang.reflect.",
    "java.lang.invoke.",
    "java.beans.",
    "javax.persistence.",
    "jakarta.persistence.",
    "javax.xml.bind.",
    "jakarta.xml.bind.",
    "jakarta.json.bind.",
    "com.fasterxml.jackson.databind.",
    "com.fasterxml.jackson.dataformat.",
    "com.fasterxml.jackson.jr.",
    "com.google.gson.",
    "com.google.inject.",
    "com.esotericsoftware.kryo.",
    "com.thoughtworks.xstream.",
    "org.apache.commons.beanutils.",
    "org.apache.commons.lang3.builder.",
    "org.apache.commons.lang3.reflect.",
    "org.hibernate.",
    "org.mockito.",
    "org.modelmapper.",
    "org.springframework.beans.",
    "org.springframework.data.",
    "org.springframework.expression.",
    "org.springframework.validation.",
    "org.yaml.snakeyaml.",
)
_REFLECTIVE_CLASSES = (
    "Unsafe",
    "VarHandle",
    "FieldUpdater",
    "ReflectionUtils",
    "ReflectionTestUtils",
    "ObjectInputStream",
    "ObjectOutputStream",
)
_EXTENSIBLE_VALUES = (
    "java.io.File",
    "java.nio.charset.Charset",
    "java.util.logging.Level",
    "java.util.logging.Logger",
)
_CONTAINERS = ("java.lang.Iterable", "java.util.Iterator", "java.util.Map")
_FUNCTION_TYPES = (".Function", ".Predicate", ".BiFunction", ".UnaryOperator", "Transformer")
_NO_ITEMS = (
    OBJECT,
    "java.io.Closeable",
    "java.io.Serializable",
    "java.lang.AutoCloseable",
    "java.lang.Cloneable",
    "java.lang.Comparable",
    "java.lang.Record",
)


def described(frame: Frame, value: Value) -> Argument:
    """An argument for a model. Its static type limits the methods that the model can call on it."""
    plain, names = argument(frame, value), frame.names
    declared = names.upper_bound(value[1]).declared
    if not plain.depth or declared is None or declared.name == OBJECT:
        return plain
    is_flat = plain.depth == NESTED and not value[1].inexact and _holds_no_items(frame, declared)
    return plain._replace(depth=FLAT if is_flat else plain.depth, interface=declared.name)


def _holds_no_items(frame: Frame, declared: Class) -> bool:
    """Whether the type gives no way to put objects into it as into a collection. If a class adds
    one, its inherited `toString` and the like are in its dispatch table: see `library_calls`."""
    names = frame.names
    if declared.library:
        return names.library.holds_only_data(declared.name)
    return not names.has_missing_ancestor(declared) and all(
        each.name in _NO_ITEMS or names.library.holds_only_data(each.name)
        for each in names.ancestors(declared).values()
        if each.declared and each.declared.library
    )


def is_extensible_value(frame: Frame, type_: Type) -> bool:
    """Whether it is sliced as a plain value, although programs extend or implement it."""
    return frame.names.upper_bound(type_).name in _EXTENSIBLE_VALUES


def is_lambda(frame: Frame, value: Value) -> bool:
    """Whether it is a lambda or a method reference whose type is not known."""
    return value[1].kind == UNTYPED and frame.builder.function.ops[value[0]] == ops.ALLOCATE


def may_make_lazy_view(frame: Frame, arguments: Sequence[Value]) -> bool:
    """Whether a static method is given a collection and a function, as `Lists.transform` is. The
    function may then run whenever the result is used, also by the JDK."""
    names = frame.names
    if not any(is_lambda(frame, e) or f".{e[1].name}".endswith(_FUNCTION_TYPES) for e in arguments):
        return False
    classes = filter(None, (names.upper_bound(type_).declared for _, type_ in arguments))
    return any(each.name in _CONTAINERS for c in classes for each in names.ancestors(c).values())


def library_of(owner: Type) -> str:
    """The first two parts of the package, such as `java.net` or `org.slf4j`, if that is known."""
    if owner.inexact or (owner.declared and not owner.declared.library):
        return ""
    parts = owner.name.split(".")
    return ".".join(parts[:2]) if len(parts) > 2 and parts[1][:1].islower() else ""


def is_reflective(frame: Frame, owner: Type) -> bool:
    """Whether it may write private fields. One that a class of the workspace lacks is generated
    or half-typed, unless it may be inherited."""
    declared, names = owner.declared, frame.names
    if declared and not declared.library:
        is_inherited = names.has_missing_ancestor(declared) or names.library_superclass(declared)
        return bool(declared.declaration.modifiers & ANNOTATED) or not is_inherited
    return owner.name.startswith(_REFLECTIVE_PACKAGES) or owner.name.endswith(_REFLECTIVE_CLASSES)


def is_standard(frame: Frame, owner: Type) -> bool:
    """Whether the method can only be the JDK's, and so writes no field of the workspace.

    One that is missing from a class of the workspace may be generated, and one of an inexact type
    may belong to any subtype.
    """
    if owner.inexact or (owner.declared and not owner.declared.library):
        return False
    if frame.owner.name.startswith(STANDARD_PACKAGES):
        return False  # The workspace is part of the JDK, and the rest of it knows these classes.
    return owner.name.startswith(STANDARD_PACKAGES) and not is_reflective(frame, owner)
