"""Tells apart the programs in one tree: a tool, its tests, its examples.

Two files that define the same exported function cannot be linked together, which settles most
names that have several definitions. Files that then share no name with a program stay out of it.
"""

from collections.abc import Sequence

from slicelens.ir.details import DIRECT, FUNCTION, GLOBAL
from slicelens.ir.function import EXPORTED, MAIN
from slicelens.memory.facts import Facts


class Programs:
    def __init__(self, facts: Sequence[Facts], paths: Sequence[str], one_island: bool) -> None:
        self._paths = paths
        self.functions: dict[str, list[int]] = {}
        self._definers: dict[str, list[str]] = {}
        self._exports: dict[str, set[str]] = {path: set() for path in paths}
        for index, function in enumerate(facts):
            self.functions.setdefault(function.symbol, []).append(index)
            if function.role in (EXPORTED, MAIN):
                self._exports[paths[index]].add(function.symbol)
            for name in function.defines:
                if paths[index] not in self._definers.setdefault(name, []):
                    self._definers[name].append(paths[index])
        self._resolved: dict[tuple[str, str], Sequence[int]] = {}
        self.island = [0] * len(facts) if one_island else self._find_islands(facts)
        """For each function. Nothing flows between islands. All code with no `main` is on 0."""

    def resolve(self, symbol: str, caller: int) -> Sequence[int]:
        candidates = self.functions.get(symbol, ())
        if len(candidates) < 2:
            return candidates
        path, paths = self._paths[caller], self._paths
        if (symbol, path) not in self._resolved:
            own = [function for function in candidates if paths[function] == path]
            fitting = [function for function in candidates if self._fit(path, paths[function])]
            self._resolved[symbol, path] = own or fitting or candidates
        return self._resolved[symbol, path]

    def definers(self, name: str, user: int) -> Sequence[str]:
        """The files whose global of that name the function may mean."""
        candidates = self._definers.get(name, ())
        if len(candidates) < 2:
            return candidates
        return [path for path in candidates if self._fit(self._paths[user], path)] or candidates

    def _fit(self, first: str, second: str) -> bool:
        return first == second or self._exports[first].isdisjoint(self._exports[second])

    def _find_islands(self, facts: Sequence[Facts]) -> list[int]:
        paths = self._paths
        parent = {path: path for path in paths}

        def find(path: str) -> str:
            while parent[path] != path:
                parent[path] = parent[parent[path]]
                path = parent[path]
            return path

        for index, function in enumerate(facts):
            symbols = {fact.call.name for fact in function.calls if fact.call.kind == DIRECT}
            symbols.update(place.name for _, place in function.addresses if place.kind == FUNCTION)
            used = {paths[other] for symbol in symbols for other in self.resolve(symbol, index)}
            for _, place in function.addresses:
                if place.kind == GLOBAL:
                    used.update(self.definers(place.name, index))
            for path in used:
                parent[find(path)] = find(paths[index])
        numbers: dict[str, int] = {}
        for index, function in enumerate(facts):
            if function.role == MAIN:
                numbers.setdefault(find(paths[index]), len(numbers) + 1)
        return [numbers.get(find(path), 0) for path in paths]
