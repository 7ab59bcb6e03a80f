"""Macro calls at file scope whose header is missing."""

import pytest

from tests.c.frontends import Project
from tests.support import check

PROGRAM = """
#include <missing.h>
static int direction, unrelated;
static int order(int a) {
  return direction * a; //= in
}
%s
int main(int argc, char **argv) {
  direction = argc; //= in
  unrelated = argc; //= out
  int first = generated(); //= in
  order(1);
  return first; //= slice`first`
}
"""


@pytest.mark.parametrize(
    "call",
    [
        "GENERATE(shelf, order); //= kept",
        "GENERATE(shelf, order) //= kept",
        "DECLARE(shelf)\nGENERATE(shelf, order)\nDECLARE(other) //= kept",
        "static GENERATE(shelf, 2 + 3, &order); //= kept",
        "generate(int, order); //= kept",
        "GENERATE(struct shelf, { .compare = order }); //= kept",
        "TABLE(shelf) = { order, 0 }; //= kept",
        "static SORTED(order) shelf;",
        "struct shelf HOOK(shelf, order);",
        'asm("generated:\\n\\tjmp order");',
        '#include "generate.def"',
        '#include "generate.h"',
    ],
)
def test_a_function_that_is_named_may_be_called_by_unknown_code(call):
    included = dict.fromkeys(("generate.def", "generate.h"), "GENERATE(shelf, order);")
    result = check({"main.c": PROGRAM % call} | included)
    assert any("unknown code may use `order`" in each.message for each in result.assumptions)


@pytest.mark.parametrize("before", ["static int hits;", ""])
def test_a_variable_that_is_named_may_be_written_by_unknown_code(before):
    check(f"""
        #include <missing.h>
        {before}
        DEFINE_COUNTER(hits);
        int main(int argc, char **argv) {{
          int unused = argc; //= out
          count(argc); //= in
          return hits; //= slice`hits`
        }}
        """)


def test_the_body_after_a_macro_call_may_be_what_an_undeclared_function_runs():
    check("""
        #include <missing.h>
        static int ticks, other;
        HANDLER(tick) { ticks++; }
        int count(void) {
          ticks = 0; //= in
          other = 0; //= out
          tick(); //= in
          return ticks; //= slice`ticks`
        }
        """)


@pytest.mark.parametrize(
    "declaration",
    [
        "size(char *order, int direction);",
        "size(order) int order; { return order; }",
        "EXPORT(int)\nsize(int order) { return order; }",
        "Result (*handler)(int order);",
        "int MAX(int order, int direction);",
        "_Static_assert(sizeof direction == 4, 'x');",
    ],
)
def test_a_declaration_is_no_macro_call(declaration):
    project = Project(f"static int direction; int order(int);\n{declaration}\n")
    assert not project.outline().assumptions and not project.outline().approximations


def test_an_edit_of_a_body_moves_the_calls_after_it():
    text = "FIRST(a);\nint f(void) { return 1; }\nSECOND(f, b);\n"
    project, edited = Project(text), text.replace("1", "1 + 2 + 3")
    project.everything()
    project.write("main.c", edited)
    assert project.everything() == Project(edited).everything()
