"""Conditions that a missing header decides. Slices are in tests/cases/unknown_conditions."""

import itertools
import random
import subprocess

import pytest

from slicelens.extraction.reduce import extract
from slicelens.render.text import render_slice
from tests.c.frontends import Project, gcc
from tests.support import workspace_of

SWITCHED = "#ifdef HAVE_A\nint a;\n#else\nint b;\n#endif\n"


def messages(project, name="main.c"):
    return [note.message for note in project.outline(name).assumptions]


@pytest.mark.parametrize(
    ("before", "settings", "names"),
    [
        ("", {}, ["b"]),
        ('#include "gone.h"', {}, ["a", "b"]),
        ('#include "gone.h"', {"harmless_headers": ["gone.h"]}, ["b"]),
        ("#include <config.h>", {}, ["a", "b"]),
        ("#include <vendor.h>", {}, ["b"]),
        ('#ifdef HAVE_CONFIG_H\n#include "config.h"\n#endif', {}, ["a", "b"]),
        ('#if 0\n#include "config.h"\n#endif', {}, ["b"]),
        ('#include "config.h"\n#undef HAVE_A', {}, ["b"]),
        ('#include "config.h"', {"defines": ["HAVE_A"]}, ["a"]),
        ("#define HAVE_A", {"unknown": ["HAVE_A"]}, ["a", "b"]),
    ],
)
def test_which_branches_are_read(before, settings, names):
    assert list(Project(f"{before}\n{SWITCHED}", **settings).keys()) == names


def test_what_a_header_lacks_puts_only_build_switches_in_doubt():
    other = "#ifdef CHECKED\nint c(void) { return 3; }\n#endif\n"
    files = {"main.c": f'#include "own.h"\n{SWITCHED}\n{other}', "own.h": '#include "version.h"'}
    assert list(Project(files).keys()) == ["a", "b"]


@pytest.mark.parametrize(
    ("templates", "names"),
    [
        ({"config.h.in": "/* @see@ */\n#undef HAVE_B"}, ["b"]),
        ({"config_h.in": "#undef HAVE_A"}, ["a", "b"]),
        ({"cmake/config.h.in": "#cmakedefine HAVE_B 1"}, ["b"]),
        ({"config.h.in": "#undef HAVE_B", "config.h.cmake": "#cmakedefine01 HAVE_A"}, ["a", "b"]),
        ({"config.h.in": "#define HAVE_A @A@"}, ["a", "b"]),
        ({"config.h.in": "#define HAVE_@WHAT@ 1"}, ["a", "b"]),
        ({"config.h.in": "@MORE_DEFINES@"}, ["a", "b"]),
        ({"config.h.in": '#include "more.h"'}, ["a", "b"]),
    ],
)
def test_a_template_tells_what_its_missing_header_may_define(templates, names):
    project = Project({"main.c": f"#include <config.h>\n{SWITCHED}", **templates})
    assert list(project.keys()) == names


def test_an_edited_template_counts():
    project = Project({"main.c": f'#include "config.h"\n{SWITCHED}', "config.h.in": ""})
    assert list(project.keys()) == ["b"]
    project.write("config.h.in", "#undef HAVE_A")
    assert list(project.keys()) == ["a", "b"]


def test_a_branch_that_only_fails_is_no_alternative():
    source = "#ifdef HAVE_A\n#define n 1\n#else\n#error no way\n#endif\nn"
    assert Project(f'#include "config.h"\n{source}').words() == "1"


def test_a_compile_command_settles_whether_there_is_a_config_header():
    files = {
        "main.c": f'#ifdef HAVE_CONFIG_H\n#include "config.h"\n#endif\n{SWITCHED}',
        "compile_commands.json": '[{"file": "main.c", "command": "cc -c main.c"}]',
    }
    assert list(Project(files).keys()) == ["b"]


def test_a_missing_library_does_not_change_the_headers_after_it():
    tested = "#ifdef VENDOR_NEW\nint {};\n#endif\n"
    files = {
        "main.c": '#include "wrap.h"\n#include "own.h"\n' + tested.format("in_main"),
        "wrap.h": "#include <vendor.h>",
        "own.h": tested.format("in_own"),
    }
    assert Project(files).words() == "int in_main ;"


