"""Declarations at the top level of a file. Positions are indices of the stream's tokens."""

from typing import NamedTuple

from slicelens_grammars.c.syntax.declarations import Declarator, Specifiers


class Declared(NamedTuple):
    """One declarator of a declaration, with its initialiser: `b = 2` in `int a, b = 2;`."""

    name: str
    first: int
    declarator: Declarator
    end: int
    """After its initialiser, which follows `=` at the declarator's end."""
    defines: bool


class External(NamedTuple):
    """A declaration or function definition at the top level: C's "external declaration".

    static int a, b = 2;        two `declared`, and no `body`
    int f(void) { ... }         one `declared`, and `body` is the index of the `{`
    """

    first: int
    end: int
    specifiers: Specifiers
    declared: tuple[Declared, ...]
    body: int | None = None

    @property
    def defines(self) -> bool:
        return any(declared.defines for declared in self.declared)

    def moved(self, by: int) -> "External":
        """The same external, `by` tokens further on."""

        def shift(index: int | None) -> int | None:
            return None if index is None else index + by

        declared = []
        for name, first, (at, kind, parameters, attributes, after), end, defines in self.declared:
            declarator = Declarator(shift(at), kind, shift(parameters), attributes, after + by)
            declared.append(Declared(name, first + by, declarator, end + by, defines))
        specifiers = self.specifiers._replace(end=self.specifiers.end + by)
        return External(
            self.first + by, self.end + by, specifiers, tuple(declared), shift(self.body)
        )
