"""Generated code works, and past a limit nothing that matters is dimmed."""

import pytest

from slicelens_grammars.c.preprocessor import directives, macros, state
from tests.c.frontends import Project
from tests.support import check

BODIES = {
    "long function": "x += a;\n" * 10_000,
    "wide switch": "switch (a) {"
    + "".join(f"case {i}: x = a; break;\n" for i in range(2000))
    + "}",
    "stacked cases": "switch (a) {" + "".join(f"case {i}:\n" for i in range(2000)) + "x = a; }",
    "else-if chain": " else ".join(f"if (a == {i}) x = {i};\n" for i in range(1000)),
    "long sum": "x = " + " + ".join(["a"] * 5000) + ";",
    "long string": "x = a + " + '"text"\n' * 5000 + "[1];",
    "deep parentheses": "x = " + "(" * 2000 + "a" + ")" * 2000 + ";",
    "deep blocks": "{" * 500 + "x = a;" + "}" * 500,
    "large table": "static int t[] = {" + "1, -2, " * 20_000 + "}; x = t[a];",
}


def function_around(body):
    return f"""int f(int a, int b) {{
  int x = 0;
  a++; //= in
  b++; //= out
  {body}
  return x; //= slice`x`
}}"""


@pytest.mark.parametrize("body", BODIES.values(), ids=BODIES)
def test_generated_code(body):
    assert not check(function_around(body)).assumptions


def test_a_macro_that_explodes_keeps_what_it_names(monkeypatch):
    monkeypatch.setattr(macros, "CALL_LIMIT", 10_000)
    doubling = "".join(f"#define M{i + 1} M{i} M{i}\n" for i in range(60))
    result = check(f"#define M0 x += a;\n{doubling}" + function_around("M60; //= in"))
    assert any("M60 is too big" in remark.message for remark in result.assumptions)


def test_many_large_macros_share_one_budget(monkeypatch):
    monkeypatch.setattr(state, "EXPANSION_LIMIT", 5000)
    check("#define M x += a + a + a + a;\n" + function_around("M\n" * 1000))


def test_macro_calls_nested_too_deeply(monkeypatch):
    monkeypatch.setattr(macros, "NESTING_LIMIT", 20)
    result = check("#define M(e) e\n" + function_around("M(" * 30 + "x = a" + ")" * 30 + ";"))
    assert any("is too big" in remark.message for remark in result.assumptions)


@pytest.mark.parametrize("times", [1, 2])
def test_a_header_that_includes_itself(times):
    project = Project({"main.c": '#include "a.h"\nint x;', "a.h": '#include "a.h"\n' * times})
    assert [unit.name for unit in project.outline().units] == ["x"]
    assert "too deep, too many or too big" in project.reasons()[0]


@pytest.mark.parametrize("limit", ["INCLUDE_DEPTH_LIMIT", "INCLUDE_LIMIT"])
def test_past_the_limits_on_includes_a_new_header_is_still_read(limit, monkeypatch):
    monkeypatch.setattr(directives, limit, 5)
    files = {f"h{i}.h": f'#include "h{i + 1}.h"\n' for i in range(8)}
    files["h8.h"] = '#define SET x = a\n#include "h0.h"\n'
    result = check(files | {"main.c": '#include "h0.h"\n' + function_around("SET; //= in")})
    assert any('"h0.h" is left out' in remark.message for remark in result.assumptions)


def test_an_include_of_a_device_is_a_missing_header():
    result = check('#include "/dev/zero"\n' + function_around("x = a;"))
    assert "was not found" in result.assumptions[0].message


@pytest.mark.parametrize("brackets", ["()", "{}"])
def test_a_function_nested_too_deeply_is_one_unparsed_statement(brackets):
    nested = brackets[0] * 3000 + "a" + ";" * (brackets == "{}") + brackets[1] * 3000
    project = Project(f"int f(int a) {{ {nested}; }}")
    assert project.reasons() == ["this function is nested too deeply"]


def test_conditionals_nest_to_any_depth():
    check(function_around("\n#if 1" * 40_000 + "\nx = a;" + "\n#endif" * 40_000))


def test_unknown_conditions_nested_too_deeply_keep_what_they_name():
    nested = "\n#if HAVE_A" * 300 + "\nx = a; //= kept`a`" + "\n#endif" * 300
    result = check('#include "config.h"\n' + function_around(nested))
    assert any("nested too deeply" in remark.message for remark in result.assumptions)


def test_a_huge_run_of_parentheses_is_cut_short():
    project = Project(f"int f(int a) {{ return {'(' * 500_000}a{')' * 500_000}; }} int g;")
    assert project.reasons() == ["this function is nested too deeply"]
    assert list(project.keys()) == ["f", "g"]
    assert len(project.translation().stream.texts) < 10_000
