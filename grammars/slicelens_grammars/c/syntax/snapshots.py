"""Caches the file scope after a file's leading includes, much as a precompiled header does."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.preprocessor.stream import Run, Stream
from slicelens_grammars.c.syntax.externals import External

_MAX_SNAPSHOTS: Final = 64
_MIN_TOKENS_APART: Final = 500

_Key = tuple[tuple[str, int], ...]


class Snapshot(NamedTuple):
    """The names and externals in the tokens before `end`. Any file that begins with the same `runs`
    can start parsing from there."""

    end: int
    names: dict[str, Entity]
    externals: list[External]
    macro_calls: dict[int, int]
    runs: list[Run]
    """The cache key holds their `id`s. Keeping them alive stops Python from reusing those."""


class Snapshots:
    """A cache that drops the least recently used snapshot."""

    def __init__(self) -> None:
        self._kept: dict[_Key, Snapshot] = {}

    def longest(self, stream: Stream) -> Snapshot | None:
        for count in reversed(list(boundaries(stream))):
            key = _key(stream.runs[:count])
            if key in self._kept:
                self._kept[key] = self._kept.pop(key)
                return self._kept[key]
        return None

    def add(self, snapshot: Snapshot) -> None:
        self._kept[_key(snapshot.runs)] = snapshot
        if len(self._kept) > _MAX_SNAPSHOTS:
            del self._kept[next(iter(self._kept))]


def boundaries(stream: Stream) -> Iterator[int]:
    """Where a snapshot may be taken, as counts of runs: at the ends of the includes that precede
    the main file's first token."""
    runs = stream.runs
    latest = 0
    for count in range(1, len(runs)):
        if runs[count - 1].include is None and runs[count - 1].expansion.texts:
            return
        grown = stream.starts[count] - latest >= _MIN_TOKENS_APART
        if grown and runs[count].include != runs[count - 1].include:
            latest = stream.starts[count]
            yield count


def _key(runs: list[Run]) -> _Key:
    return tuple([(run.source.path, id(run.expansion)) for run in runs if run.expansion.texts])
