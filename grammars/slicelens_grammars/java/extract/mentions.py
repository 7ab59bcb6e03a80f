"""The keys by which kept text asks for declarations.

A simple name is its own key. The others cannot be mistaken for one, so a local variable that
takes the mentions of `size` for itself leaves those of `other.size` and `size()` alone.
"""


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
    return f"super {type_name}"


def constant(name: str) -> str:
    """A field whose value the compiler reads."""
    return f"={name}"


def open_methods(type_name: str) -> str:
    """All that may implement a library's abstract method."""
    return f"!{type_name}"


def subtypes(type_name: str) -> str:
    return f"<{type_name}"


def in_file(path: str, key: str) -> str:
    return f"{path}:{key}"
