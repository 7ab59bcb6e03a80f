"""Storing a linkage. These also run on the compiled build, which checks types as it goes."""

import io
import threading

import pytest

from benchmarks.generated import chain_of_files
from slicelens import Workspace
from slicelens.indexing import index
from slicelens.runtime.monitor import Monitor
from slicelens.slicing import program
from slicelens.storage import cache, pickling
from tests.support import write_files


def test_the_linkage_is_saved_without_the_monitor(tmp_path, monkeypatch):
    """A server's monitor leads to threads, which cannot be pickled."""
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    files, criterion = chain_of_files("c", 3)
    write_files(tmp_path, files)
    monitor = Monitor()
    monitor.lock = threading.Lock()
    Workspace(tmp_path, cache=True, monitor=monitor).slice(criterion)
    monkeypatch.setattr(program, "Linkage", None)
    assert Workspace(tmp_path, cache=True).slice(criterion).complete


def test_an_entry_that_is_too_large_leaves_nothing_behind(tmp_path):
    store = cache.Cache(str(tmp_path), 1000)
    with pytest.raises(OSError, match="too large"), store.writing("key") as file:
        pickling.dump(list(range(1000)), file, pickling.Numbering((), ()), 500, lambda: None)
    assert not list(tmp_path.iterdir())


def test_long_integers_stay_shared():
    given, memo, file = object(), {1: 2}, io.BytesIO()
    value = [1 << 5000, given, memo, int("1" + "0" * 5000, 2)]
    pickling.dump(value, file, pickling.Numbering([given], [memo]), 1000, lambda: None)
    file.seek(0)
    loaded = pickling.load(file, [given], lambda: None)
    assert loaded == [1 << 5000, given, {}, 1 << 5000]
    assert loaded[0] is loaded[3]


def test_pieces_that_pickle_writes_on_their_own():
    value, file = [bytearray(100_000), bytes(100_000), "x" * 100_000, 1 << 1_000_000], io.BytesIO()
    pickling.dump(value, file, pickling.Numbering((), ()), 1 << 20, lambda: None)
    file.seek(0)
    assert pickling.load(file, (), lambda: None) == value
