"""Where pointers come from. A set of *sources* is an integer, with a bit for each.

| source | a pointer has it if it may |
| --- | --- |
| a site | come from that allocation, variable, or parameter of a function that outside code calls |
| a type | point to a struct or object of that type |
| a member | point to that member of some struct, as `&p->x` and the array `p->name` do |
| a library | have been handed out by that library, or by `OUTSIDE` callers |
"""

from typing import Final

from mypy_extensions import mypyc_attr

OUTSIDE: Final = 1
"""The source that stands for the callers outside the workspace."""

_MOST_SITES = 16_000
"""Further sites share bits with earlier ones, which only makes more pointers alias."""


@mypyc_attr(serializable=True)
class Sources:
    def __init__(self) -> None:
        self.count = 1
        self.names: dict[int, str] = {}
        """By position, the name of each source that has one."""
        self.types = self.members = 0
        """All sources of that kind."""
        self.libraries = OUTSIDE
        self._named: dict[tuple[str, str], int] = {}
        self._sites: list[int] = []
        self._sites_made = 0

    def site(self) -> int:
        if len(self._sites) < _MOST_SITES:
            self._sites.append(self._new())
        self._sites_made += 1
        return self._sites[(self._sites_made - 1) % _MOST_SITES]

    def named(self, kind: str, name: str) -> int:
        """The same source whenever it is asked for."""
        bit = self._named.get((kind, name))
        if bit is None:
            bit = self._named[kind, name] = self._new()
            self.names[self.count - 1] = name
        return bit

    def type(self, name: str) -> int:
        bit = self._named.get(("type", name))
        if bit is None:
            bit = self.named("type", name)
            self.types |= bit
        return bit

    def member(self, name: str) -> int:
        bit = self._named.get(("member", name))
        if bit is None:
            bit = self.named("member", name)
            self.members |= bit
        return bit

    def library(self, name: str) -> int:
        bit = self.named("library", name)
        self.libraries |= bit
        return bit

    def _new(self) -> int:
        self.count += 1
        return 1 << (self.count - 1)
