"""Java 21, which the labelled cases avoid so that a JDK 17 can run them, and the grammar's gaps."""

import pytest

from tests.java.hosts import Project
from tests.support import as_files, check


def check_exactly(source):
    check(source)
    ((name, text),) = as_files(source).items()
    project = Project({name: text})
    assert not project.outline(name).approximations
    assert not any(function.approximations for function in project.functions(name))


SHAPES = """
class Shapes {
  sealed interface Shape {}
  record Point(int x, int y) implements Shape {}
  record Line(Point from, Point to) implements Shape {}
  record Nothing() implements Shape {}
  static int measure(Shape shape) {
    BODY
  }
  public static void main(String[] args) {
    Shape line = new Line(new Point(11, 22), new Point(33, 44)); //= in`11` out`22` out`33` out`44`
    int size = measure(line);
    System.out.println(size); //= slice`size`
  }
}
"""


@pytest.mark.parametrize(
    "body",
    [
        "return shape instanceof Line(Point(int x, int y), Point to) ? x : 0;",
        "return shape instanceof Line(Point(var x, var y), var to) ? x : 0;",
        "return shape instanceof Line(Point(int x, _), _) ? x : 0;",
        "return shape instanceof Shapes.Line(Shapes.Point(final int x, int y), Point to) ? x : 0;",
        "return shape instanceof final Line line ? line.from().x() : 0;",
        "return switch (shape) { case Line(Point from, Point to) -> from.x(); default -> 0; };",
        "return switch (shape) { case final Line line -> line.from.x; default -> 0; };",
        "return switch (shape) { case Shapes.Nothing() -> 1; default -> ((Line) shape).from.x; };",
        "switch (shape) { case Line(Point(int x, int y), Point to): return x; default: return 0; }",
        "switch (shape) { case null, default -> { return ((Line) shape).from().x(); } }",
    ],
)
def test_patterns_keep_components_apart(body):
    check_exactly(SHAPES.replace("BODY", body))


def test_an_earlier_guard_decides_a_later_case():
    check_exactly("""
        class Guards {
          static int rank(Object thing, int limit, int spare) {
            limit *= 2; //= in
            spare *= 2; //= out
            int rank = 0, other = 0;
            switch (thing) {
              case String s when s.length() > limit -> other = 1; //= in`limit` out`other`
              case String s -> rank = s.length(); //= in
              case Integer i when i > spare -> other = 2; //= out
              default -> other = 3; //= out
            }
            return rank; //= slice`rank`
          }
        }
    """)


def test_a_pattern_case_falls_through_to_default():
    check_exactly("""
        class Falling {
          static int rank(Object thing) {
            int rank = 0;
            switch (thing) {
              case Integer i: //= in
                int local = i; //= in
                rank = local; //= in
              default:
                local = 5; //= in
                rank += local; //= in
            }
            return rank; //= slice`rank`
          }
        }
    """)


def test_a_binding_ends_with_its_case():
    check_exactly("""
        class Scoped {
          static int size = 3; //= in
          static int rank(Object thing) {
            return switch (thing) {
              case Integer size -> 0;
              default -> size; //= slice`size`
            };
          }
        }
    """)


def test_an_annotation_on_an_ellipsis():
    check_exactly("""
        class Annotated {
          static int first(int other, int @Deprecated ... all) { return all[0]; }
          public static void main(String[] args) {
            int r = first(1, 2, 3); //= slice`r` out`1` in`2` out`3`
          }
        }
    """)


def test_text_blocks_and_comments_hide_what_looks_like_code():
    check_exactly('''
        class Quoted {
          void run(int n) {
            int a = n; //= in
            String text = """
                /* a = 1; " }
                """ + '"' + "//" + '\\'' + '\\u0041' + 'é'; //= out
            a /* " */ += /* } */ 2; //= in
            int b = a; //= slice`b`
          }
        }
    ''')


def test_a_unicode_escape_in_a_name():
    check_exactly("""
        class Escaped {
          void run() {
            int ab = 1; //= out
            \\u0061b = 2; //= in
            int c = ab; //= slice`c`
          }
        }
    """)


def test_a_nul_in_a_string():
    check_exactly('class Raw { int a = "\0".length(); } //= slice`a` in`length`')


def test_methods_outside_any_class():
    check(
        {
            "Script.java": """
                int base = 4; //= in
                int spare = 5; //= out
                int twice() { return base * 2; } //= in
                void main() {
                  int r = twice(); //= slice`r`
                }
            """
        }
    )
