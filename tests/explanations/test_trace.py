import json
import textwrap

import pytest

from slicelens import Options
from slicelens.cli.main import run
from slicelens.explanations import expansion
from slicelens.explanations.trace import Node, Tracer
from slicelens.queries.query import queries_for
from tests.support import workspace_of, write_files


def grown(source, criterion, depth=9, limit=100, **options):
    with workspace_of(source) as workspace:
        (query,) = queries_for(workspace, [workspace.criterion(criterion)], Options(**options))
        tracer = Tracer(query)
        return tracer.grow(Node(tracer.root), depth, limit)


def outline(node, indent=""):
    """Each step as its line, its kind, and its marks."""
    step = node.step
    words = [step.mention.document.line_of(step.mention.span[0]) + 1, step.kind]
    words += [step.leaf.label] if step.leaf else []
    marks = {"carried": step.carried, "guess": step.reason, "repeat": node.repeat}
    words += [name for name, is_set in marks.items() if is_set]
    words += ["…"] * (node.more and not node.repeat)
    own = indent + " ".join(map(str, words)) + "\n"
    return own + "".join(outline(child, indent + "  ") for child in node.children)


def check(source, criterion, expected, **options):
    assert outline(grown(source, criterion, **options)) == textwrap.dedent(expected[1:])


CALLS = """
    static int same(int n) {
      return n;
    }
    static int wrapped(int m) {
      return same(m);
    }
    int main(int argc, char **argv) {
      int a = wrapped(argc);
      int b = wrapped(7);
      return a;
    }
"""


def test_a_path_leaves_a_callee_by_the_call_that_it_came_in_by():
    check(
        CALLS,
        "main.c:10:a",
        """
        10 criterion
          8 data
            5 return
              2 return
                5 argument
                  8 argument
                    7 argument outside
        """,
    )


def test_a_path_that_starts_in_a_callee_goes_to_every_caller():
    top = grown(CALLS, "main.c:5:m", depth=1)
    assert outline(top) == "5 criterion\n  8 argument …\n  9 argument constant\n"


def test_forward_a_result_goes_to_the_call_that_was_entered():
    check(
        CALLS,
        "main.c:9:19",
        """
        9 criterion
          4 argument
            5 data
              1 argument
                2 data
                  5 return
                    9 return unused
        """,
        forward=True,
    )


def test_a_path_keeps_its_field():
    source = """
        struct pair { int x, y; };
        static struct pair make(int first, int second) {
          struct pair made = {first, second};
          return made;
        }
        int main(void) {
          struct pair p = make(1,
                               2);
          p.x = 3;
          return p.y;
        }
    """
    check(
        source,
        "main.c:10:p.y",
        """
        10 criterion
          7 data
            4 return
              3 data
                8 argument constant
        """,
    )


BOXES = """
    struct box { int size; int colour; };
    static void grow(struct box *box, int by) {
      box->size = by;
      box->colour = 1;
    }
    int main(void) {
      struct box first, second;
      grow(&first, 1);
      grow(&second, 2);
      int out = first.size;
      first.size = 3;
      return out;
    }
"""


@pytest.mark.parametrize(("budget", "arguments"), [(4000, [8]), (0, [8, 9])])
def test_a_field_comes_from_the_stores_that_can_reach_it(monkeypatch, budget, arguments):
    """Past its budget the search still finds them all, but no longer knows the calls."""
    monkeypatch.setattr(expansion, "MOST_INSTRUCTIONS", budget)
    leaves = "".join(f"    {line} argument constant\n" for line in arguments)
    assert outline(grown(BOXES, "main.c:10:first.size")) == f"10 criterion\n  3 memory\n{leaves}"


@pytest.mark.parametrize("budget", [4000, 0])
def test_a_store_is_found_by_way_of_the_callers(monkeypatch, budget):
    monkeypatch.setattr(expansion, "MOST_INSTRUCTIONS", budget)
    source = """
        static int level = 1;
        static int get(void) { return level; }
        static void before(int c) { if (c) level = 2; }
        static void after(void) { level = 3; }
        int main(int argc, char **argv) {
          before(argc);
          int seen = get();
          after();
          return seen;
        }
    """
    lines = outline(grown(source, "main.c:2:level")).splitlines()
    assert sorted(lines) == ["  1 memory constant", "  3 memory constant", "2 criterion"]
    assert (
        outline(grown(source, "main.c:3:level", 1, forward=True)) == "3 criterion\n  2 memory …\n"
    )
    assert outline(grown(source, "main.c:4:level", 1, forward=True)) == "4 criterion unread\n"


COUNTER = {
    "Counter.java": """
        public class Counter {
          int count;
          int other;
          public void set(int value) {
            count = value;
            other = value;
          }
          public int get() {
            return count;
          }
          public void next() {
            count++;
          }
        }
    """,
    "ACounterTest.java": "class ACounterTest {\n void test(Counter c) { c.count = 9; } }",
}


def test_stores_at_an_unknown_time_are_carried_and_tests_come_last():
    check(
        COUNTER,
        "Counter.java:9:count",
        """
        9 criterion
          5 memory carried
            4 argument outside carried
          12 memory carried
            12 memory carried repeat
            5 memory carried repeat
            2 memory constant carried
          2 memory constant carried
        """,
    )
    assert grown(COUNTER, "Counter.java:9:count", grade="value").children == []


def test_a_limit_is_told():
    top = grown(COUNTER, "Counter.java:9:count", depth=1, limit=1)
    assert (len(top.children), top.more, top.omitted) == (1, True, 2)


