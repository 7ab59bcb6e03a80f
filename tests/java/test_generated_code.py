"""Code of a size and depth that only programs write."""

import pytest

from slicelens.ir.ops import WRITE
from tests.java.hosts import Project
from tests.support import check

METHOD = """
class Generated {{
  static int run(int n, String s, StringBuilder b) {{
    int x = n; //= in
    int spare = n; //= out
{}
    return x; //= slice`x`
  }}
}}
"""

BODIES = {
    "long method": "\n".join(f"int v{i} = x + {i}; x = v{i};" for i in range(3000)),
    "switch": "switch (n) {"
    + "".join(f"case {i}: x += {i}; break;\n" for i in range(2000))
    + "default: x++; }",
    "else-if": "\nelse ".join(f"if (n == {i}) x += {i};" for i in range(1000)),
    "concatenation": "x += (s" + ' + "a" + n' * 2500 + ").length();",
    "conjunction": "if (n > 0" + " && n > 1" * 1000 + ") x++;",
    "call chain": "x += s" + ".trim()" * 1000 + ".length();",
    "parentheses": "x += " + "(" * 1000 + "n" + ")" * 1000 + ";",
}


@pytest.mark.parametrize("shape", BODIES)
def test_it_is_sliced_exactly(shape):
    result = check(METHOD.format(f"{BODIES[shape]} //= in"))
    assert not result.assumptions


def test_blocks_past_the_limit_are_kept_whole_and_reported():
    result = check(
        METHOD.format("{" * 3000 + "x += s.length();" + "}" * 3000 + " //= in").replace(
            "//= out", ""
        )
    )
    assert "This code is nested too deeply" in {remark.message for remark in result.assumptions}


def test_what_is_too_deep_for_the_stack_is_kept_whole_and_reported():
    body = "x += " + "(" * 100_000 + "n" + ")" * 100_000 + ";"
    project = Project({"Generated.java": METHOD.format(body)})
    (function,) = project.lower("Generated.java", "Generated.run").functions
    assert "This code is nested too deeply" in {note.message for note in function.approximations}
    written = {
        function.variables[d]
        for op, d in zip(function.ops, function.details, strict=True)
        if op == WRITE
    }
    assert {"n", "x"} <= written
