"""What an edit leaves of graphs, summaries and the linkage. Answers equal a fresh workspace's."""

import itertools
import weakref

import pytest

from slicelens.memory import linkage
from slicelens.slicing.summaries import Summaries
from slicelens_grammars.c.preprocessor import directives
from tests.support import workspace_of

SOURCE = """\
static int inner(int a, int b) { return INNER; }
static int middle(int a, int b) { return inner(a, b) + MIDDLE; }
static int outer(int a, int b) { return middle(a, b); }
int main(int n) {
  int x = n + 1;
  int y = n + 2;
  return outer(x, y);
}
"""
OUTSIDE = "main.c:7"


def text(inner, middle="0"):
    return SOURCE.replace("INNER", inner).replace("MIDDLE", middle)


def afresh(source, criterion):
    with workspace_of(source) as workspace:
        return shape(workspace.slice(criterion))


def shape(result):
    return [(file.ranges, file.dimmed) for file in result.files]


def edit(workspace, source):
    workspace.edit("main.c", source)


@pytest.fixture
def summarised(monkeypatch):
    names, compute = [], Summaries._compute

    def counted(self, function, port):
        names.append(self.linked(function).body.function.name)
        return compute(self, function, port)

    monkeypatch.setattr(Summaries, "_compute", counted)
    return names


@pytest.mark.parametrize(
    ("inner", "again"),
    [("a + 2 /* the same */", []), ("a + a + a", ["inner"]), ("b", ["inner", "middle", "outer"])],
)
def test_only_summaries_that_may_differ_are_found_again(summarised, inner, again):
    expected = afresh(text(inner), OUTSIDE)
    with workspace_of(text("a * 1")) as workspace:
        workspace.slice(OUTSIDE)
        summarised.clear()
        edit(workspace, text(inner))
        workspace.link([workspace.criterion(OUTSIDE)])
        assert summarised == []
        assert shape(workspace.slice(OUTSIDE)) == expected
        assert sorted(set(summarised)) == again


def test_any_run_of_edits_between_two_slices():
    states = [text(inner, middle) for inner in ("a", "a + a", "b") for middle in ("0", "b")]
    expected = {state: afresh(state, OUTSIDE) for state in states}
    with workspace_of(states[0]) as workspace:
        for run in itertools.product(states, repeat=3):
            for state in run:
                edit(workspace, state)
                workspace.link([workspace.criterion(OUTSIDE)])
            assert shape(workspace.slice(OUTSIDE)) == expected[run[-1]]


def test_a_huge_linkage_goes_before_the_next_is_made(monkeypatch):
    monkeypatch.setattr(linkage, "_MANY_REGIONS", 0)
    edited, points_to, alive = text("a", "inner(b, b)"), linkage.PointsTo, []
    expected = afresh(edited, OUTSIDE)
    with workspace_of(text("a")) as workspace:
        workspace.slice(OUTSIDE)
        old = weakref.ref(workspace.link([workspace.criterion(OUTSIDE)]).program.linkage)
        monkeypatch.setattr(
            linkage, "PointsTo", lambda *given: alive.append(old()) or points_to(*given)
        )
        edit(workspace, edited)
        assert shape(workspace.slice(OUTSIDE)) == expected
    assert alive == [None]


def test_a_keystroke_expands_little_of_a_long_function(monkeypatch):
    steps = "".join(
        f"  WHEN(n > {n}, {{\n    x += {n};\n  }});\n  if (y) {{\n    y--;\n  }} /* {n} */\n"
        for n in range(400)
    )
    source = "#define WHEN(c, b) if (c) b\nint f(int n, int y) {\n  int x = 0;\n"
    source += steps + "  return x;\n}\n"
    edited, criterion = source.replace("x += 200", "y += 200"), "main.c:2404:x"
    lengths, tokenize = [], directives.tokenize
    with workspace_of(source) as workspace:
        edit(workspace, source)
        workspace.slice(criterion)
        monkeypatch.setattr(directives, "tokenize", lambda s: lengths.append(len(s)) or tokenize(s))
        edit(workspace, edited)
        result = workspace.slice(criterion)
    assert 0 < sum(lengths) < len(source) / 10
    monkeypatch.setattr("slicelens_grammars.c.preprocessor.source._LONG_RUN", len(source))
    assert shape(result) == afresh(edited, criterion)
