import io
import json
import sys

import pytest

from tests.impact.conftest import Repository

OLD = """\
int rate(void) {
  return 1;
}
int tax(int n) { return n * rate(); }
int apart(void) { return 3; }
"""
NEW = OLD.replace("return 1", "return 2")
TEST = "int tax(int);\nint test_tax(void) { return tax(1) == 1; }\n"


@pytest.fixture
def changed(slicelens, repository):
    repository.commit({"a.c": OLD, "tests/tax.c": TEST})
    repository.write({"a.c": NEW})
    return repository


@pytest.fixture
def names(slicelens):
    def run(*words):
        status, out, err = slicelens("impact", "--format", "json", *words)
        assert (status, err) == (0, "")
        return [each["name"] for each in json.loads(out)["functions"]]

    return run


def test_json(slicelens, changed):
    result = json.loads(slicelens("impact", "--format", "json").out)
    uri = (changed.folder / "a.c").as_uri()
    start, end = {"line": 1, "character": 9}, {"line": 1, "character": 10}
    assert result["changes"] == [{"uri": uri, "range": {"start": start, "end": end}}]
    assert [(f["name"], f["distance"], f["grade"], f["test"]) for f in result["functions"]] == [
        ("rate", 0, "value", False),
        ("tax", 1, "value", False),
        ("test_tax", 2, "value", True),
    ]
    assert result["functions"][1]["location"]["range"]["start"]["line"] == 3
    assert (result["complete"], result["assumptions"]) == (True, [])


def test_text(slicelens, changed):
    assert slicelens("impact").out.splitlines() == [
        "Changed (1)",
        "  rate  a.c:1",
        "",
        "Affected (1)",
        "  tax  1 step away  value    a.c:4",
        "",
        "Tests that run the change (1)",
        "  test_tax  2 steps away  value    tests/tax.c:2",
        "",
        "2 value: a value can differ.",
        "1 function changed and 2 more affected, in 2 files. 1 of them is in tests.",
    ]


def test_markdown_and_html_name_no_absolute_path_and_escape(slicelens, changed):
    changed.write({"<b>|`.c": "int odd(void) { return 1 < 2; }\n"})
    markdown = slicelens("impact", "--format", "markdown").out
    assert "| `test_tax` | 2 | value | `tests/tax.c:2` |" in markdown
    assert "| `odd` | 0 | value | `` <b>\\|`.c:1 `` |" in markdown
    page = slicelens("impact", "--format", "html").out
    assert "<mark>2</mark>" in page and ">test_tax</a>" in page and "<b>" not in page
    assert str(changed.folder) not in markdown + page


def test_long_markdown_is_folded_and_cut(slicelens, changed):
    changed.write({"many.c": "".join(f"int f{n}(void) {{ return 0; }}\n" for n in range(70))})
    markdown = slicelens("impact", "--format", "markdown").out
    assert "<summary>61 more</summary>" in markdown and "And 11 more" in markdown
    assert "`f69`" in slicelens("impact", "--format", "markdown", "--full").out


@pytest.mark.parametrize("format_", ["text", "markdown", "html"])
def test_no_change(slicelens, changed, format_):
    changed.commit()
    assert "No C or Java code has changed." in slicelens("impact", "--format", format_).out


def test_revisions(slicelens, names, changed):
    changed.git("checkout", "-q", "-b", "topic")
    changed.commit()
    changed.git("checkout", "-q", "main")
    changed.commit({"a.c": OLD.replace("return 3", "return 4")})
    changed.git("checkout", "-q", "topic")
    assert names() == []
    assert (
        names("HEAD~1") == names("main...") == names("main...HEAD") == ["rate", "tax", "test_tax"]
    )
    assert "apart" in names("main")
    assert "check out main first" in slicelens("impact", "topic..main").err


@pytest.mark.parametrize("revision", ["nothing", "--output=x", "HEAD:a.c", "", "a...b"])
def test_bad_revision(slicelens, changed, revision):
    status, _, err = slicelens("impact", "--", revision)
    assert status == 2 and "no such revision" in err


def test_outside_a_repository(slicelens, repository):
    (repository.folder / ".git").rename(repository.folder / ".elsewhere")
    status, _, err = slicelens("impact")
    assert status == 2 and "is not in a git repository" in err


def test_without_git(slicelens, changed, monkeypatch):
    (changed.folder / "git").write_text("#!/bin/sh\ntouch ran\n")
    (changed.folder / "git").chmod(0o755)
    monkeypatch.setenv("PATH", ".")
    assert "git is not installed" in slicelens("impact").err
    assert not (changed.folder / "ran").exists()


