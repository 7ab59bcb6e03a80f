"""A line that starts with `-` is in the old version only, and one with `+` in the new."""

import os
import textwrap

import pytest

from slicelens.impact.analysis import impact_of
from slicelens.impact.changes import changes_from
from slicelens.runtime.interpreter import run_deep
from tests.support import texts, workspace_of


def side(text, own, other):
    lines = textwrap.dedent(text).splitlines(keepends=True)
    kept = "".join(line.removeprefix(own) for line in lines if not line.startswith(other))
    return kept if kept.strip() else None


def impact(source, depth=None):
    files = (
        source if isinstance(source, dict) else {"A.java" if "class" in source else "a.c": source}
    )
    present = {name: text for name in files if (text := side(files[name], "+", "-"))}
    with workspace_of(present) as workspace:
        earlier = {
            os.path.join(workspace.root, name): (old := side(text, "-", "+")) and old.encode()
            for name, text in files.items()
        }
        return run_deep(lambda: impact_of(workspace, changes_from(workspace, earlier), depth))


def affected(source, depth=None):
    return " ".join(f"{each.name}:{each.distance}" for each in impact(source, depth).functions)


CHAIN = """
     int rate(void) {
    -  return 1;
    +  return 2;
     }
     int tax(int n) { return n * rate(); }
     int bill(int n) { return n + tax(n); }
     int ignores(int n) { rate(); return n; }
     int apart(void) { return 3; }
"""


def test_nearest_first():
    assert affected(CHAIN) == "rate:0 tax:1 ignores:1 bill:2"


def test_depth_and_frontier():
    result = impact(CHAIN, depth=1)
    assert [each.name for each in result.functions] == ["rate", "tax", "ignores"]
    assert [each.message for each in result.frontier] == ["bill"]


def test_only_the_changed_tokens_are_listed_as_changes():
    assert [document.text(*span) for document, span in impact(CHAIN).changes] == ["2"]


def test_grades():
    result = impact("""
         static int seen;
         static void note(void) { seen = 1; }
         int check(int n) {
        -  if (n > 1) note();
        +  if (n > 2) note();
           return 0;
         }
         int was_seen(void) { return seen; }
    """)
    assert [(each.name, each.grade, each.distance) for each in result.functions] == [
        ("check", "value", 0),
        ("note", "reach", 1),
        ("was_seen", "carried", 2),
    ]
    assert [each.runs_change for each in result.functions] == [True, False, False]


def test_comments_layout_and_moves_are_no_change():
    result = impact(
        """
        -int one(void) { return 1; }
         int two(void) {
        -  return one() + 1;
        +  return one()
        +     + 1; /* two */
         }
        +int one(void) { return 1; }
    """.replace("        -int one", "         int one(void);\n        -int one")
    )
    assert (result.changes, result.functions, result.slice) == ([], [], None)


def test_a_deleted_store_affects_its_readers():
    source = """
         static int count, total;
         static int get_count(void) { return count; }
         static int get_total(void) { return total; }
         static void reset(void) {
        -  count = 0;
           total = 0;
         }
         int main(void) { reset(); return get_count() + get_total(); }
    """
    assert affected(source) == "reset:0 main:1 get_count:2"
    ((document, (start, end)),) = impact(source).changes
    assert start == end and document.text(start).startswith("total = 0")


def test_a_deleted_guard_affects_what_it_guarded():
    result = impact("""
         static int work(int n) { return 10 / n; }
         int f(int n) {
           int kept = n + 1;
        -  if (!n) return 0;
           return work(kept);
         }
    """)
    assert [each.name for each in result.functions] == ["f", "work"]
    assert not any("n + 1" in text for text in texts(result.slice.files[0]))


def test_an_edit_affects_the_readers_of_what_it_no_longer_writes():
    assert (
        affected("""
         static int a, b, c;
         void set(void) {
        -  a = 1;
        +  b = 1;
         }
         int get_a(void) { return a; }
         int get_b(void) { return b; }
         int get_c(void) { return c; }
    """)
        == "set:0 get_a:1 get_b:1"
    )


def test_what_is_left_of_a_statement_has_changed():
    assert (
        affected("""
         static int use(int *p) { return p != 0; }
         int f(int *p) {
        -  *p = 0;
        +  p = 0;
           return use(p);
         }
    """)
        == "f:0 use:1"
    )


