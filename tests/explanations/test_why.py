import json
import re

import pytest

from slicelens import Options
from slicelens.cli.main import run
from slicelens.explanations import chains
from slicelens.explanations.why import explain
from slicelens.queries.query import answer, queries_for
from slicelens.slicing.body import Body
from tests.support import workspace_of, write_files

SHOP = """
    struct cart { int total; int count; };
    static void add(struct cart *cart, int price) {
      cart->total = price;
      cart->count = 1;
    }
    static int twice(int n) {
      return n * 2;
    }
    int main(int argc, char **argv) {
      struct cart mine = {0, 0};
      int cost = twice(argc);
      int noise = twice(7);
      if (argc > 1)
        add(&mine, cost);
      int due = mine.total;
      return due;
    }
"""


def why(source, criterion, about, to=None, **options):
    """Each step as its line, its kind and its sentence."""
    with workspace_of(source) as workspace:
        targets = [workspace.criterion(to)] if to else []
        queries = queries_for(
            workspace, [workspace.criterion(criterion)], Options(**options), targets
        )
        reasons = explain(queries, workspace.criterion(about)).reasons
    return [(r.document.line_of(r.span[0]) + 1, r.kind, r.sentence) for r in reasons]


def test_a_write_through_a_pointer_in_a_callee():
    assert why(SHOP, "main.c:16:due", "main.c:3:price") == [
        (3, "memory", "`total` is written here through `cart`, using `price`."),
        (14, "memory", "That write happens during `add(&mine, cost)`."),
        (15, "data", "`due` is assigned here, using `mine.total`."),
        (16, "criterion", "`due` is the criterion."),
    ]


def test_a_condition():
    (first, *_) = why(SHOP, "main.c:16:due", "main.c:13:argc")
    assert first == (13, "control", "`argc > 1` decides whether the next step runs.")


def test_a_returned_value():
    assert why(SHOP, "main.c:14:cost", "main.c:7:n") == [
        (7, "return", "`n * 2` is returned from `twice`, using `n`."),
        (11, "data", "`cost` is assigned here, using `twice(argc)`."),
        (14, "criterion", "`cost` is the criterion."),
    ]


def test_an_argument():
    assert [sentence for *_, sentence in why(SHOP, "main.c:7:n", "main.c:11:argc")] == [
        "`argc` is passed to `twice`.",
        "`twice` receives `n` from its caller.",
        "`n` is the criterion.",
    ]


def test_a_call_does_not_depend_on_its_arguments():
    source = "static int h(int a, int b) {\n return a + b; }\nint f(int p) {\n return h(p, 2); }"
    assert [sentence for *_, sentence in why(source, "main.c:2:a + b", "main.c:3:p")] == [
        "`f` receives `p` from its caller.",
        "`p` is passed to `h`.",
        "`h` receives `a` from its caller.",
        "`a + b` is the criterion.",
    ]


def test_a_forward_chain_starts_at_the_criterion():
    steps = why(SHOP, "main.c:11:cost", "main.c:16:due", forward=True)
    assert steps[0] == (11, "criterion", "`cost` is the criterion.")
    assert [line for line, *_ in steps] == [11, 14, 15, 16]


def test_the_chain_is_the_shortest():
    source = "int f(int a) {\n int b = a;\n int c = b;\n int d = c + a;\n return d;\n}"
    assert [line for line, *_ in why(source, "main.c:5:d", "main.c:1:a")] == [1, 4, 5]


def test_a_jump():
    source = (
        "int f(int a) {\n int r = 0;\n while (a--) {\n if (a == 3)\n break;\n r++; }\n return r; }"
    )
    (first, *_) = why(source, "main.c:7:r", "main.c:5")
    assert first == (5, "control", "`break` decides whether the next step is reached.")


