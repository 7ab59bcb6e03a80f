"""Functions that have another model when one argument is a certain constant."""

from collections.abc import Callable
from typing import Final, NamedTuple

Constant = int | str | None

_MAP_SHARED: Final = 1
_SIGPIPE: Final = 13


class Variant(NamedTuple):
    position: int
    applies: Callable[[Constant], bool]
    model: str


def _one_of(*constants: int | str) -> Callable[[Constant], bool]:
    return constants.__contains__


def _any_number_but(*numbers: int) -> Callable[[Constant], bool]:
    return lambda constant: isinstance(constant, int) and constant not in numbers


def _is_private(flags: Constant) -> bool:
    return isinstance(flags, int) and not flags & _MAP_SHARED


_CONSOLE: Final = _one_of(1, 2)
_DUPLICATE: Final = (
    Variant(1, _one_of(0), "__replace_input"),
    Variant(1, _CONSOLE, "__replace_output"),
)

VARIANTS: Final[dict[str, tuple[Variant, ...]]] = {
    "fopen": (Variant(1, _one_of("r", "rb", "rt", "re"), "__open_to_read"),),
    "fflush": (Variant(0, _one_of(0), "__flush_all"),),
    "write": (Variant(0, _CONSOLE, "__write_to_console"),),
    "dprintf": (Variant(0, _CONSOLE, "__print_to_console"),),
    "close": (Variant(0, _one_of(0), "__replace_input"), Variant(0, _CONSOLE, "__replace_output")),
    "dup2": _DUPLICATE,
    "dup3": _DUPLICATE,
    "mmap": (Variant(4, _one_of(-1), "__map_memory"), Variant(3, _is_private, "__map_copy")),
    "__map_memory": (Variant(3, _is_private, "__map_private_memory"),),
    "setlocale": (Variant(1, _one_of(0), "__query_locale"),),
    "signal": (Variant(0, _any_number_but(_SIGPIPE), "__handle_other_signal"),),
    "sigaction": (Variant(0, _any_number_but(_SIGPIPE), "__act_on_other_signal"),),
}
"""The first that applies is taken. It may have variants of its own."""
