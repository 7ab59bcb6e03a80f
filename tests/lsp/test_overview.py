"""What the plugins get from the server so that they need not work it out."""

import itertools

import pytest

from slicelens.files.documents import Document
from slicelens.render.overview import folds
from tests.lsp.places import position_of, text_of

SOURCE = """\
int twice(int m) { return m * 2; }
int f(int n) {
  int a = twice(n); int b = 2; a++;
  b++;

  b += sizeof "😀";
  a--;
  b--;
  return a;
}
"""


@pytest.fixture
def ask(shared_client, tmp_path):
    uri = (tmp_path / "a.c").as_uri()
    shared_client.request("slicelens/clear")
    shared_client.open(uri, SOURCE)
    return lambda **params: shared_client.slice(uri, position_of(SOURCE, "return |a"), **params)


def test_the_overview_is_sent_only_on_request(ask):
    assert "overview" in ask(scope="workspace", overview=True)
    plain = ask(scope="workspace")
    assert "overview" not in plain
    assert "overview" not in plain["files"][0]


def test_the_overview_has_lit_lines_and_folds(ask):
    result = ask(overview=True)
    overview = result["files"][0]["overview"]
    assert [each["start"]["line"] for each in overview["lines"]] == [1, 2, 6, 8]
    assert text_of(SOURCE, overview["lines"][1:2]) == "int a = twice(n)"
    assert text_of(SOURCE, overview["folds"]) == '  b++;\n\n  b += sizeof "😀";'
    assert result["overview"] == {
        "lineCount": 4,
        "fileCount": 1,
        "lineCounts": {"value": 4, "reach": 0, "carried": 0},
        "parts": [{"file": 0, "function": 0, "grade": "value", "lines": [0, 1, 2, 3]}],
    }


def test_parts_go_by_grade_then_by_distance_with_tests_last(shared_client, tmp_path):
    sources = {
        "a.c": "int far(int n) { return n / 3; }\nint near(int n) { return far(n); }\n",
        "a_test.c": "int f(int, int);\nint check(void) { return f(1, 2); }\n",
        "main.c": "int near(int);\nstatic int total;\nint f(int n, int limit) {\n"
        "  if (limit < 0) return 0;\n"
        "  int sum = total + near(n);\n"
        "  total = 7;\n"
        "  return sum;\n}\n",
    }
    for name, text in sources.items():
        (tmp_path / name).write_text(text)
    position = position_of(sources["main.c"], "return |sum")
    uri = (tmp_path / "main.c").as_uri()
    result = shared_client.slice(uri, position, scope="workspace", overview=True)
    listed = []
    for part in result["overview"]["parts"]:
        file = result["files"][part["file"]]
        lines = [file["overview"]["lines"][each]["start"]["line"] for each in part["lines"]]
        listed.append((file["functions"][part["function"]]["name"], part["grade"], lines))
    assert listed == [
        ("f", "value", [2, 4, 6]),
        ("near", "value", [1]),
        ("far", "value", [0]),
        ("f", "reach", [3]),
        ("f", "carried", [5]),
        ("check", "value", [1]),
    ]
    assert result["overview"]["lineCounts"] == {"value": 6, "reach": 1, "carried": 1}


def test_a_file_with_nothing_lit_is_not_counted(shared_client, tmp_path):
    (tmp_path / "a.c").write_text(SOURCE)
    (other := tmp_path / "b.c").write_text("int g(void) {\n  return 1;\n}\n")
    result = shared_client.slice(
        (tmp_path / "a.c").as_uri(),
        position_of(SOURCE, "return |a"),
        scope="workspace",
        include=[other.as_uri()],
        overview=True,
    )
    assert [len(file["overview"]["lines"]) for file in result["files"]] == [5, 0]
    assert (result["overview"]["lineCount"], result["overview"]["fileCount"]) == (5, 1)


def test_a_preview_stays_in_the_function_and_out_of_the_union(ask, shared_client):
    preview = ask(scope="workspace", union=True, preview=True)
    assert preview["files"] == ask()["files"]
    assert (preview["complete"], ask()["complete"]) == (False, True)
    assert shared_client.request("slicelens/slice", {"union": True}) is None


def test_a_chop_has_no_preview(ask):
    end = position_of(SOURCE, "return |a")
    assert ask(to=end) is not None
    assert ask(to=end, preview=True) is None


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_folds_match_their_definition_on_every_short_text(newline):
    """`d` is dimmed text, `x` is other text, and `_` and `N` are a dimmed space and line end."""
    spelling = {"_": " ", "N": newline, "n": newline}
    for letters in itertools.product("dx_Nn", repeat=6):
        text, dimmed = "", []
        for letter in letters:
            start, text = len(text), text + spelling.get(letter, letter)
            if letter in "d_N":
                dimmed.append((start, len(text)))
        document = Document("a.c", text.encode())
        filled = [(n, "x" in line) for n, line in enumerate(text.split(newline)) if line.strip()]
        groups = itertools.groupby(filled, key=lambda each: each[1])
        runs = [[n for n, _ in group] for visible, group in groups if not visible]
        expected = [(run[0], run[-1]) for run in runs if len(run) > 1]
        actual = [tuple(map(document.line_of, span)) for span in folds(document, dimmed)]
        assert actual == expected, letters