def test_an_exception():
    source = """
        class A {
          static void check(int n) {
            if (n < 0)
              throw new IllegalStateException();
          }
          static int f(int n) {
            int r = 0;
            try { check(n); }
            catch (IllegalStateException e) {
              r = 1; }
            return r;
          }
        }
    """
    steps = why(source, "A.java:11:r", "A.java:4")
    assert (steps[0][:2], steps[-1][0]) == ((4, "exception"), 11)
    assert "`check(n)` may fail" in steps[1][2]


@pytest.mark.parametrize(
    ("about", "options"),
    [
        ("main.c:4", {}),
        ("main.c:12", {}),
        ("main.c:13", {"thin": True}),
        ("main.c:3", {"function_scope": True}),
    ],
)
def test_what_is_not_lit_has_no_chain(about, options):
    assert why(SHOP, "main.c:16:due", about, **options) == []


def test_in_a_chop_the_chain_leads_to_its_end():
    chop = {"criterion": "main.c:11:cost", "to": "main.c:16:due"}
    assert [line for line, *_ in why(SHOP, about="main.c:15", **chop)] == [15, 16]
    assert why(SHOP, about="main.c:13", **chop) == []


@pytest.mark.parametrize("forward", [False, True])
@pytest.mark.parametrize(
    ("example", "backward_from", "forward_from"),
    [
        ("checkout", "main.c:18:bill.goods", "main.c:11"),
        ("weblog", "Report.java:21:failureRate", "Request.java:11:status"),
    ],
)
def test_all_that_is_lit_has_a_chain(request, example, backward_from, forward_from, forward):
    sources = (request.config.rootpath / "examples" / example).rglob("*")
    files = {
        path.name: path.read_text() for path in sources if path.suffix in (".c", ".h", ".java")
    }
    with workspace_of(files) as workspace:
        criterion = workspace.criterion(forward_from if forward else backward_from)
        queries = queries_for(workspace, [criterion], Options(forward=forward))
        places = [
            (file.document, word.span())
            for file in answer(queries).files
            for span in file.ranges
            for word in re.compile(rb"\w+").finditer(file.document.data, *span)
        ]
        assert len(places) > 10
        for document, (start, _) in places:
            about = workspace.finder(document.path).at_cursor(start)
            where = document.path, document.position(start)
            assert explain(queries, about).reasons, where


def test_an_exception_is_not_passed_off_as_a_read(request):
    folder = request.config.rootpath / "examples/weblog"
    files = {path.name: path.read_text() for path in folder.rglob("*.java")}
    steps = why(files, "Report.java:21:failureRate", "Traffic.java:21")
    assert [step[:2] for step in steps[:3]] == [(21, "exception"), (22, "control"), (23, "memory")]
    assert "may fail" in steps[0][2]


GUESSES = """
    int unknown(int);
    int f(int a) {
      int quick = unknown(a);
      int b = a;
      int c = b;
      int d = c;
      return quick + d;
    }
"""


def test_a_longer_chain_is_better_than_one_with_a_guess():
    assert [line for line, *_ in why(GUESSES, "main.c:7:quick + d", "main.c:2:a")] == [
        2,
        4,
        5,
        6,
        7,
    ]


def test_a_guess_is_marked_with_its_reason(tmp_path, monkeypatch, capsys):
    write_files(tmp_path, {"a.c": GUESSES[1:]})
    monkeypatch.chdir(tmp_path)
    words = ["why", "a.c:7:quick", "--about", "a.c:2:a"]
    assert run(words) == 0
    assert "This is a guess: unknown has no source or model here." in capsys.readouterr().out
    assert run([*words, "--format", "json"]) == 0
    steps = json.loads(capsys.readouterr().out)["steps"]
    assert [step["guessed"] for step in steps] == [False, True, False]
    assert (steps[1]["text"], steps[2]["plain"]) == (
        "int quick = unknown(a);",
        "quick is the criterion.",
    )