def test_a_new_function_leaves_its_neighbours_alone():
    assert (
        affected("""
         int one(void) {
           return 1;
         }
        +int added(void) {
        +  return 1;
        +}
         int two(void) {
           return one();
         }
    """)
        == "added:0"
    )


def test_new_and_deleted_files():
    result = impact(
        {
            "gone.c": "-int hook(void) { return 1; }\n",
            "new.c": "+int fresh(int n) { return n; }\n",
            "a.c": "int hook(void);\nint f(void) { return hook(); }\nint g(void) { return 0; }\n",
        }
    )
    assert [each.name for each in result.functions] == ["fresh", "f"]
    assert [each.message for each in result.removed] == ["hook"]
    assert result.functions[1].runs_change


def test_a_renamed_file_counts_only_where_it_differs():
    lines = ["static int n;", "static int get(void) { return n; }", "int f(void) { return get(); }"]
    old, new = ("".join(f"{mark}{line}\n" for line in lines) for mark in "-+")
    assert affected({"old.c": old, "new.c": new}) == ""
    old, new = old + "-int g(void) { return 1; }\n", new + "+int g(void) { return 2; }\n"
    assert affected({"old.c": old, "new.c": new}) == "g:0"


USERS = """
    #include "a.h"
    int f(void) { return TWICE; }
    int g(void) { return f(); }
    int h(void) { return OTHER; }
"""


@pytest.mark.parametrize(
    "change",
    [
        "-#define N 1\n+#define N 2\n",
        "-enum { N = 1 };\n+enum { N = 2 };\n",
        "-enum { N };\n+enum { FIRST, N };\n",
        "-enum { FIRST, N };\n+enum { N };\n",
        "-#if 1\n+#if 0\n#define N 1\n#else\n#define N 2\n#endif\n",
        '-#include "one.h"\n+#include "two.h"\n',
        "-typedef int T;\n+typedef long T;\n#define N sizeof(T)\n",
        "struct s {\n int a;\n+int b;\n};\n#define N sizeof(struct s)\n",
    ],
)
def test_a_change_to_a_header(change):
    files = {"a.h": f"{change}#define TWICE (2 * N)\n#define OTHER 3\n", "a.c": USERS}
    files |= {"one.h": "#define N 1\n", "two.h": "#define N 2\n"}
    assert affected(files) == "f:0 g:1"


def test_a_header_that_is_a_template():
    header = "static int NAME(void) {\n-  return 1;\n+  return 2;\n}\n"
    header += "static int OTHER(void) { return 0; }\n"
    user = '#define NAME get\n#define OTHER zero\n#include "t.h"\n'
    user += "int f(void) { return get(); }\nint g(void) { return zero(); }\n"
    first = user.replace("get", "first").replace("f(v", "e(v").replace("g(v", "h(v")
    names = affected({"t.h": header, "a.c": first, "b.c": user}).split()
    assert {"e:1", "f:1"} <= set(names) and not {"g:1", "h:1"} & set(names)


def test_a_table_that_is_included_in_a_function():
    user = 'int f(int n) {\n  int all[] = {\n#include "t.h"\n  };\n  return all[n];\n}\n'
    assert affected({"t.h": "1,\n-2\n+3\n", "a.c": user + "int g(void) { return 0; }\n"}) == "f:0"


def test_a_macro_of_another_file_is_another_macro():
    own = "-#define N 1\n+#define N 2\nint f(void) { return N; }\n"
    assert affected({"a.c": own, "b.c": "#define N 1\nint g(void) { return N; }\n"}) == "f:0"


def test_a_new_member_does_not_affect_the_others():
    assert (
        affected("""
         struct cart {
        +  int added;
        -  short count;
        +  int count;
           int total;
         };
         int count(struct cart *c) { return c->count; }
         int total(struct cart *c) { return c->total; }
    """)
        == "count:0"
    )


def test_a_retyped_local():
    assert (
        affected("""
         static int use(int n) { return n; }
         int f(int a) {
        -  int n = 0;
        +  char n = 0;
           n = a;
           return use(n);
         }
    """)
        == "f:0 use:1"
    )


def test_a_change_that_is_switched_off_is_reported():
    result = impact("int f(void) {\n#if 0\n-  return 1;\n+  return 2;\n#endif\n  return 0;\n}\n")
    assert ["switched off" in each.message for each in result.assumptions] == [True]


