"""A `.h` file that holds C++ is refused, and only read for names."""

import pytest

from slicelens import InputError
from slicelens.queries import checking
from tests.c.frontends import Project
from tests.support import check, workspace_of

CALLER = "inline int f(void) { int n = 0; bump(n); return n; }\n"


@pytest.mark.parametrize(
    "text",
    [
        "inline void bump(int &n) { n++; }",
        "void bump(char *&p);",
        "void bump(Counter &n);",
        "void bump(int (*f)(int), Counter &&);",
        "void bump(const Counter &n = zero);",
        "inline void g(Box *p) { Box &b = *p; }",
        "inline void g(int n) { auto &m = n; }",
        "inline void g(int a, int b) { std::swap(a, b); }",
        "inline void g(int n) { run([&] { n++; }); }",
        "inline void g(void) { int *p = new int; }",
        "inline void g(void) { try { h(); } catch (...) { } }",
        "inline int g(long n) { return static_cast<int>(n); }",
        "struct box { int n; int size() const { return n; } };",
        "struct box : base { };",
        "class API Box { };",
        "namespace { }",
        "using namespace std;",
        "template <typename T> T g(T);",
        '#include "bump.h"',
        '#include "missing.hpp"',
        "#include <vector>",
    ],
)
def test_cplusplus_is_recognised(text):
    outline = Project({"a.h": f"{text}\n{CALLER}", "bump.h": "void bump(int &n);"}).outline("a.h")
    assert "is C++" in outline.refusal and not outline.units


@pytest.mark.parametrize(
    "text",
    [
        '#ifdef __cplusplus\nextern "C" { void bump(int &n); }\n#endif',
        "int class, new, template, namespace, using; int g(void) { class = new; return using; }",
        "struct namespace { int class : 3; }; struct class *using(struct namespace *new);",
        "int g(int a, int b) { return h(a & b, a && b) + sizeof(int) & a * *&b; }",
        "static int mask = flags(A & B), bits[A & B]; enum { C = A & B }; int FLAGS(a & b);",
        'void g(int n) { asm volatile(NOP :: INPUT(n)); asm goto("" :::: out); out:; }',
        "#ifdef __cplusplus\n#include <cstdio>\n#else\n#include <stdio.h>\n#endif",
        "#define N 1 // not #include <vector>",
        "[[gnu::pure]] int g(void);",
        "struct s { union __attribute__((packed)) { int a; }; union ALIGNED(8) { int b; }; };",
        "int g(struct s *p) { int a[] = { [1] = 2 }; return p ? ((struct s){ 1 }).a : a[1]; }",
        "struct unclosed { int a;\nint g(void) { return 1; }",
    ],
)
def test_c_is_not_taken_for_cplusplus(text):
    outline = Project({"a.h": f"{text}\n{CALLER}"}).outline("a.h")
    assert not outline.refusal and "f" in [unit.name for unit in outline.units]


def test_the_refusal_names_its_cause_and_check_counts_it():
    with workspace_of({"a.h": f"void bump(int &n);\n{CALLER}"}) as workspace:
        with pytest.raises(InputError, match=r"a\.h: this header is C\+\+.*`int & n \)`"):
            workspace.slice("a.h:2:n")
        report = checking.check(workspace)
    assert (report.files, [file.kind for file in report.skipped]) == (0, ["language"])


def test_its_functions_may_call_the_program():
    check(
        {
            "render.h": "inline void render(int &pages) { report(pages); }",
            "main.c": """
                static int errors;
                void report(int n) {
                  errors += n; //= in
                }
                int main(int argc, char **argv) {
                  int unused = argc; //= out
                  draw(argc); //= in
                  int seen = errors; //= slice`errors`
                  report(1);
                }
                """,
        }
    )