def test_two_lines_of_one_function_need_no_other_function():
    callers = "".join(f"int g{n}(int n) {{ return f(n); }}\n" for n in range(20))
    source = "int f(int a) {\n int b = a;\n return b; }\n" + callers
    with workspace_of(source) as workspace:
        queries = queries_for(workspace, [workspace.criterion("main.c:3:b")], Options())
        before = Body.first_graphs
        assert len(explain(queries, workspace.criterion("main.c:2")).reasons) == 2
        assert Body.first_graphs - before == 1


def test_a_search_that_ends_at_its_limit_says_so(monkeypatch):
    monkeypatch.setattr(chains, "MOST_WORK", 3)
    [(_, kind, sentence)] = why(SHOP, "main.c:16:due", "main.c:3:price")
    assert kind == "assumed" and "no chain to show" in sentence


def test_a_chain_from_a_declaration_begins_at_a_use():
    steps = why(
        "int g;\nint f(void) {\n int a = g;\n return a;\n}", "main.c:1:g", "main.c:4", forward=True
    )
    assert [line for line, *_ in steps] == [1, 3, 4]


def test_the_command(tmp_path, monkeypatch, capsys):
    name = "a\x1b[2J.c"
    source = 'int f(int a) {\n int b = "\x1b[31m"[a];\n int c = 0;\n return b;\n}'
    write_files(tmp_path, {name: source})
    monkeypatch.chdir(tmp_path)

    def output(about, *words):
        assert run(["why", f"{name}:4:b", "--about", f"{name}:{about}", *words]) == 0
        return capsys.readouterr().out

    assert output("2:a").splitlines() == [
        "a␛[2J.c:2:18: `b` is assigned here, using `a`.",
        '    int b = "␛[31m"[a];',
        "a␛[2J.c:4:9: `b` is the criterion.",
        "    return b;",
    ]
    assert "is not in the slice" in output("3")
    steps = json.loads(output("2:a", "--format", "json"))["steps"]
    assert [step["location"]["range"]["start"]["line"] for step in steps] == [1, 3]
    assert run(["why", f"{name}:4:b", "--about", f"{name}:9"]) == 2
    assert "no such line" in capsys.readouterr().err


def test_the_part_of_the_criterion_that_reads_memory_is_named():
    source = "int g;\nint f(int n) {\n g = n;\n return g + 1;\n}"
    assert [sentence for *_, sentence in why(source, "main.c:4:g + 1", "main.c:3:g")] == [
        "`g` is written here.",
        "`g` is read here.",
        "`g + 1` is the criterion.",
    ]


CALLED_TWICE = """\
int total;
int add(int n, int stop) {
  if (stop)
    return 0;
  int sum = total + n;
  total = n;
  int twice = n * 2;
  return twice;
}
int main(void) { int first = add(1, 0); add(2, 0); return first; }
"""


@pytest.fixture
def ask(tmp_path, monkeypatch, capsys):
    write_files(tmp_path, {"a.c": CALLED_TWICE})
    monkeypatch.chdir(tmp_path)

    def output(line, *words):
        assert run(["why", "a.c:5:sum", "--about", f"a.c:{line}", *words]) == 0
        return capsys.readouterr().out

    return output


@pytest.mark.parametrize(("line", "grade"), [(2, "value"), (3, "reach"), (6, "carried"), (7, None)])
def test_the_grade_is_told(ask, line, grade):
    assert json.loads(ask(line, "--format", "json"))["grade"] == grade
    assert (f"Grade: {grade}." in ask(line)) == (grade in ("reach", "carried"))


def test_what_a_grade_leaves_out_is_not_called_irrelevant(ask):
    assert ask(3, "--grade", "value").endswith("is not in the slice at grade value.\n")


def test_carried_code_with_no_chain_is_said_to_be_kept(ask):
    """Function scope does not look at what the callers do with the result."""
    assert "is not in the slice" in ask(7)
    told = json.loads(ask(7, "--scope", "function", "--format", "json"))
    [step] = told["steps"]
    assert (told["grade"], step["kind"]) == ("carried", "assumed")
    assert "kept as carried, with no chain to show" in step["sentence"]
