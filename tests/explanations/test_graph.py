import pytest

from slicelens import Options
from slicelens.explanations.graph import slice_graph
from slicelens.queries.query import queries_for
from tests.support import workspace_of

SOURCE = """
    int twice(int n)
    { return n * 2; }
    int f(int a, int b)
    {
      int x = twice(a);
      int y = 0;
      if (b)
        y = x;
      int z = 5;
      return y;
    }
"""


def graph_of(criterion, to=None, limit=None, source=SOURCE, **options):
    with workspace_of(source) as workspace:
        targets = [workspace.criterion(to)] if to else []
        queries = queries_for(
            workspace, [workspace.criterion(criterion)], Options(**options), targets
        )
        return slice_graph(queries, limit)


def lines(graph):
    return {statement.line for statement in graph.statements}


def edges(graph):
    line = [statement.line for statement in graph.statements]
    return {(line[source], line[target], kind) for source, target, kind in graph.dependences}


def test_statements_and_their_dependences():
    graph = graph_of("main.c:10:y")
    assert lines(graph) == {1, 2, 3, 5, 6, 7, 8, 10}
    assert [each.text for each in graph.statements if each.criterion] == ["return y;"]
    assert edges(graph) >= {(8, 10, "data"), (6, 10, "data"), (7, 8, "control"), (2, 5, "return")}
    assert (5, 1, "argument") in edges(graph)
    assert graph.complete


def test_edges_point_the_same_way_in_a_forward_slice():
    assert edges(graph_of("main.c:5:x", forward=True)) == {(5, 8, "data"), (8, 10, "data")}


def test_a_chop_holds_only_what_lies_between():
    assert edges(graph_of("main.c:3:b", to="main.c:10:y")) == {
        (3, 7, "data"),
        (7, 8, "control"),
        (8, 10, "data"),
    }


def test_function_scope_leaves_the_callee_out():
    assert lines(graph_of("main.c:10:y", function_scope=True)) == {3, 5, 6, 7, 8, 10}


def test_a_limit_keeps_the_nearest():
    graph = graph_of("main.c:10:y", limit=3)
    assert (lines(graph), graph.complete) == ({6, 8, 10}, False)


GUARDED = """
    int last;
    int f(int a, int stop)
    {
      int b = a + last;
      int c = b;
      if (stop)
        return 0;
      int d = c;
      last = a;
      return d;
    }
"""


def grades(graph):
    return {each.line: each.grade for each in graph.statements if each.line > 2}


@pytest.mark.parametrize("function_scope", [False, True])
def test_each_statement_has_its_grade(function_scope):
    def found(**options):
        return grades(
            graph_of("main.c:8:d", source=GUARDED, function_scope=function_scope, **options)
        )

    value = dict.fromkeys([4, 5, 8], "value")
    assert found(grade="value") == value
    assert found(grade="reach") == value | {6: "reach", 7: "reach"}
    assert found() == value | {6: "reach", 7: "reach", 9: "carried"}


def test_a_limit_keeps_far_values_before_near_guards():
    graph = graph_of("main.c:8:d", source=GUARDED, limit=3)
    assert [each.line for each in graph.statements] == [8, 5, 4]
    assert edges(graph) == {(4, 5, "data"), (5, 8, "data")}


def test_depth():
    assert lines(graph_of("main.c:10:y", depth=0)) == {3, 5, 6, 7, 8, 10}
    assert 2 in lines(graph_of("main.c:10:y", depth=1))


def test_a_guards_many_sources_do_not_crowd_out_far_values():
    stores = "".join(f"if (n == {n}) stop = {n};\n" for n in range(400))
    source = (
        "int stop; int scale(int n) {\n n++;\n n++;\n n++;\n return n; }\n"
        "int f(void) {\n if (stop) return 0;\n int a = scale(1);\n int b = a;\n return b; }\n"
        f"void set(int n) {{\n{stores} f(); }}"
    )
    graph = graph_of("main.c:10:b", source=source, limit=8)
    assert (lines(graph), graph.complete) == ({1, 2, 3, 4, 5, 8, 9, 10}, False)