def test_switches_are_listed_where_they_are_tested_or_included():
    files = {
        "main.c": f'#include "config.h"\n#include "a.h"\n{SWITCHED}',
        "a.h": "#if B > C\n;\n#endif",
    }
    assert messages(Project(files))[1:] == [
        'the configuration does not settle B, C, so "a.h" is read both ways',
        "the configuration does not settle HAVE_A, so every branch is kept",
    ]


def test_an_error_is_reported_only_if_it_is_reached_for_certain():
    source = "#ifndef READY\n#error run configure\n#endif\n"
    assert "`#error run configure` is reached" in messages(Project(source))[0]
    assert not messages(Project(source, defines=["READY"]))
    assert not any("#error" in each for each in messages(Project(f'#include "config.h"\n{source}')))


def test_a_header_that_appears_settles_the_conditions():
    source = '#include "config.h"\nint f(int n) {\n#ifdef HAVE_A\nn++;\n#endif\nreturn n; }'
    project = Project(source)
    before = project.keys()
    project.write("config.h", "")
    assert project.keys() != before
    assert project.everything() == Project({"main.c": source, "config.h": ""}).everything()


def test_too_many_readings_are_kept_whole_and_reported():
    terms = "".join(f"#ifdef HAVE_{n}\n+ g({n})\n#endif\n" for n in range(12))
    project = Project(f'#include "config.h"\nint f(void) {{ return 0\n{terms}; }}')
    assert project.reasons() == [
        "the branches of the conditionals here cannot be analysed together"
    ]


WINDOWS = """\
int main(int n, char **words) {
  int a = n + 1;
  int b = n + 2;
#ifdef __linux__
  n = b;
#elif defined(_WIN32)
#if LEVEL > 1
  n = a;
#endif
#endif
  return n;
}
"""


def test_a_criterion_in_inactive_code_switches_it_on_for_its_own_slice():
    with workspace_of({"main.c": WINDOWS}) as workspace:
        plain = render_slice(workspace.slice("main.c:11:n"), colour=False)
        switched = render_slice(workspace.slice("main.c:8:a"), colour=False)
        assert render_slice(workspace.slice("main.c:11:n"), colour=False) == plain
    assert "-  8 |   n = a;" in plain and "   2 |   int a" in plain
    assert ">  2 |   int a" in switched and "   3 |   int b" in switched
    assert "does not settle __linux__, _WIN32" in switched


SWITCHES = ("HAVE_A", "HAVE_B", "HAVE_C")
MACROS = """\
#include "config.h"
#ifdef HAVE_A
#define PICK(x, y) (x)
#define STEP(x, y) x += y
#define CHECKED(x, y) (x++, (y))
#define CELL(x, y) (x)
#elif defined(HAVE_B)
#define PICK(x, y) (y)
#define STEP(x, y)
#define CHECKED(x, y) (y)
#define CELL(x, y) (y)
#else
#define PICK(x, y) 1
#define STEP(x, y) do { y ^= x; } while (0)
#define CHECKED(x, y) (x & 1 ? y : 0)
#define CELL(x, y) (y)
#endif
"""


def _statement(rng, depth):
    a, b, c = (f"v{rng.randrange(6)}" for _ in range(3))
    test = f"\n#if{rng.choice(['def', 'ndef'])} {rng.choice(SWITCHES)}\n"
    forms = [
        f"{a} = {b} * 3 + 1;",
        f"{a} = PICK({b}, {c}) + 2;",
        f"STEP({a}, {b});",
        f"{{ unsigned t = CHECKED({b}, CHECKED({c}, {a})); {a} = t; }}",
        f"CELL({a}, {b}) = {c};",
        f"{a} = {b}{test} + {c}\n#endif\n;",
    ]
    if not depth or rng.random() < 0.4:
        return rng.choice(forms)
    one, other = _statement(rng, depth - 1), _statement(rng, depth - 1)
    return rng.choice(
        [
            f"{test}{one}\n#else\n{other}\n#endif\n",
            f"{{{test}{one}\n{other}\n#endif\n}}",
            f"if ({a} & 1) {{ {one} }}{test}else {{ {other} }}\n#endif\n",
            f"{test}if ({a} & 2)\n#endif\n{{ {one} }}",
            f"if ({a} & 1{test} && {b} & 2\n#endif\n) {one}",
            f"{test}if ({a} & 1) {{ {one} }} else\n#endif\n{{ {other} }}",
            f"do {one} while (0);",
        ]
    )


