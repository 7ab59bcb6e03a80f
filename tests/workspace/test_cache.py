import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.generated import chain_of_files
from benchmarks.soak import comparable
from slicelens import InputError, Workspace
from slicelens.slicing import program
from slicelens.workspace import cache, index
from tests.support import write_files

FILES, CRITERION = chain_of_files("c", 3)


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setenv("SLICELENS_CACHE_DIR", str(tmp_path / "cache"))
    write_files(tmp_path / "root", FILES)
    return tmp_path / "root"


def run(root):
    workspace = Workspace(root, cache=True)
    return comparable(workspace.slice(CRITERION).to_json()), workspace.functions_built


def entries(root):
    return list(root.parent.rglob("*.entry"))


def test_a_second_run_lowers_only_what_changed(root):
    answer, built = run(root)
    assert (built, run(root)) == (3, (answer, 0))
    write_files(root, {"part0.c": FILES["part0.c"].replace("+ 1", "+ 2")})
    assert run(root)[1] == 1
    write_files(root, FILES)
    assert run(root) == (answer, 0)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"part", b"trap")],
)
def test_a_damaged_cache_is_rebuilt(root, damage):
    answer, _ = run(root)
    for entry in entries(root):
        entry.write_bytes(damage(entry.read_bytes()))
    assert run(root) == (answer, 3)
    assert run(root) == (answer, 0)


@pytest.mark.parametrize("language", ["c", "java"])
def test_a_large_program_is_linked_once(tmp_path, language, monkeypatch):
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    files, criterion = chain_of_files(language, 3)
    write_files(tmp_path, files)
    first = Workspace(tmp_path, cache=True).slice(criterion).to_json()
    with monkeypatch.context() as patch:
        patch.setattr(program, "Linkage", None)
        workspace = Workspace(tmp_path, cache=True)
        assert comparable(workspace.slice(criterion).to_json()) == comparable(first)
    name, text = next(iter(files.items()))
    workspace.edit(tmp_path / name, text.replace("x = n", "x = y"))
    write_files(tmp_path, {name: text.replace("x = n", "x = y")})
    expected = Workspace(tmp_path).slice(criterion).to_json()
    assert comparable(workspace.slice(criterion).to_json()) == comparable(expected)


def test_another_version_shares_nothing(root, monkeypatch):
    run(root)
    monkeypatch.setattr(cache, "code_version", lambda: "next")
    assert run(root)[1] == 3


def test_several_at_once(root):
    with ThreadPoolExecutor(3) as threads:
        answers = [answer for answer, _ in threads.map(run, [root] * 3)]
    assert answers == [run(root)[0]] * 3
    assert run(root)[1] == 0


def test_the_oldest_entries_go_when_it_is_full(root, monkeypatch):
    monkeypatch.setenv("SLICELENS_CACHE_MEGABYTES", "1")
    old = root.parent / "cache/lowered/old.entry"
    old.parent.mkdir(parents=True, mode=0o700)
    old.write_bytes(bytes(1 << 20))
    os.utime(old, (0, 0))
    run(root)
    assert not old.exists()
    assert run(root)[1] == 0


def test_a_cache_inside_the_workspace_is_not_used(root, monkeypatch):
    monkeypatch.setenv("SLICELENS_CACHE_DIR", str(root / "cache"))
    assert [run(root)[1], run(root)[1], entries(root)] == [3, 3, []]


def test_a_cache_that_others_may_write_is_not_used(root):
    run(root)
    (root.parent / "cache/lowered").chmod(0o777)
    assert run(root)[1] == 3


def test_a_cache_that_cannot_be_made_costs_only_time(root):
    (root.parent / "cache").write_text("in the way")
    assert run(root)[1] == 3


def test_a_bad_limit_is_named(root, monkeypatch):
    monkeypatch.setenv("SLICELENS_CACHE_MEGABYTES", "lots")
    with pytest.raises(InputError, match="SLICELENS_CACHE_MEGABYTES"):
        run(root)
