"""Grades and depth in the text format."""

import re

import pytest

from tests.support import write_files

SOURCE = """\
int calls;
int next(int step, int stop) {
  int noise = 1;
  if (stop)
    return 0;
  int n = calls + step;
  calls = step;
  return n;
}
"""


@pytest.fixture(autouse=True)
def source(tmp_path):
    write_files(tmp_path, {"n.c": SOURCE})


def test_a_pipe_keeps_its_marks_and_names_the_lower_grades(slicelens):
    assert slicelens("slice", "n.c:6:n", "--scope", "function").out == (
        "n.c\n"
        "> 2 | int next(int step, int stop) {\n"
        "    |                    ~~~~~~~~ reach\n"
        "  3 |   int noise = 1;\n"
        "> 4 |   if (stop)  <- reach\n"
        "> 5 |     return 0;  <- reach\n"
        "    |     ^^^^^^  ^\n"
        "* 6 |   int n = calls + step;\n"
        "> 7 |   calls = step;  <- carried\n"
        "  8 |   return n;\n"
        "  9 | }\n"
        "\n"
        "Lines by grade: 2 value, 2 reach, 1 carried.\n"
        "5 lines in 1 function of 1 file.\n"
    )


def test_colour_has_three_levels(slicelens, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    out = slicelens("slice", "n.c:6:n", "--scope", "function").out
    runs = re.findall(r"(?:\x1b\[([\d;]+)m)?([^\x1b]+)(?:\x1b\[0m)?", out)
    texts = "calls + step", "if (stop)", "calls = step", "int noise"
    styles = [style for text in texts for style, run in runs if text in run]
    bold, plain, faint = "1", "", "2"
    assert styles == [bold, plain, plain, faint]


def test_a_grade_dims_the_lower_ones(slicelens):
    out = slicelens("slice", "n.c:6:n", "--scope", "function", "--grade", "reach").out
    assert "> 4 |   if (stop)  <- reach\n" in out
    assert "  7 |   calls = step;\n" in out


@pytest.mark.parametrize("layout", ["--full", "--brief"])
def test_the_frontier_is_listed(slicelens, layout):
    out = slicelens("slice", "a.c:7:total", "--depth", "0", layout).out
    assert "Not followed, beyond the depth:\n  a.c:1:" in out
    assert "n * 2" not in out
    assert "Not followed" not in slicelens("slice", "a.c:7:total", "--depth", "1", layout).out
