"""What a terminal shows: the nearest code first, and the rest summed up."""

import json
import re

import pytest

from slicelens.files.conventions import is_test_file
from tests.support import workspace_of, write_files

PROJECT = {
    "lib.c": """\
int rate;
int inner(int n) { return n + 1; }
int outer(int n) { return inner(n); }
int allowed(int n) { return n > 0; }
void set_rate(int n) { rate = inner(n); }
int price(int n) {
  if (!allowed(n))
    return 0;
  int due = outer(n) * rate;
  return due;
}
""",
    "checks/test_lib.c": "int price(int n);\nint check(void) { return price(3); }\n",
}


def headings(out):
    return re.findall(r"(?m)^\S+:\d+: (\w+) \((.*)\)$", out)


def test_distance_and_test_in_json(slicelens, tmp_path):
    write_files(tmp_path / "test", PROJECT)

    def functions(*words):
        outcome = slicelens("slice", "lib.c:9:due", "--root", "test", "--format", "json", *words)
        files = json.loads(outcome.out)["files"]
        return {f["name"]: (f["distance"], f["test"]) for file in files for f in file["functions"]}

    found = functions()
    assert found.pop("rate", (None, False)) == (None, False)
    assert found == {
        "price": (0, False),
        "outer": (1, False),
        "allowed": (1, False),
        "inner": (2, False),
        "check": (1, True),
        "set_rate": (None, False),
    }
    assert functions("--scope", "function") == {"price": (0, False)}


def test_the_order_is_own_function_then_grade_then_distance_and_tests_last(slicelens, tmp_path):
    write_files(tmp_path / "p", PROJECT)
    found = headings(slicelens("slice", "p/lib.c:9:due", "--root", "p", "--brief").out)
    assert [each for each in found if "rate" not in each[0]] == [
        ("price", "criterion"),
        ("outer", "value, 1 call away"),
        ("inner", "value, 2 calls away"),
        ("allowed", "reach, 1 call away"),
        ("check", "value, 1 call away, test"),
    ]


def test_a_terminal_sums_up_a_huge_slice_and_a_pipe_lists_it(slicelens, tmp_path, monkeypatch):
    chain = "".join(f"int f{n}(int n) {{\n  return f{n - 1}(n);\n}}\n" for n in range(1, 100))
    write_files(tmp_path, {"chain.c": "int f0(int n) {\n  return n;\n}\n" + chain})
    words = "slice", "chain.c:299"
    monkeypatch.setenv("NO_COLOR", "1")
    piped = slicelens(*words).out
    assert piped.count("return") == 100
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    brief = slicelens(*words).out
    assert [name for name, _ in headings(brief)] == [f"f{n}" for n in range(99, 79, -1)]
    assert "  chain.c:238: f79 (value, 20 calls away)\n" in brief
    assert "  and 70 more functions\n" in brief
    assert piped.splitlines()[-1] in brief
    assert "--full" in brief
    assert slicelens(*words, "--full").out == piped


def test_dimmed_stretches_are_folded_and_nothing_else(slicelens, tmp_path):
    source = "int f(int n) {\n  int a = n;\n" + "  n++;\n" * 20 + "  return a;\n}\n"
    write_files(tmp_path, {"f.c": source})
    assert slicelens("slice", "f.c:23", "--brief").out == (
        "f.c:1: f (criterion)\n"
        ">  1 | int f(int n) {\n"
        ">  2 |   int a = n;\n"
        "     :\n"
        "* 23 |   return a;\n"
        "  24 | }\n"
        "\n"
        "3 lines in 1 function of 1 file.\n"
    )


def test_a_huge_function_is_cut_around_the_criterion_and_says_so(slicelens, tmp_path):
    write_files(tmp_path, {"f.c": "int f(int n) {\n" + "  n++;\n" * 300 + "  return n;\n}\n"})
    out = slicelens("slice", "f.c:302", "--brief").out
    assert re.findall(r"(?m)^[>*] +(\d+)", out) == ["1", *map(str, range(204, 303))]
    assert "and 202 more lines of the slice in this function" in out
    assert "--full" in out


@pytest.mark.parametrize(
    "path",
    [
        "test.c",
        "tests/a.c",
        "src/unit_tests/a.c",
        "lib/test_a.c",
        "a_test.c",
        "a-tests.c",
        "a_unittest.c",
        "test1.c",
        "src/test/java/A.java",
        "core/src/it/A.java",
        "guava-tests/A.java",
        "src/androidTest/A.java",
        "ATest.java",
        "ATests.java",
        "ATestCase.java",
        "TestA.java",
        "ParserIT.java",
    ],
)
def test_what_is_a_test(path):
    assert is_test_file(f"/p/{path}", ["/p"])


@pytest.mark.parametrize(
    "path",
    [
        "a.c",
        "latest.c",
        "testament.c",
        "contest/a.c",
        "Contest.java",
        "Testament.java",
        "JIT.java",
        "src/main/java/org/test/A.java",
        "src/main/java/TTest.java",
    ],
)
def test_what_is_no_test(path):
    assert not is_test_file(f"/test/p/{path}", ["/test/p"])


def test_distances_are_not_cached_with_a_files_picture():
    """Both slices light the same code in the second file."""
    files = {
        "a.c": "int one(void);\nint near(void) { return one(); }\nint far(void) { return near(); }",
        "b.c": "int one(void) { return 1; }",
    }
    with workspace_of(files) as workspace:
        results = [workspace.slice(f"a.c:{line}").to_json() for line in (2, 3)]
    assert [each["files"][1]["functions"][0]["distance"] for each in results] == [1, 2]
