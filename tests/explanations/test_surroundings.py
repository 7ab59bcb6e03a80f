import pytest

from slicelens import Options
from slicelens.explanations.surroundings import surroundings
from slicelens.queries.query import queries_for
from tests.support import workspace_of

SOURCE = """
    struct box { int size; int colour; };
    static void grow(struct box *box, int by) {
      box->size = by;
      box->colour = 1;
    }
    static int half(int n) {
      return n / 2;
    }
    int main(int argc, char **argv) {
      struct box box;
      int step = half(argc);
      grow(&box, step);
      int out = 0;
      if (argc > 1)
        while (out < 9)
          out = box.size;
      return out;
    }
"""


def around(criterion, source=SOURCE):
    """The lines of the sources, the guards and the uses."""
    with workspace_of(source) as workspace:
        (query,) = queries_for(workspace, [workspace.criterion(criterion)], Options())
        found = surroundings(query)
    return [
        [_line(each.mention) for each in section.nearest] + ["…"] * section.more
        for section in found[:3]
    ]


def _line(mention):
    return mention.document.line_of(mention.span[0]) + 1


def test_memory_comes_from_the_write_inside_a_callee():
    assert around("main.c:16:box.size") == [[3], [15, 14], [15, 17]]


def test_a_write_feeds_the_read_in_the_caller():
    assert around("main.c:3:box->size")[2] == [16]


def test_a_parameter_comes_from_the_arguments():
    assert around("main.c:3:by") == [[12], [], [16]]
    assert around("main.c:2:by") == [[12], [], [3]]


def test_a_result_comes_from_the_return_and_an_argument_feeds_the_parameter():
    assert around("main.c:12:step") == [[11], [], [2]]
    assert around("main.c:11:half(argc)")[0] == [7]


def test_a_parameter_that_nobody_passes_is_its_own_source():
    assert around("main.c:14:argc")[0] == [9]


def test_long_lists_are_cut():
    source = "int a;\nvoid f(int\nn) {\n" + "a = n;\n" * 6 + "}"
    uses = around("main.c:3:n", source)[2]
    assert (len(uses), uses[-1]) == (6, "…")


def test_a_java_field():
    source = """
        class Counter {
          private int count;
          void set(int value) {
            count = value;
          }
          int get() {
            return count;
          }
        }
    """
    assert around("Counter.java:7:count", source) == [[4], [], [7]]


def test_an_earlier_call_that_may_exit_is_no_guard():
    source = """
        #include <stdlib.h>
        static void check(int n) { if (n > 9) exit(1); }
        int f(int a, int b) {
          if (a)
            check(a);
          if (!b)
            return 0;
          return a;
        }
    """
    assert around("main.c:8:a", source)[1] == [6]


BRANCHES = """
    int f(int a, int b, int c) {
      if (a) {
        if (b) return 0;
      }
      while (b) b--;
      if (c > 1 || a)
        b = 1;
      else
        switch (c) {
        case 0: return 1;
        case 1:
        default: return a;
        }
      return c;
    }
"""


@pytest.mark.parametrize(
    ("source", "criterion", "expected"),
    [
        (BRANCHES, "main.c:3:return 0;", ["b is true", "a is true"]),
        (BRANCHES, "main.c:6:a", ["c > 1 is false"]),
        (BRANCHES, "main.c:12:a", ["c matches case 1 or default", "c > 1 || a is false"]),
        (BRANCHES, "main.c:14:c", ["c > 1 || a is true"]),
        (
            "class A { int f(int n) {\n if (n > 0) return 1;\n return n < -1 ? 2 : n * 3; } }",
            "A.java:3:n * 3",
            ["n < -1 is false", "n > 0 is false"],
        ),
    ],
)
def test_a_guard_says_which_way_it_went_and_a_closed_one_is_left_out(source, criterion, expected):
    with workspace_of(source) as workspace:
        (query,) = queries_for(workspace, [workspace.criterion(criterion)], Options())
        guards = surroundings(query).guards.nearest
    assert [f"{each.mention.text} {each.outcome}" for each in guards] == expected