def test_a_declaration_leads_to_all_its_writes_or_reads():
    def lines(**options):
        top = grown(COUNTER, "Counter.java:2:count", depth=1, **options)
        return [row.split()[:2] for row in outline(top).splitlines()[1:]]

    assert lines() == [["5", "memory"], ["12", "memory"], ["2", "memory"]]
    assert lines(forward=True) == [["9", "memory"], ["12", "memory"]]


def test_a_macro_leads_to_its_uses():
    source = "#define BASE 10\nint f(void) {\n int price = BASE * 2;\n return price;\n}"
    assert outline(grown(source, "main.c:1:BASE")) == "1 criterion constant\n"
    check(
        source,
        "main.c:1:BASE",
        """
        1 criterion
          3 data
            4 data outside
        """,
        forward=True,
    )


def test_guesses_come_last_and_have_a_reason():
    source = """
        struct box { int size; };
        void fill(struct box *);
        int f(struct box *box, int c) {
          box->size = 1;
          if (c) fill(box);
          return box->size;
        }
    """
    top = grown(source, "main.c:6:box->size")
    assert outline(top) == "6 criterion\n  4 memory constant\n  5 memory unseen guess\n"
    assert top.children[1].step.reason == "fill has no source or model here"


@pytest.mark.parametrize(
    ("value", "leaf"),
    [
        ("4 + 1", "constant"),
        ("getchar()", "input"),
        ("unknown()", "unseen"),
        ("never", "unwritten"),
    ],
)
def test_a_leaf_says_what_it_is(value, leaf):
    source = f"#include <stdio.h>\nint f(void) {{\n int never;\n int x = {value};\n return x;\n}}"
    (child,) = grown(source, "main.c:5:x").children
    assert (child.step.leaf.label, child.more, child.children) == (leaf, False, [])


def test_a_string_comes_from_what_fills_it():
    source = """
        #include <string.h>
        int use(char *);
        int main(int argc, char **argv) {
          char name[9];
          strcpy(name, argv[1]);
          return use(name);
        }
    """
    check(
        source,
        "main.c:6:name",
        """
        6 criterion
          5 memory
            3 argument outside
        """,
    )


def test_the_condition_of_a_choice_is_a_source():
    source = "int f(void) {\n int c = 1;\n int x = c ? 2 : 3;\n return x;\n}"
    assert outline(grown(source, "main.c:3:x")) == "3 criterion\n  2 data constant\n"
    assert "4 data" in outline(grown(source, "main.c:2:c", forward=True))


def test_recursion_ends_in_a_repeat():
    source = "static int down(int n) {\n if (n)\n  return down(n - 1);\n return n;\n}"
    text = outline(grown(source + "\nint main(void) { return down(5); }", "main.c:4:n", depth=50))
    assert "repeat" in text and "…" not in text and "6 argument constant" in text


def test_a_lambda_and_an_exception():
    source = """
        class A {
          static void fail(RuntimeException given) {
            throw given;
          }
          static Object f() {
            int kept = 4;
            java.util.function.IntSupplier s = () -> kept + 1;
            try { s.getAsInt(); fail(new IllegalStateException()); }
            catch (IllegalStateException e) {
              return e; }
            return null;
          }
        }
    """
    assert outline(grown(source, "A.java:7:kept")).splitlines()[1].split()[0] == "6"
    assert "3 exception" in outline(grown(source, "A.java:10:e"))


def test_guesses_get_a_tenth_of_the_limit():
    calls = "fill(box);\n" * 12
    source = "struct box { int size; }; void fill(struct box *);\nint f(struct box *box) {\n"
    source += calls + "return box->size; }"
    few, many = (grown(source, "main.c:15:box->size", limit=limit) for limit in (50, 500))
    guesses = [sum(bool(child.step.reason) for child in top.children) for top in (few, many)]
    assert (guesses, few.omitted, many.more) == ([5, 12], 7, False)


def test_a_node_that_has_more_gets_a_child():
    source = "struct s { int x; };\nint f(struct s *p) {\n int a = p->x;\n return a;\n}"
    assert outline(grown(source, "main.c:4:a", depth=1)) == "4 criterion\n  3 data …\n"
    assert outline(grown(source, "main.c:4:a")) == "4 criterion\n  3 data\n    3 data unwritten\n"


def test_the_command(tmp_path, monkeypatch, capsys):
    write_files(tmp_path, {"a.c": textwrap.dedent(BOXES[1:])})
    monkeypatch.chdir(tmp_path)

    def output(*words):
        assert run(["trace", "a.c:12:out", *words]) == 0
        return capsys.readouterr().out

    assert output().splitlines() == [
        "Where `out` comes from:",
        "a.c:12:10  return out  [in main]",
        "a.c:10:7   └ int out = first.size",
        "a.c:3:3      └ box->size = by  [in grow]",
        "a.c:8:16       └ grow(&first, 1)  [in main; passes 1; a constant]",
    ]
    root = json.loads(output("--format", "json", "--depth", "1"))
    (child,) = root["children"]
    assert (root["kind"], root["more"], root["function"]) == ("criterion", False, "main")
    assert (child["text"], child["more"], child["children"]) == ("int out = first.size;", True, [])
    assert (child["grade"], child["guessed"]) == ("value", False)
    for flag in ("--depth=-1", "--limit=0"):
        assert run(["trace", "a.c:12:out", flag]) == 2
