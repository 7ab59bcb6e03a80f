"""Half-typed code: conservative where it is damaged, and normal elsewhere."""

import pytest

from tests.java.hosts import Project
from tests.support import check

AROUND = """
class Typing {
  static int total;
  static int first(int n) {
    int a = n + 1; //= in
    int b = n + 2; //= out
    DAMAGE
    int c = 3; //= out
    c += b; //= out
    return a; //= in
  }
  static int second(int n) {
    int d = n * 2; //= out
    return n; //= in
  }
  public static void main(String[] args) {
    int r = first(1) + second(2);
    System.out.println(r); //= slice`r`
  }
}
"""

HALF_TYPED = [
    "a = ;",
    "a = a +",
    "a = Math.max(a,",
    "a = Math.max(a, );",
    "a.",
    "a += 1",
    'a = "open',
    "a = (a + 1;",
    "a = a + 1);",
    "a = new int[] {1, ;",
    "if (a > ) { a++; }",
    "if (a > 1 { a++; }",
    "while (a <) a++;",
    "for (int i = 0; i < ; i++) { a++; }",
    "for (a = 0; a",
    "switch (a) { case 1: a = ; }",
    "switch (a) { case 1 -> a = ; default -> {} }",
    "try { a++; }",
    "else a++;",
    "a # 1;",
]


@pytest.mark.parametrize("text", HALF_TYPED)
def test_damage_stays_in_its_statement(text):
    source = AROUND.replace("DAMAGE", f"{text} //= in")
    check(source.replace("int c = 3; //= out\n    c += b; //= out", "if (b > 0) {} //= out"))
    functions = Project({"Typing.java": source}).functions("Typing.java")
    assert [each.name for each in functions if each.approximations] == ["Typing.first"]


@pytest.mark.parametrize("text", ["if (n > 0) {\n      a++;", "for (;a < 3;) { a++;"])
def test_an_unclosed_brace_swallows_no_later_method(text):
    source = AROUND.replace("DAMAGE", f"{text} //= in")
    check(source)
    outline = Project({"Typing.java": source}).outline("Typing.java")
    assert [note.message for note in outline.approximations] == ["This brace has no partner"]


def test_a_stray_closing_brace_does_not_end_the_method():
    check(AROUND.replace("DAMAGE", "}"))


@pytest.mark.parametrize("half", ["other.", "other.si", "oth", "other ="])
@pytest.mark.parametrize("following", ["return;", "n = 5;", "bump();"])
def test_an_unfinished_line_does_not_hide_the_next(half, following):
    check(f"""
        class Typing {{
          private static int total;
          static void bump() {{ total++; }}
          static void run(int n, Typing other) {{
            if (n > 0) {{
              {half}
              {following} //= in
            }}
            int seen = n + total; //= slice`seen`
          }}
        }}
    """)


def test_a_truncated_file():
    check("""
        class Cut {
          void run(int n) {
            int a = n; //= in
            int b = 2; //= out
            if (n > 0) {
              int c = a; //= slice`c`""")


def test_a_damaged_declaration_still_declares():
    check("""
        class Typing {
          int size = 9; //= out
          void run(int n, int other) {
            n++; //= in
            other++; //= out
            int size = n * ; //= in
            int copy = size; //= slice`copy`
          }
        }
    """)


def test_a_damaged_statement_may_call_what_it_names():
    check("""
        class Typing {
          private static int total, other;
          static void add(int n) { total += n; } //= in
          static void spare() { other++; } //= out
          public static void main(String[] args) {
            int step = 4; //= in
            add(step, //= in
            System.out.println(total); //= slice`total`
          }
        }
    """)


def test_a_damaged_statement_may_write_the_fields_it_names():
    check("""
        class Typing {
          private int size;
          private static int total;
          void run() {
            size = ; //= in
            total = ; //= in
            int sum = size + total; //= slice`sum`
          }
        }
    """)


@pytest.mark.parametrize("jump", ["return n +", "break ,", "continue ,", "throw new"])
def test_a_damaged_jump_may_jump(jump):
    check(f"""
        class Typing {{
          int run(int n) {{
            int count = 0;
            for (int i = 0; i < 3; i++) {{
              if (n > i) {{ //= in
                {jump} //= in
              }}
              count++; //= slice`count`
            }}
            return 0;
          }}
        }}
    """)


@pytest.mark.parametrize(
    "member",
    ["int x =", "int x = 1", "void f(int a, ) {}", "void f(", "int[] x = {1,,};"],
)
def test_a_damaged_member_costs_no_other(member):
    source = AROUND.replace("DAMAGE", "").replace(
        "  static int second", f"  {member}\n  static int second"
    )
    check(source)
    project = Project({"Typing.java": source})
    notes = [note for each in project.functions("Typing.java") for note in each.approximations]
    assert [*notes, *project.outline("Typing.java").approximations]


@pytest.mark.parametrize(
    ("header", "typed"),
    [
        ("class Typing", "class Typing extends"),
        ("class Typing", "class Typing implements Runnable,"),
        ("class Typing", "class Typing<"),
        ("class Typing", "import java.util.\nclass Typing"),
        ("second(int n)", "second(int n) throws"),
        ("second(int n)", "second(int n, Str)"),
        ("second(int n)", "second(int n"),
    ],
)
def test_a_half_typed_header_keeps_its_body(header, typed):
    check(AROUND.replace("DAMAGE", "").replace(header, typed))


@pytest.mark.parametrize(
    "declaration",
    [
        "class Odd { extends f() { return null; } }",
        "enum Odd { A; Odd { } }",
        "record Odd(int a, int a) { int b = a; { b++; } Odd { b = 1; } }",
        "record Odd(int a) { static int a = 1; Odd(long b) { super(); c = b; } }",
        "interface Odd { Odd() { this.x = 1; } { } }",
        "class Odd { int f() { return 1; } int f() { break; continue; yield 1; this(); } }",
        "class Odd { static int f() { return this.g + super.h() + Other.this.i; } }",
        "class Odd { void f(int... a) { f()[0]++; 1 = 2; new int(); new Odd[1][2] {}; } }",
    ],
)
def test_code_that_parses_but_would_not_compile(declaration):
    check(declaration + AROUND.replace("DAMAGE", ""))


def test_a_damaged_enum_constant_costs_no_other():
    check("""
        class Purse {}
        enum Coin {
          SMALL(1), //= in`SMALL`
          MIDDLE(,
          LARGE(50); //= out
          final int worth;
          Coin(int worth) { this.worth = worth; }
          public static void main(String[] args) {
            Coin coin = SMALL; //= in
            boolean same = coin == null; //= slice`same`
          }
        }
    """)


def test_damage_inside_a_lambda_stays_there():
    check("""
        class Typing {
          void run(int n) {
            int a = n; //= in
            int b = n; //= out
            Runnable task = () -> {
              int c = a * ; //= in
              int d = b; //= out
              int e = c; //= slice`e`
            };
          }
        }
    """)
