"""The types and methods that the workspace declares, by simple name.

Names are not resolved here. Confusing two types of one name can only keep a declaration that was
not needed, since the slice alone chooses the code that runs.
"""

from typing import NamedTuple

from tree_sitter import Node

from slicelens_grammars.java.extract.source import (
    TYPES,
    Source,
    child_of_type,
    descendants,
    is_variadic,
    parameters,
    zero,
)
from slicelens_grammars.java.syntax.text import package_of
from slicelens_grammars.pruning.expressions import children

_ABSTRACT_METHODS = {
    "AutoCloseable": ("close",),
    "Callable": ("call",),
    "Cloneable": (),
    "Closeable": ("close",),
    "Comparable": ("compareTo",),
    "Comparator": ("compare",),
    "Iterable": ("iterator",),
    "Iterator": ("hasNext", "next"),
    "Object": (),
    "RandomAccess": (),
    "Runnable": ("run",),
    "Serializable": (),
    "Thread": (),
    "Throwable": (),
}
"""What a subtype of each of these JDK types must implement in order to compile."""
_UNCHECKED = frozenset(
    {
        "ArithmeticException",
        "ArrayIndexOutOfBoundsException",
        "ArrayStoreException",
        "ClassCastException",
        "ConcurrentModificationException",
        "IllegalArgumentException",
        "IllegalStateException",
        "IndexOutOfBoundsException",
        "NegativeArraySizeException",
        "NoSuchElementException",
        "NullPointerException",
        "NumberFormatException",
        "RuntimeException",
        "SecurityException",
        "StringIndexOutOfBoundsException",
        "UncheckedIOException",
        "UnsupportedOperationException",
    }
)
_CHECKED = frozenset(
    {
        "ClassNotFoundException",
        "CloneNotSupportedException",
        "Exception",
        "ExecutionException",
        "FileNotFoundException",
        "IOException",
        "InterruptedException",
        "ParseException",
        "TimeoutException",
    }
)
_HEADER_CLAUSES = ("superclass", "super_interfaces", "extends_interfaces")
_EXECUTABLES = ("method_declaration", "constructor_declaration", "record_declaration")
_LEAVES = frozenset({"import_declaration", "modifiers", "formal_parameters"})


class _Signature(NamedTuple):
    zeros: list[bytes | None]
    """For each parameter, a constant that fits it and takes no part in inference."""
    variadic: bool
    throws: set[str]


def constructor_name(type_name: str) -> str:
    return f"new {type_name}"


class Catalogue:
    def __init__(self) -> None:
        self._supertypes: dict[str, set[str]] = {}
        self._library: set[str] = set()
        self._signatures: dict[str, list[_Signature]] = {}
        self.packages: dict[str, set[str]] = {}
        """The top-level types of each package."""

    def supertypes(self, source: Source, declaration: Node) -> list[str]:
        found: list[Node] = []
        for clause in declaration.children:
            if clause.type in _HEADER_CLAUSES:
                named = children(clause)[0]
                found += children(named) if named.type == "type_list" else [named]
        return [source.simple_name(type_) for type_ in found]

    def all_supertypes(self, name: str) -> set[str]:
        """The name itself, and those of its direct and indirect supertypes."""
        found, pending = {name}, [name]
        while pending:
            new = self._supertypes.get(pending.pop(), set()) - found
            found |= new
            pending += new
        return found

    def library_abstract_methods(self, name: str) -> set[str] | None:
        """The abstract methods that the type inherits from libraries, or None if not known."""
        required: set[str] = set()
        for ancestor in self.all_supertypes(name):
            if ancestor in self._supertypes and ancestor not in self._library:
                continue
            if ancestor in _ABSTRACT_METHODS:
                required.update(_ABSTRACT_METHODS[ancestor])
            elif not ancestor.endswith(("Exception", "Error")):
                return None
        return required

    def is_unchecked(self, name: str) -> bool:
        return any(
            each in _UNCHECKED or (each.endswith("Error") and each not in self._supertypes)
            for each in self.all_supertypes(name)
        )

    def is_checked(self, name: str) -> bool:
        """Whether it is certainly checked. An unknown class is neither checked nor unchecked."""
        return not self.is_unchecked(name) and bool(self.all_supertypes(name) & _CHECKED)

    def has(self, name: str, arity: int) -> bool:
        return bool(self._candidates(name, arity))

    def declared_to_throw(self, name: str, arity: int) -> set[str]:
        """The exceptions that every method this call could mean declares."""
        candidates = self._candidates(name, arity)
        return set.intersection(*(each.throws for each in candidates)) if candidates else set()

    def argument(self, name: str, arity: int, position: int) -> bytes | None:
        """A constant to replace an argument. It fits all candidates, so it favours none."""
        candidates = self._candidates(name, arity)
        choices = {each.zeros[min(position, len(each.zeros) - 1)] for each in candidates}
        choice = choices.pop() if len(choices) == 1 else None
        overloaded = len(candidates) > 1 or any(each.variadic for each in candidates)
        return None if choice == b"null" and overloaded else choice

    def _candidates(self, name: str, arity: int) -> list[_Signature]:
        return [
            each
            for each in self._signatures.get(name, ())
            if len(each.zeros) == arity or (each.variadic and len(each.zeros) <= arity + 1)
        ]

    def add(self, source: Source) -> None:
        top = {source.name(node) for node in source.root.children if node.type in TYPES}
        self.packages.setdefault(package_of(source.text), set()).update(top)
        for node in descendants(source.root, _LEAVES):
            kind = node.type
            if kind == "import_declaration":
                name = source.spelling(node).removeprefix("import").rstrip(";")
                if name.startswith(("java.", "javax.")):
                    self._library.add(name.rpartition(".")[2])
            if kind in TYPES:
                known = self._supertypes.setdefault(source.name(node), set())
                known.update(self.supertypes(source, node))
            if kind in _EXECUTABLES:
                name = source.name(node)
                name = name if kind == "method_declaration" else constructor_name(name)
                self._signatures.setdefault(name, []).append(_signature(source, node))


def _signature(source: Source, declaration: Node) -> _Signature:
    generic = [declaration]
    if declaration.type == "constructor_declaration" and declaration.parent is not None:
        generic.append(declaration.parent.parent or declaration)  # For the diamond.
    variables: set[str] = set()
    for owner in generic:
        if (listed := owner.child_by_field_name("type_parameters")) is not None:
            variables |= source.words(*listed.byte_range)

    zeros: list[bytes | None] = []
    for parameter in parameters(declaration):
        if source.words(*parameter.byte_range) & variables:
            zeros.append(None)
        elif parameter.type == "spread_parameter":
            element = next(part for part in children(parameter) if part.type != "modifiers")
            zeros.append(zero(source.spelling(element)))
        else:
            zeros.append(zero(source.declared_type(parameter)))
    clause = child_of_type(declaration, "throws")
    throws = {source.simple_name(type_) for type_ in children(clause)} if clause else set()
    return _Signature(zeros, is_variadic(declaration), throws)
