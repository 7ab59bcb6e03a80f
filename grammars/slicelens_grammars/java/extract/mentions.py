"""The keys that link kept text to the declarations that it needs.

Kept text *mentions* keys, each declaration is listed under keys, and a declaration stays if one of
its keys is mentioned. A simple name is its own key. The other keys cannot be mistaken for one, so a
local variable `size` does not hide the mentions `.size` and `size(0)`.
"""

EXPORTS = "<exports>"
"""What a missing library may use by name: public fields and static methods, and their classes."""


LOADING_BY_NAME = ("forName(1)", "forName(3)", "loadClass(1)")
"""The calls that may need any class, though they mention none."""


def member(name: str) -> str:
    """A field or a type after a dot."""
    return f".{name}"


def call(name: str, arity: int) -> set[str]:
    return {signature(name, arity), signature(name, None)}


def signature(name: str, arity: int | None) -> str:
    """A method or constructor. A variadic one has no arity."""
    return f"{name}({'...' if arity is None else arity})"


def every_overload(name: str) -> str:
    return f"{name}(*)"


def implicit_super(type_name: str) -> str:
    """The constructor that a subclass calls when it has no `super(...)`."""
    return f"super {type_name}"


def constant(name: str) -> str:
    """A field whose value the compiler reads."""
    return f"={name}"


def overridable_methods(type_name: str) -> str:
    """All methods of the type that may implement an abstract method of a library."""
    return f"!{type_name}"


def subtypes(type_name: str) -> str:
    """The direct subtypes, which a sealed type needs."""
    return f"<{type_name}"


def in_file(path: str, key: str) -> str:
    """A key that only this file can mention, as for an import."""
    return f"{path}:{key}"
