"""The worked examples of the two papers on the CE-PDG."""

import pytest

from slicelens.graphs.constraints import ASTERISK, CLOSE, EMPTY, EXCEPT, OPEN, traverse
from slicelens.graphs.healing import unmatched_openings
from slicelens.slicing.options import Options
from slicelens.slicing.slicer import Slicer
from tests.engine.programs import program_of, sites_of
from tests.support import check

FIELDS_BEAT_PDG = pytest.mark.parametrize(("fields", "extra"), [(True, "out"), (False, "in")])


@FIELDS_BEAT_PDG
def test_figure_1_a_tuple_is_packed_and_unpacked(fields, extra):
    source = """
    struct pair { int first, second; };
    struct list { int head; };
    struct nested { struct list first; int second; };
    int foo(int x, int y) {
      struct pair ab = {x, y}; //= ?`x`
      int a = ab.first; //= ?
      struct nested z = {{8}, a}; //= in`8` ?`a`
      int d = z.second; //= out
      int c = z.first.head; //= slice`c`
      return c + d;
    }"""
    check(source.replace("?", extra), fields=fields)


@FIELDS_BEAT_PDG
def test_figure_1_with_record_patterns(fields, extra):
    source = """
    class Example {
      record Cell(int head) {}
      record Nested(Cell first, int second) {}
      int foo(int x) {
        Nested z = new Nested(new Cell(8), x + 1); //= in`8` ?`x + 1`
        Cell first = z.first();
        int c = first.head(); //= slice`c`
        return c;
      }
    }"""
    check(source.replace("?", extra), fields=fields)


GROWING = """
class Example {
  record Pair(Pair first, Pair second) {}
  Pair f(int max, Pair start) {
    Pair x = start; //= in
    for (int i = 0; i < max; i++) { //= in
      Pair e = x.first(); //= out
      Pair d = x.second(); //= in
      Pair a = d.first(); //= in
      Pair b = d.second(); //= in
      x = new Pair(a, b); //= in
    }
    Pair c = x.first(); //= in
    Pair d = x.second(); //= out
    return c; //= slice`c`
  }
}"""


def test_figure_3_a_loop_that_grows_the_stack():
    check(GROWING)


def test_a_healed_graph_runs_the_automaton_no_more():
    program = program_of(GROWING)
    runs, slices = [], []
    for _ in range(2):
        slicer = Slicer(program, Options())
        slicer.add(sites_of(program, "c")[-1:])
        runs.append(sum(body.automaton_runs for body in program.bodies))
        slices.append(slicer.nodes)
    assert runs[0] > 0
    assert runs[1] == runs[0]
    assert slices[0] == slices[1]


@FIELDS_BEAT_PDG
def test_self_improving_example_2(fields, extra):
    source = """
    int f(void) {
      int a[2] = {1, 22}; //= in`1` ?`22`
      int d = a[1]; //= out
      int c = a[0]; //= slice`c`
      return c + d;
    }"""
    check(source.replace("?", extra), fields=fields)


@pytest.mark.parametrize(
    ("part", "kept"),
    [("t", range(1, 9)), ("t.a", range(1, 5)), ("t.b", range(5, 9)), ("t.a.b", (3, 4))],
)
def test_self_improving_section_3_deeper_stacks_select_less(part, kept):
    labels = " ".join(f"{'in' if n in kept else 'out'}`{n}`" for n in range(1, 9))
    check(f"""
    struct two {{ int a, b; }};
    struct four {{ struct two a, b; }};
    struct eight {{ struct four a, b; }};
    void f(void) {{
      struct eight t = {{{{{{1, 2}}, {{3, 4}}}}, {{{{5, 6}}, {{7, 8}}}}}}; //= {labels}
      (void){part}; //= slice`{part}`
    }}""")


@pytest.mark.parametrize(
    ("stack", "constraint", "key", "after"),
    [
        (("x",), EMPTY, "", ("x",)),
        (("x",), OPEN, "y", ("y", "x")),
        ((), CLOSE, "x", ()),
        (("x", "y"), CLOSE, "x", ("y",)),
        (("x",), CLOSE, "y", None),
        (("x",), ASTERISK, "", ()),
        (("*",), CLOSE, "3", ()),
        (("3",), CLOSE, "*", ()),
        (("x",), EXCEPT, "x", None),
        (("y",), EXCEPT, "x", ("y",)),
        (("*",), EXCEPT, "*", ("*",)),
    ],
)
def test_table_1(stack, constraint, key, after):
    assert traverse(stack, constraint, key) == after


@pytest.mark.parametrize(
    ("word", "unmatched"),
    [
        (")1 (1 (1", [1]),  # Example 4.
        (")0 (0 (1", []),  # The cycle of section 3.4 that is no loop.
        ("(1 )1 (0", [2]),  # Example 3 of the follow-up.
        ("(0 (0 (1 )1 )0 (2 )2 (1", [0, 7]),
        ("(0 )0", []),
        (")0 )0 (0", []),
        ("(0 )1", []),
    ],
)
def test_the_automaton(word, unmatched):
    constraints = [(OPEN if each[0] == "(" else CLOSE, each[1]) for each in word.split()]
    assert unmatched_openings(constraints) == unmatched