def test_an_unknown_directive_counts_for_its_whole_file():
    result = impact("+#pragma pack(1)\nstruct s { char a; int b; };\nint f(void) { return 1; }\n")
    assert [each.name for each in result.functions] == ["f"]
    assert "whole file" in result.assumptions[0].message


def test_a_java_constant_and_field():
    assert (
        affected("""
         class A {
        -  static final int LIMIT = 1;
        +  static final int LIMIT = 2;
        -  private int count;
        +  private byte count;
           private int total;
           int limit() { return LIMIT; }
           int count() { return count; }
           int total() { return total; }
         }
    """)
        == "A.LIMIT:0 A.count:0 A.limit:1"
    )


@pytest.mark.parametrize(
    "source",
    [
        "-const int N = 1;\n+const int N = 2;\nint f(void) { return N; }\n"
        "int g(void) { return f(); }",
        "class A {\n-static final int N = 1;\n+static final int N = 2;\n"
        "int f() { return N; }\nint g() { return f(); }\n}",
    ],
)
def test_reading_a_changed_constant_is_running_the_change(source):
    found = [(each.distance, each.grade, each.runs_change) for each in impact(source).functions]
    assert found == [(0, "value", True), (1, "value", True), (2, "value", True)]


def test_a_new_overload_redirects_calls_in_other_files():
    assert affected(
        {
            "A.java": "class A {\n static int f(long n) { return 1; }\n"
            "+static int f(int n) { return 2; }\n}\n",
            "B.java": "class B {\n int small() { return A.f(1); }\n"
            " int large() { return A.f(1L); }\n}\n",
        }
    ).split()[:2] == ["A.f:0", "B.small:0"]


def test_a_new_override_hides_the_effects_of_the_old_method():
    names = affected("""
         class A {
           static int count;
           void reset() { count = 0; }
           static final class B extends A {
        +    void reset() {}
           }
           static int count() { return count; }
           static int apart() { return 1; }
           public static void main(String[] words) { new B().reset(); System.exit(count()); }
         }
    """)
    assert "A.count:" in names and "apart" not in names


def test_a_removed_override():
    result = impact("""
         class A {
           int rate() { return 1; }
           static final class B extends A {
        -    int rate() { return 2; }
           }
           static int tax() { A a = new B(); return a.rate(); }
           static int bill() { return tax(); }
         }
    """)
    assert [(each.name, each.runs_change) for each in result.functions] == [
        ("A.tax", True),
        ("A.bill", True),
    ]


def test_an_import():
    assert (
        affected(
            {
                "p/Rate.java": "package p;\n"
                "public class Rate { public static int of() { return 1; } }\n",
                "q/Rate.java": "package q;\n"
                "public class Rate { public static int of() { return 2; } }\n",
                "A.java": "-import p.Rate;\n+import q.Rate;\n"
                "class A {\n int f() { return Rate.of(); }\n int g() { return 1; }\n}\n",
            }
        ).split()[0]
        == "A.f:0"
    )


def test_a_test_counts_if_it_runs_the_change():
    result = impact(
        {
            "a.c": CHAIN,
            "tests/check.c": """
            #include <assert.h>
            int bill(int), ignores(int), apart(void);
            void test_bill(void) { assert(bill(1) == 2); }
            void test_no_crash(void) { ignores(1); }
            void test_apart(void) { assert(apart()); }
        """,
        }
    )
    tests = [(each.name, each.distance, each.grade) for each in result.functions if each.is_test]
    assert tests == [("test_no_crash", 2, "reach"), ("test_bill", 3, "value")]
    assert all(each.runs_change for each in result.functions)


@pytest.mark.parametrize(("depth", "last"), [(None, "top:2"), (1, "all:1")])
def test_a_change_to_many_functions(depth, last):
    source = "-#define N 1\n+#define N 2\nint apart(void) { return 0; }\n"
    source += "".join(f"int f{n}(void) {{ return N; }}\n" for n in range(12))
    source += "int all(void) { return f3(); }\nint top(void) { return all() + apart(); }\n"
    names = affected(source, depth).split()
    assert names[:12] == [f"f{n}:0" for n in range(12)]
    assert names[-1] == last and "apart" not in str(names)