def test_an_input_that_changes_the_result_in_any_configuration_is_in_the_slice(tmp_path):
    """Random functions are compiled in every configuration, and run with each input changed."""
    rng, count = random.Random(1), 60
    inputs = "".join(f"unsigned v{n} = in[{n}];\n" for n in range(6))
    source, starts, ends = MACROS, [], []
    for number in range(count):
        source += f"unsigned f{number}(const unsigned *in) {{\n"
        starts.append(source.count("\n"))
        source += inputs + "\n".join(_statement(rng, 2) for _ in range(3)) + "\nreturn v0;\n"
        ends.append(source.count("\n"))
        source += "}\n"
    names = ", ".join(f"f{number}" for number in range(count))
    driver = f"""int printf(const char *, ...); unsigned (*all[])(const unsigned *) = {{{names}}};
        int main(void) {{ for (int f = 0; f < {count}; f++) for (int v = 0; v < 6; v++)
          for (unsigned seed = 1; seed < 40; seed++) {{
            unsigned in[6]; for (int i = 0; i < 6; i++) in[i] = seed * 2654435761u >> (i * 4 + 3);
            unsigned old = all[f](in); in[v] += seed;
            if (all[f](in) != old) printf("%d %d\\n", f, v); }} }}"""
    (tmp_path / "config.h").write_text("")
    matters = set()
    for chosen in itertools.product("DU", repeat=len(SWITCHES)):
        flags = [f"-{flag}{name}" for flag, name in zip(chosen, SWITCHES, strict=True)]
        gcc(source + driver, f"-I{tmp_path}", *flags, "-o", str(tmp_path / "run"))
        output = subprocess.run([tmp_path / "run"], capture_output=True, text=True, check=True)
        matters |= {tuple(map(int, line.split())) for line in output.stdout.splitlines()}
    lit = set()
    with workspace_of({"main.c": source}) as workspace:
        for number in range(count):
            (file,) = workspace.slice(f"main.c:{ends[number]}:v0").files
            lines = {file.document.line_of(start) for start, _ in file.ranges}
            lit |= {(number, v) for v in range(6) if starts[number] + v in lines}
    assert matters <= lit
    assert len(lit) < 1.5 * len(matters)
    assert not [reason for reason in Project(source).reasons() if "not understood" in reason]


def test_an_extract_compiles_and_agrees_in_each_configuration(tmp_path):
    source = """#include "config.h"
static int unused(void) { return 9; }
#ifdef HAVE_A
static int get(int n) { return n + 1; }
#else
static int get(int n) { return n + 2; }
#endif
static int twice(int n) { return n * 2; }
int main(int n, char **words) {
  int r = get(n);
#ifdef HAVE_A
  r = twice(r);
#endif
  return r;
}
"""
    with workspace_of({"main.c": source}) as workspace:
        (text,) = extract(workspace, ["main.c:14:r"]).texts.values()
    assert b"unused" not in text
    (tmp_path / "config.h").write_text("")
    for flag, status in (("-DHAVE_A", 4), ("-UHAVE_A", 3)):
        gcc(text.decode(), f"-I{tmp_path}", flag, "-o", str(tmp_path / "run"))
        assert subprocess.run([tmp_path / "run"], check=False).returncode == status


def test_a_definition_that_cannot_take_the_call_is_no_alternative():
    project = Project(
        '#include "config.h"\n#ifdef HAVE_A\n#define add(a, b) other(a, b)\n#endif\n'
        "#define PAIR 1, 2\nint add(int a, int b) { return a + b; }\n"
        "int f(void) { return add(PAIR); }"
    )
    assert list(project.keys()) == ["add", "f"]
    assert not project.reasons()


def test_a_header_that_one_branch_has_included_is_certain_once_it_is_included_again():
    files = {
        "main.c": '#include "config.h"\n#ifdef HAVE_A\n#include "a.h"\n#endif\n#include "a.h"\n'
        "int f(void) { return cast(char *, 0) != 0; }",
        "a.h": "#ifndef A_H\n#define A_H\n#define cast(t, e) ((t)(e))\nextern int once;\n#endif",
    }
    project = Project(files)
    assert project.words().count("once") == 1
    assert not project.reasons()
