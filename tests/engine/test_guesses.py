"""Calls whose callees are guessed at: what whole and thin slices make of them."""

from slicelens import Options
from tests.support import check, texts, workspace_of

SHAPES = "\n".join(
    f"class S{n} implements Shape {{ public int area() {{ return {n}; }} }}" for n in range(13)
)


def messages(result):
    return [each.message for each in result.assumptions]


def test_a_lost_function_pointer_calls_what_was_stored_in_its_member():
    names = [f"file{n}" for n in range(200)]  # More than a points-to set holds.
    source = """
        struct file { int (*open)(int); int (*close)(int); };
        static int opened(int x) {
          return x + 1; //= in
        }
        static int closed(int x) {
          return x + 2; //= out
        }
        static struct file %s;
        static struct file *files[] = { &%s };
        int main(int count, char **words) {
          struct file *f = files[count];
          f->open = opened;
          f->close = closed;
          int r = f->open(1);
          return r; //= slice`r`
        }
    """
    check(source % (", ".join(names), ", &".join(names)))


def test_a_function_that_a_library_hands_back_is_called():
    check("""
        typedef int (*step)(int);
        void keep(step);
        step kept(void);
        static int twice(int x) {
          return x * 2; //= in
        }
        int main(void) {
          keep(twice);
          int r = kept()(1);
          return r; //= slice`r`
        }
    """)


HOOKS = """
    #include <stdlib.h>
    struct node { int weight; };
    void *(*allocate)(size_t) = malloc;
    void (*release)(void *) = %s;
    void set_hooks(void *(*a)(size_t), void (*r)(void *)) { allocate = a; release = r; }
    int weigh(struct node *n, struct node *old) {
      n->weight = 1; //= in
      release(old); //= %s
      int *copy = allocate(sizeof(int));
      *copy = n->weight;
      return *copy; //= slice`*copy`
    }
"""


def test_what_replaces_an_allocator_is_taken_to_be_one():
    assert any("to be an allocator" in each for each in messages(check(HOOKS % ("free", "out"))))


def test_any_other_hook_may_use_its_arguments():
    check(HOOKS % ("0", "in"))


def test_that_a_library_calls_no_function_by_name_is_said_outside_the_slice():
    source = """
        void library_run(void);
        static int count;
        %s void tick(void) { count++; } //= in
        int main(void) {
          tick();
          library_run(); //= out
          return count; //= slice`count`
        }
    """
    assert "`library_run` has no source" in messages(check(source % ""))[0]
    assert not messages(check(source % "static"))


def test_a_clone_stores_to_the_fields_of_its_own_class_only():
    check("""
        public class Pen implements Cloneable {
          private int ink;
          static Object last;
          public Object copy() throws Exception {
            last = new Pen();
            Vendor.use(last);
            return super.clone(); //= out
          }
          public static Object spare() throws Exception { return ((Pen) last).copy(); }
        }
        class Page {
          private int lines;
          public void add() { lines++; } //= in
          public int lines() { return lines; } //= slice
        }
    """)


def test_a_thin_slice_finds_the_stores_behind_a_call_of_many_callees():
    source = """
        public class Sum {
          static int unrelated;
          public static int of(Shape shape) {
            unrelated = 7; //= out
            int area = shape.area();
            return area; //= slice`area`
          }
          public static Shape make() {
            return new Square(5); //= in`5`
          }
        }
        interface Shape { int area(); }
        class Square implements Shape {
          private final int side;
          Square(int side) { this.side = side; } //= in
          public int area() { return Sum.unrelated > 0 ? side * side : 0; }
        }
    """
    check(source + SHAPES, thin=True)


def test_a_thin_slice_follows_what_an_unseen_callee_is_handed_but_not_what_it_kept():
    source = """
        void keep(int *), fill(int *), flush(void);
        int main(void) {
          int a = 0;
          keep(&a); //= in
          fill(&a); //= in
          flush(); //= %s
          return a; //= slice`a`
        }
    """
    check(source % "in")
    check(source % "out", thin=True)


def test_a_provisional_answer_allows_for_an_override_of_a_library_method():
    source = """public class Label {
      static class Tag { int n; public String toString() { return "t" + n; } }
      static String text() {
        Tag tag = new Tag();
        tag.n = 5;
        Object any = tag;
        String text = "" + any;
        return text;
      }
    }"""
    with workspace_of({"Label.java": source}) as workspace:
        workspace.monitor.provisional = True
        result = workspace.slice("Label.java:8:text", options=Options(function_scope=True))
    assert not result.complete
    assert any("tag.n = 5" in each for each in texts(result.files[0]))
