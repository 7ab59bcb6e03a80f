import random

import pytest

from slicelens.ir.language import Dependency
from slicelens_grammars.c.tokens import words_of
from tests.c.frontends import ROOT, Project, gcc

EXPANSIONS = {
    "rescanning": "#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)",
    "self reference": "#define x x + y\n#define y x * 2\nx y",
    "painted in an argument": "#define id(a) a\n#define z z[0]\nid(id(z))",
    "name without a call": "#define f(a) a\nint f; f\n(1) f",
    "name as an argument": "#define t(a) a\n#define g(a) -a\nt(t(g)(0) + t)(1)",
    "call left open": "#define f(a) [a]\n#define h f(~\nh 5)",
    "commas in parentheses": "#define first(a, b) a\nfirst((1, 2), 3) first(, 1)",
    "braces do not group": "#define second(a, b) b\nsecond({1, 2})",
    "pasting": "#define cat(a, b, c) a##b##c\ncat(1,2,3) cat(,4,5) cat(6,,7) cat(8,9,) cat(,,)",
    "pasted operator": "#define op(a) a ## =\nx op(<<) 1",
    "pasted macro": "#define cat(a, b) a##b\n#define xy 1\n#define x 2\ncat(x, y)",
    "pasting without parameters": "#define hash a ## b\nhash",
    "stringifying": '#define s(a) #a\n#define xs(a) s(a)\n#define n 4\ns(n) xs(n) s(a + "b\\n")',
    "variadic": "#define v(a, ...) a(__VA_ARGS__)\nv(f) v(f,) v(f, 1, (2, 3))",
    "named variadic": "#define v(rest...) f(rest)\nv() v(1, 2)",
    "comma before nothing": "#define v(a, ...) f(a, ##__VA_ARGS__)\nv(1) v(1, 2, 3)",
    "optional part": "#define v(a, ...) f(a __VA_OPT__(, g(__VA_ARGS__)))\nv(1) v(1, 2)",
    "counting": "#define n(a, b, c, d, ...) d\n#define c(...) n(__VA_ARGS__, 3, 2, 1)\nc(x, y)",
    "deferred": "#define e()\n#define d(m) m e()\n#define r(x) x\n#define a() 1\nd(a)() r(d(a)())",
    "space before parameters": "#define f (a) a\nf(1)",
    "comments": '#define a 1 /* one\n two */ + 2 // three\n/* c */ # define b \'"\'\na b "/*" a',
    "splices": "#define long_\\\nname 1 + \\\n 2 \\\n\nlong_name lo\\\nng_name",
    "redefinition": "#define a 1\na\n#undef a\na\n#define a 2\na",
    "pushed": '#define a 1\n#pragma push_macro("a")\n#undef a\na\n#pragma pop_macro("a")\na',
    "digraphs": "%:define cat(a, b) a %:%: b\n%:if (0, 1)\ncat(x, y)\n%:endif",
    "pushed by the operator": '#define a 1\n_Pragma("push_macro(\\"a\\")")\n#undef a\n'
    'a _Pragma("pop_macro(\\"a\\")") a',
    "numbers": "#define e 9\n#define x 8\n1e+e 0x1p-x 1.x .5e e",
    "branches": "#if 0\n#if 1\nb\n#else\nc\n#endif\n#elif 2 > 1\nd\n#elif 1\ne\n#else\nf\n#endif",
    "defined": "#define a\n#define h defined(a)\n#if defined a && !defined(b) && h\nyes\n#endif",
    "unsigned condition": "#if -1 < 0u || (0 && 1 / 0) || -7 / 2 != -3\nno\n#else\nyes\n#endif",
    "character condition": "#if 'a' == 97 && '\\n' == 10 && (2 ? 3 : 0) << 40\nyes\n#endif",
    "prose that is skipped": "#if 0\nit's not C # at all\n#endif\nyes",
    "closing brace in a call": "#define id(a) a\nid({\n}\n) id(2)",
    "limits": "#include <limits.h>\n#if LONG_MAX > INT_MAX && (UINT_MAX >> 30) >= 3\nyes\n#endif",
}


@pytest.mark.parametrize("source", EXPANSIONS.values(), ids=EXPANSIONS)
def test_expands_as_gcc_does(source):
    assert Project(source).words().split() == " ".join(words_of(gcc(source, "-E", "-P"))).split()