def test_before_the_first_commit(names, repository):
    assert names() == ["scale", "main"]


def test_staged_untracked_ignored_and_other_files(slicelens, names, changed):
    changed.commit({".gitignore": "made.c\n", "Makefile": "all:\n"})
    changed.write({"staged.c": "int staged(void) { return 0; }\n", "Makefile": "none:\n"})
    changed.git("add", "staged.c")
    changed.write({name + ".c": f"int {name}(void) {{ return 0; }}\n" for name in ("made", "new")})
    assert names() == ["new", "staged"]
    assert "Makefile:1:1: changed but not followed" in slicelens("impact").out


def test_line_ends_that_git_converts_are_no_change(names, changed):
    changed.write({"a.c": OLD.replace("\n", "\r\n")})
    assert names() == []


def test_a_root_below_the_top(names, changed):
    changed.write({"tests/tax.c": TEST.replace("== 1", "== 2")})
    assert names("--root", "tests") == ["test_tax"]


def test_a_sparse_checkout_deletes_nothing(names, changed):
    changed.commit()
    changed.git("update-index", "--skip-worktree", "a.c")
    (changed.folder / "a.c").unlink()
    assert names() == []


def test_a_submodule(names, changed):
    inner = Repository(changed.folder / "library")
    inner.commit({"b.c": "int one(void) { return 1; }\nint two(void) { return 2; }\n"})
    changed.commit()
    assert names() == []
    inner.write({"b.c": "int one(void) { return 1; }\nint two(void) { return 3; }\n"})
    assert names() == ["two"]


def test_the_last_file_is_deleted(slicelens, repository):
    repository.commit()
    (repository.folder / "a.c").unlink()
    assert "Removed (2)" in slicelens("impact").out


@pytest.mark.parametrize("options", [[], ["-U0"], ["--no-prefix"], ["--color=always"]])
def test_a_diff_whether_applied_or_not(names, changed, options):
    changed.git("mv", "tests/tax.c", "tests/tax é.c")
    changed.write({"new file.c": "int fresh(void) { return 0; }"})
    changed.git("add", "-A")
    (changed.folder / ".git" / "patch").write_bytes(changed.git("diff", "HEAD", *options))
    assert names("--diff", ".git/patch") == ["rate", "fresh", "tax", "test_tax"]
    changed.git("reset", "-q", "--hard")
    assert names("--diff", ".git/patch") == ["rate", "fresh", "tax", "test_tax"]
    assert (changed.folder / "a.c").read_text() == OLD


def test_a_diff_that_deletes_a_file_whether_applied_or_not(slicelens, changed):
    changed.git("rm", "-qf", "a.c")
    (changed.folder / ".git" / "patch").write_bytes(changed.git("diff", "HEAD"))
    applied = slicelens("impact", "--diff", ".git/patch").out
    assert "Removed (3)" in applied and "test_tax" in applied
    changed.git("reset", "-q", "--hard")
    assert slicelens("impact", "--diff", ".git/patch").out == applied


def test_a_plain_diff_on_standard_input_needs_no_repository(names, tmp_path, monkeypatch):
    (tmp_path / "a.c").write_text(NEW)
    diff = (
        b"--- a.c.orig\t2020-01-01\n+++ a.c\t2020-01-02\n@@ -7 +7 @@\n-  return 1;\n+  return 2;\n"
    )
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(diff)))
    assert names("--diff", "-") == ["rate", "tax"]


@pytest.mark.parametrize(
    ("diff", "cause"),
    [
        ("hello\n", "not in the unified format"),
        ("--- a/a.c\n+++ b/a.c\n@@ -1 +1 @@\n-x\n+y\n", "does not match"),
        ("--- a/a.c\n+++ b/a.c\n@@ -1,5 +1,5 @@\n-x\n", "not as long as its header says"),
        ("--- a/b.c\n+++ b/b.c\n@@ -1 +1 @@\n-x\n+y\n", "b.c: the diff names this file"),
        ("--- a/../../b.c\n+++ b/../../b.c\n@@ -1 +1 @@\n-x\n+y\n", "which is not in"),
        ("diff --cc a.c\n", "of a merge"),
    ],
)
def test_bad_diff(slicelens, tmp_path, diff, cause):
    (tmp_path / "patch").write_text(diff)
    status, _, err = slicelens("impact", "--diff", "patch")
    assert status == 2 and cause in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--diff", "missing"], "missing: No such file"),
        (["HEAD", "--diff", "a.c"], "not allowed with"),
        (["--depth", "-1"], "depth must be"),
    ],
)
def test_bad_arguments(slicelens, changed, words, cause):
    status, _, err = slicelens("impact", *words)
    assert status == 2 and cause in err
