import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.generated import chain_of_files
from benchmarks.soak import comparable
from slicelens import InputError, Workspace
from slicelens.graphs.function_graph import FunctionGraph
from slicelens.indexing import index
from slicelens.slicing import core_traversal, program
from slicelens.storage import cache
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


def test_the_folder_is_where_the_manual_says(tmp_path, monkeypatch):
    usual = "Library/Caches" if sys.platform == "darwin" else ".cache"
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("SLICELENS_CACHE_DIR", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    assert cache.cache_folder() == f"{tmp_path}/{usual}/slicelens"
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    assert cache.cache_folder() == f"{tmp_path}/{usual}/slicelens"
    monkeypatch.setenv("XDG_CACHE_HOME", f"{tmp_path}/xdg")
    assert cache.cache_folder() == f"{tmp_path}/xdg/slicelens"
    monkeypatch.setenv("SLICELENS_CACHE_DIR", f"{tmp_path}/chosen")
    assert cache.cache_folder() == f"{tmp_path}/chosen"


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


@pytest.fixture
def ring(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    monkeypatch.setattr(core_traversal, "LEAST_WALKS", 3)
    step = (
        "int g{0}; extern int g{1};\nint f{0}(int a) {{\n  g{0} = a + g{1};\n  return g{0};\n}}\n"
    )
    write_files(tmp_path, {f"f{n}.c": step.format(n, (n + 1) % 30) for n in range(30)})


@pytest.mark.expects_fault
def test_a_core_with_a_fault_in_it_is_not_saved(tmp_path, ring, monkeypatch):
    build = FunctionGraph._build

    def faulty(graph, function, jumps):
        if function.name == "f15":
            raise MemoryError
        build(graph, function, jumps)

    with monkeypatch.context() as patch:
        patch.setattr(FunctionGraph, "_build", faulty)
        for _ in range(2):
            (remark,) = Workspace(tmp_path, cache=True).slice("f0.c:4:g0").assumptions
            assert "MemoryError" in remark.message
    answers = [Workspace(tmp_path, cache=on).slice("f0.c:4:g0").to_json() for on in (True, False)]
    assert comparable(answers[0]) == comparable(answers[1])


def test_the_core_is_walked_once(tmp_path, ring):
    first = Workspace(tmp_path, cache=True).slice("f0.c:4:g0")
    second = Workspace(tmp_path, cache=True).slice("f0.c:4:g0")
    assert len(first.files) == 30
    assert comparable(second.to_json()) == comparable(first.to_json())
    assert second.edges_traversed < first.edges_traversed / 3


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


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: bytes(4),
        lambda data: data[: len(data) // 2],
        lambda data: data[:-8] + bytes(8),
    ],
)
def test_a_damaged_linkage_or_core_is_made_again(root, damage, monkeypatch):
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    monkeypatch.setattr(core_traversal, "LEAST_WALKS", 3)
    step = (
        "int g{0}; extern int g{1};\nint f{0}(int a) {{\n  g{0} = a + g{1};\n  return g{0};\n}}\n"
    )
    write_files(root, {f"f{n}.c": step.format(n, (n + 1) % 30) for n in range(30)})

    def answer():
        return comparable(Workspace(root, cache=True).slice("f0.c:4:g0").to_json())

    expected = answer()
    saved = [each for each in entries(root) if re.search(b"Linkage|Core", each.read_bytes())]
    assert len(saved) == 2
    for entry in saved:
        damaged = damage(entry.read_bytes())
        entry.write_bytes(damaged)
        assert answer() == expected
        assert entry.read_bytes() != damaged
