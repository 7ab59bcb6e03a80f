"""The file scope after a file's first includes, kept for other files that start the same way."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.preprocessor.stream import Run, Stream
from slicelens_grammars.c.syntax.externals import External

_MOST_KEPT: Final = 64
_FEWEST_TOKENS: Final = 500

_Key = tuple[tuple[str, int], ...]


class Snapshot(NamedTuple):
    end: int
    names: dict[str, Entity]
    externals: list[External]
    runs: list[Run]
    """Holding them keeps the identities in the key from being used again."""


class Snapshots:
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
        if len(self._kept) > _MOST_KEPT:
            del self._kept[next(iter(self._kept))]


def boundaries(stream: Stream) -> Iterator[int]:
    """How many runs there are at the end of each include before the file's own first token."""
    runs = stream.runs
    latest = 0
    for count in range(1, len(runs)):
        if runs[count - 1].include is None:
            return
        grown = stream.starts[count] - latest >= _FEWEST_TOKENS
        if grown and runs[count].include != runs[count - 1].include:
            latest = stream.starts[count]
            yield count


def _key(runs: list[Run]) -> _Key:
    return tuple([(run.source.path, id(run.expansion)) for run in runs])
