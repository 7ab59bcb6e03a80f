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
        [each.document.line_of(each.span[0]) + 1 for each in section.nearest] + ["…"] * section.more
        for section in found[:3]
    ]


def test_memory_comes_from_the_write_inside_a_callee():
    assert around("main.c:16:box.size") == [[3], [15, 14], [16]]


def test_a_write_feeds_the_read_in_the_caller():
    assert around("main.c:3:box->size")[2] == [16]


def test_a_parameter_comes_from_the_arguments():
    assert around("main.c:3:by") == [[12], [], [3]]
    assert around("main.c:2:by") == [[12], [], [3]]


def test_a_result_comes_from_the_return_and_an_argument_feeds_the_parameter():
    assert around("main.c:12:step") == [[11, 7], [], [2]]


def test_a_parameter_that_nobody_passes_is_its_own_source():
    assert around("main.c:14:argc")[0] == [9]


def test_long_lists_are_cut():
    source = "int a, b, c, d;\nvoid f(int\nn) {\na = n;\nb = n;\nc = n;\nd = n;\n}"
    uses = around("main.c:3:n", source)[2]
    assert (len(uses), uses[-1]) == (4, "…")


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
