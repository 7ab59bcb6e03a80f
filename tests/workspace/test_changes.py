"""After a change, the answers are those of a fresh workspace, and little is built again."""

from pathlib import Path

import pytest

from benchmarks.generated import chain_of_files
from benchmarks.soak import comparable
from slicelens import InputError, Workspace
from slicelens.indexing import index
from tests.support import texts, workspace_of, write_files

MAIN = '#include "set.h"\nint f(int n) {\n int a = 1, b = 2;\n SET(n);\n return a;\n}\n'
JAVA = "class A { int f(int n) {\n int[] a = {1};\n B.touch(a, n);\n return a[0];\n} }"
FLAGS = "int f(int n) {\n int a = 1;\n#ifdef ON\n a = n;\n#endif\n return a; }"

# The files, a criterion, and a change that alters its slice. None removes a file.
CHANGES = {
    "header": (
        {"a.c": MAIN, "set.h": "#define SET(v) a = v"},
        "a.c:5:a",
        {"set.h": "#define SET(v) b = v"},
    ),
    "header comes": ({"a.c": MAIN}, "a.c:5:a", {"far/set.h": "#define SET(v) a = v"}),
    "header goes": ({"a.c": MAIN, "set.h": "#define SET(v) a = v"}, "a.c:5:a", {"set.h": None}),
    "flags come": ({"a.c": FLAGS}, "a.c:6:a", {"compile_flags.txt": "-DON"}),
    "flags change": (
        {"a.c": FLAGS, "compile_flags.txt": "-DNO"},
        "a.c:6:a",
        {"compile_flags.txt": "-DON"},
    ),
    "settings": ({"a.c": FLAGS}, "a.c:6:a", {"slicelens.toml": '[c]\ndefines = ["ON"]'}),
    "class comes": (
        {"A.java": JAVA},
        "A.java:4",
        {"far/B.java": "class B { static void touch(int[] a, int n) {} }"},
    ),
    "signature": (
        {"A.java": JAVA, "B.java": "class B { static void touch(int[] a, int n) { a[0] = n; } }"},
        "A.java:4",
        {"B.java": "class B { static void touch(Object a, long n) {} }"},
    ),
}


def apply(root, change):
    for name, text in change.items():
        if text is None:
            (root / name).unlink()
        else:
            write_files(root, {name: text})


@pytest.mark.parametrize("large", [False, True], ids=["small", "large"])
@pytest.mark.parametrize("name", CHANGES)
def test_a_change_on_disk_is_seen_by_memory_and_by_the_cache(name, large, monkeypatch):
    if large:
        monkeypatch.setattr(index, "SMALL_BYTES", 0)
    files, criterion, change = CHANGES[name]

    def answer(workspace):
        return comparable(workspace.slice(criterion).to_json())

    with workspace_of(files, cache=True) as workspace:
        before = answer(workspace)
        apply(Path(workspace.root), change)
        expected = answer(Workspace(workspace.root))
        assert expected["files"] != before["files"]
        assert answer(Workspace(workspace.root, cache=True)) == expected
        workspace.poll()
        assert answer(workspace) == expected


def test_an_unsaved_header_counts_until_it_is_reverted():
    with workspace_of(
        {"src/a.c": MAIN.replace("set.h", "../set.h"), "set.h": "#define SET(v)"}
    ) as workspace:

        def lit():
            return " ".join(texts(workspace.slice("src/a.c:5:a").files[0]))

        assert "SET" not in lit()
        workspace.edit(f"{workspace.root}/set.h", "#define SET(v) a = v")
        assert "SET" in lit()
        workspace.revert(f"{workspace.root}/set.h")
        assert "SET" not in lit()


@pytest.mark.parametrize(("language", "new"), [("c", "far/new.c"), ("java", "far/New.java")])
def test_an_unrelated_new_file_lowers_no_other_in_a_large_workspace(language, new, monkeypatch):
    monkeypatch.setattr(index, "SMALL_BYTES", 0)
    files, criterion = chain_of_files(language, 3)
    with workspace_of(files) as workspace:
        workspace.slice(criterion)
        built = workspace.functions_built
        write_files(Path(workspace.root), {new: ""})
        workspace.poll()
        assert len(workspace.slice(criterion).files) == 3
        assert workspace.functions_built == built


@pytest.mark.parametrize("ignored", ["", "b.c"])
def test_a_file_that_was_sliced_can_be_deleted(ignored):
    with workspace_of({"a.c": FLAGS, "b.c": FLAGS, ".gitignore": ignored}) as workspace:
        workspace.slice("b.c:6:a")
        Path(workspace.root, "b.c").unlink()
        workspace.poll()
        assert workspace.slice("a.c:6:a").complete


def test_broken_settings_stop_answers_until_they_are_mended():
    with workspace_of({"a.c": FLAGS}) as workspace:
        before = workspace.slice("a.c:6:a").files[0].ranges
        write_files(Path(workspace.root), {"slicelens.toml": "[c"})
        workspace.poll()
        with pytest.raises(InputError, match=r"slicelens\.toml"):
            workspace.slice("a.c:6:a")
        write_files(Path(workspace.root), {"slicelens.toml": "[c]", "a.c": "\n" + FLAGS})
        workspace.poll()
        moved = [(start + 1, end + 1) for start, end in before]
        assert workspace.slice("a.c:7:a").files[0].ranges == moved