def test_random_macros_expand_as_gcc_does():
    rng = random.Random(1)
    source = "".join(_random_macros(rng) for _ in range(400))
    assert Project(source).words().split(";") == " ".join(words_of(gcc(source, "-E", "-P"))).split(
        ";"
    )


def _random_macros(rng):
    arities = {"A": None, "B": None, "F": 1, "G": 2, "H": 1}

    def text(parameters, depth):
        parts = []
        for _ in range(rng.randint(0, 3)):
            word = rng.choice([*arities, *parameters, *parameters, "x", "+"])
            if arities.get(word) and depth:
                word += f"({', '.join(text(parameters, depth - 1) for _ in range(arities[word]))})"
            parts.append(word + " 0" * bool(arities.get(word)))
        return " ".join(parts)

    lines = []
    for name, arity in arities.items():
        parameters = ["a", "b"][: arity or 0]
        head = f"{name}({', '.join(parameters)})" if arity else name
        pasted = " p ## q" * rng.randint(0, 1)
        lines.append(f"#undef {name}\n#define {head} {text(parameters, 1)}{pasted}\n")
    return f"{''.join(lines)}{text([], 2)} ;\n"


def test_tokens_map_to_the_call_and_arguments_to_themselves():
    source = "#define ADD(a, b) a + b\nint x = ADD(one, 2);"
    stream = Project(source).translation().stream
    sites, extents = stream.positions(0, len(stream.texts))

    def lit(word):
        site = sites[stream.texts.index(word)]
        return [source[start:end] for start, end in zip(site[::2], site[1::2], strict=True)]

    assert lit("+") == ["ADD", "(", ",", ")"]
    assert lit("one") == ["one", "ADD", "(", ",", ")"]
    assert source[slice(*extents[stream.texts.index("+")])] == "ADD(one, 2)"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_inactive_branches_and_comments(newline):
    source = "#if 0\nint a;\n#elif 1\nint b; // b\n#else\n#define C \\\n 1\n#endif\n"
    source = source.replace("\n", newline)
    outline = Project(source).outline()
    assert [source[slice(*span)] for span in outline.inactive] == [
        "int a;",
        f"#define C \\{newline} 1",
    ]
    assert [source[slice(*span)] for span in outline.comments] == ["// b"]
    assert [unit.name for unit in outline.units] == ["b"]


def test_headers_are_found_beside_the_file_then_on_the_path_then_nearest():
    project = Project(
        {
            "src/main.c": '#include "a.h"\n#include "b.h"\n#include <lib/c.h>',
            "src/a.h": "beside",
            "path/a.h": "wrong",
            "path/b.h": "on_path",
            "src/b/b.h": "wrong",
            "src/x/lib/c.h": "nearest",
            "src/c.h": "wrong",
            "lib/c.h": "wrong",
        },
        include_paths=["path"],
    )
    assert project.words("src/main.c") == "beside on_path nearest"


def test_a_standard_header_is_not_looked_for_in_the_workspace():
    project = Project({"main.c": "#include <stdio.h>\nEOF", "compat/stdio.h": "wrong"})
    assert project.words() == "( - 1 )"
    assert not project.outline().assumptions


def test_computed_next_and_tested_includes():
    files = {
        "main.c": '#define NAME <a.h>\n#include NAME\n#include "once.h"\n#include "once.h"\n'
        '#if __has_include("once.h") && !__has_include(<absent.h>)\ntested\n#endif',
        "one/a.h": "first\n#include_next <a.h>",
        "two/a.h": "second",
        "once.h": "#pragma once\nonce",
    }
    assert Project(files, include_paths=["one", "two"]).words() == "first second once tested"


def test_a_missing_header_is_reported_at_the_include_that_leads_to_it():
    source = '#include "a.h"\nint x;'
    outline = Project({"main.c": source, "a.h": "#include <config.h>"}).outline()
    ((start, end, message),) = outline.assumptions
    assert source[start:end] == '#include "a.h"'
    assert "<config.h> was not found" in message
    assert Dependency(f"{ROOT}/a.h") in outline.depends_on


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("#if 1 +\n#endif", "the condition `1 +` is not understood"),
        ("#if 1\nint x;", "has no #endif"),
        ("#else\nint x;", "#else has no #if"),
    ],
)
def test_damaged_conditionals_are_reported(source, reason):
    (message,) = Project(source).reasons()
    assert reason in message
