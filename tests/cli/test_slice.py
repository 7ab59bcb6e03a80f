import json

import pytest

from tests.support import write_files


def lit_lines(outcome):
    assert (outcome.status, outcome.err) == (0, "")
    files = json.loads(outcome.out)["files"]
    return {each["start"]["line"] + 1 for file in files for each in file["ranges"]}


@pytest.mark.parametrize(
    ("words", "lines"),
    [
        ("a.c:7:total", {1, 2, 3, 4, 5, 7}),
        ("a.c:7:count", {6, 7}),
        ("a.c:7:count a.c:4:argc", {2, 4, 6, 7}),
        ("a.c:7:total --scope function", {2, 3, 4, 5, 7}),
        ("a.c:7:total --thin", {1, 2, 3, 5, 7}),
        ("a.c:6:count --direction forward", {6, 7}),
        ("a.c:4:argc --to a.c:7:total", {1, 4, 5, 7}),
        ("a.c:7:total --traversal hrb --field-insensitive --jumps apdg", {1, 2, 3, 4, 5, 7}),
    ],
)
def test_options(slicelens, words, lines):
    assert lit_lines(slicelens("slice", *words.split(), "--format", "json")) == lines


def test_json_follows_the_contract(slicelens, tmp_path):
    result = json.loads(slicelens("slice", "a.c:7:count", "--format", "json").out)
    place = {"start": {"line": 6, "character": 17}, "end": {"line": 6, "character": 22}}
    uri = (tmp_path / "a.c").as_uri()
    assert result["criteria"] == [{"uri": uri, "range": place, "text": "count"}]
    assert (result["files"][0]["uri"], result["files"][0]["version"]) == (uri, None)
    assert (result["complete"], result["assumptions"]) == (True, [])
    assert result["stats"]["functionsBuilt"] == 2
    assert result["stats"]["edgesTraversed"] > 0


def test_text_without_colour_marks_lines_and_parts_of_lines(slicelens):
    assert slicelens("slice", "a.c:7:count").out == (
        "a.c\n"
        "  2 | int main(int argc, char **argv) {\n"
        "  3 |   int total = 0, count = 0;\n"
        "  4 |   if (argc > 1)\n"
        "  5 |     total = scale(argc);\n"
        "> 6 |   count = 3;\n"
        "* 7 |   return total + count;\n"
        "    |                  ^^^^^\n"
        "  8 | }\n"
        "\n"
        "2 lines in 1 function of 1 file.\n"
    )


def test_colour_fades_the_rest_unless_it_is_switched_off(slicelens, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[2mif (argc > 1)\x1b[0m" in slicelens("slice", "a.c:7:count").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in slicelens("slice", "a.c:7:count").out


def test_source_and_file_names_cannot_drive_the_terminal(slicelens, tmp_path):
    write_files(tmp_path, {"\x1b[2J.c": 'char *f(void) { return "\x1b]0;x\x07\u202e"; }'})
    shown = slicelens("slice", "\x1b[2J.c:1").out + slicelens("slice", "\x1b[2J.c:9").err
    assert shown.count("␛") == 3
    assert not set(shown) & set("\x1b\x07\u202e")


def test_progress_shows_on_a_terminal_and_is_erased(slicelens, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr("slicelens.cli.progress._SECONDS_BEFORE_PROGRESS", 0)
    err = slicelens("slice", "a.c:7", "--no-cache").err
    assert "Indexing: 0 of 1 files" in err
    assert err.endswith(" \r")


def test_progress_goes_on_while_slicing_but_never_into_a_pipe(slicelens, monkeypatch):
    monkeypatch.setattr("slicelens.cli.progress._SECONDS_BEFORE_PROGRESS", 0)
    monkeypatch.setattr("slicelens.cli.progress._SECONDS_BETWEEN_UPDATES", 0)
    assert slicelens("slice", "a.c:7").err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    err = slicelens("slice", "a.c:7").err
    assert err.index("Linking (") < err.index("Slicing (")


def test_both_languages_at_once(slicelens, tmp_path):
    write_files(tmp_path, {"A.java": "\n" * 20 + "class A { int f() { return 1; } }"})
    assert lit_lines(slicelens("slice", "a.c:6", "A.java:21", "--format", "json")) == {6, 21}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("slice missing.c:1", "missing.c: no such file"),
        ("slice notes.txt:1", "unknown language"),
        ("slice a.c:99", "no such line"),
        ("slice a.c:7:absent", "`absent`"),
        ("slice a.c", "expected FILE:LINE"),
        ("slice a.c:7 --root nowhere", "nowhere: no such folder"),
        ("slice a.c:7 --direction up", "invalid choice"),
        ("slice .:1", "not a regular file"),
        ("slice", "CRITERION"),
        ("check nowhere", "nowhere: no such folder"),
        ("dice", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line(slicelens, tmp_path, words, cause):
    write_files(tmp_path, {"notes.txt": "text"})
    status, out, err = slicelens(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.expects_fault
def test_an_internal_error_gets_one_line_and_status_1(slicelens, monkeypatch):
    monkeypatch.setattr("slicelens.cli.slice.answer", lambda queries: 1 // 0)
    status, _, err = slicelens("slice", "a.c:7")
    assert (status, err.count("\n")) == (1, 1)
    assert "ZeroDivisionError" in err


def test_check_counts_functions_and_names_the_damaged_one(slicelens, tmp_path):
    write_files(tmp_path, {"b.c": "int f(int n) {\n  n = = 1;\n  return n;\n}\n"})
    report = json.loads(slicelens("check", "--format", "json").out)
    assert (report["functions"], report["exact"], report["failed"]) == (3, 2, [])
    assert [each["range"]["start"]["line"] for each in report["approximated"]] == [1]
    text = slicelens("check").out
    assert text.startswith("b.c:2:")
    assert text.endswith("3 functions in 2 files: 2 exact, 1 approximated, 0 failed.\n")
