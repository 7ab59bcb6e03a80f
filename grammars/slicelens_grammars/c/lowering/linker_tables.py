"""The tables that the linker gathers from variables with a `section` attribute.

    static struct command quit __attribute__((section("commands"))) = {...};
    extern struct command __start_commands[];       points to `quit`, among others

A linker script may call the bounds anything, so all sections count as one.
"""

import re
from typing import Final

from slicelens.ir.builder import Builder
from slicelens.ir.details import GLOBAL, UNBOUNDED, Cell, Place, Shift
from slicelens_grammars.c import types

_MEMBERS: Final = Place("@sections", GLOBAL, constant=True)
_POINTER: Final = Cell(size=types.WORD, exact=False, pointer=True)
_BOUND: Final = re.compile(r"^_|start|begin|stop|(?:^|_)end|(?-i:End)", re.IGNORECASE)


def add(builder: Builder, variable: Place) -> None:
    address = builder.address(variable)
    builder.escape(address)  # Code that we do not see may read the table too.
    anywhere = builder.offset(address, Shift(exact=False, extent=UNBOUNDED))
    builder.store(builder.address(_MEMBERS), _POINTER, anywhere)


def with_members(builder: Builder, name: str, address: int) -> int:
    """The address of a variable that is only declared, and so may be the bound of a table."""
    if not _BOUND.search(name):
        return address
    return builder.merge((address, builder.load(builder.address(_MEMBERS), _POINTER)))
