"""The papers' techniques together, and the kinds of slice built on them."""

import pytest

from slicelens.graphs import function_graph
from tests.support import check

THREE_FUNCTIONS = """
struct pair { int left, right; };
static struct pair pack(int l, int r) {
  struct pair p = {l, r}; //= in`l` out`r`
  return p;
}
static struct pair relay(struct pair p, int n) {
  if (n == 0) return p; //= in
  return relay(p, n - 1); //= in
}
static int unpack(struct pair p, int which) {
  int got = 0;
  switch (which) { //= in
  case 0:
    got = p.left; //= in
    break;
  case 1:
    which = p.right; //= out`which`
    break;
  }
  return got;
}
int main(int argc, char **argv) {
  int wanted = argc + 1; //= FIRST
  int other = argc + 2; //= out
  int got = unpack(relay(pack(wanted, other), 3), 0);
  return got; //= LAST
}"""


def test_a_field_through_packing_recursion_and_a_switch():
    check(THREE_FUNCTIONS.replace("FIRST", "in").replace("LAST", "slice`got`"))


def test_the_same_forward():
    source = THREE_FUNCTIONS.replace("FIRST", "forward`wanted`").replace("LAST", "in")
    for guard in ("if (n == 0) return p; //= in", "switch (which) { //= in"):
        source = source.replace(guard, guard.removesuffix(" //= in"))
    check(source)


def test_recursion_that_swaps_fields_keeps_both_and_no_third():
    check("""
    struct t { int a, b, c; };
    static struct t turn(struct t v, int n) {
      if (!n) return v;
      return turn((struct t){.a = v.b, .b = v.a, .c = v.c}, n - 1); //= out`v.c`
    }
    int main(int argc, char **argv) {
      struct t v = {11, 22, 33}; //= in`11` in`22` out`33`
      return turn(v, argc).a; //= slice`turn(v, argc).a`
    }""")


def test_recursion_down_a_record_ends():
    check("""
    class Trees {
      record Tree(int value, int weight, Tree left, Tree right) {}
      static int sum(Tree t, int n) {
        return n == 0 ? t.value() : sum(t.left(), n - 1) + sum(t.right(), n - 1);
      }
      public static void main(String[] args) {
        Tree leaf = new Tree(7, 70, null, null); //= in`7` out`70`
        Tree top = new Tree(8, 80, leaf, leaf); //= in`8` out`80`
        int total = sum(top, args.length); //= slice`total`
      }
    }""")


def test_a_guarded_write_to_another_field_keeps_no_guard():
    check("""
    struct p { int x, y; };
    int f(int c, int i) {
      struct p all[2] = {{11, 22}, {33, 44}}; //= in`44` out`22` out`33`
      if (c) //= out
        all[i].x = 5; //= out
      all[0].y = 6; //= out
      return all[1].y; //= slice`all[1].y`
    }""")


def test_a_variable_index_replaces_nothing():
    check("""
    int f(int i) {
      int a[3] = {11, 22, 33}; //= in`22` out`33`
      a[i] = 9; //= in
      return a[1]; //= slice`a[1]`
    }""")


def test_a_thin_slice_has_no_guards_or_base_pointers():
    check(
        """
        struct box { int v; };
        static int twice(int n) { return n * 2; } //= in`n * 2`
        int main(int argc, char **argv) {
          struct box one, two;
          struct box *p = argc ? &one : &two; //= out
          if (argc > 2) //= out
            p->v = twice(21); //= in`21`
          argc = 0; //= out
          return one.v; //= slice`one.v`
        }""",
        thin=True,
    )


def test_a_chop_leaves_out_a_helper_that_is_not_on_the_way():
    check("""
    static int helper(int n) {
      return n + 1; //= out
    }
    int main(int argc, char **argv) {
      int source = argc; //= slice`source`
      int aside = helper(source); //= out
      int before = helper(5); //= out
      int between = source * 2; //= in
      return between + before; //= to`between + before`
    }""")


def test_a_chop_follows_only_the_inputs_of_the_call_that_matters():
    check("""
    static int mix(int a, int b) {
      int from_a = a * 2; //= in
      int from_b = b * 3; //= out
      return from_a + from_b; //= in`from_a`
    }
    int main(int argc, char **argv) {
      int source = argc; //= slice`source`
      int aside = mix(1, source); //= out
      int result = mix(source, 1); //= in
      return result; //= to`result`
    }""")


def test_a_chop_through_memory():
    check("""
    static int g, h;
    static void put(int n) { g = n; h = n; } //= in`g = n` out`h = n`
    static int get(void) { return g; } //= in
    int main(int argc, char **argv) {
      int source = argc; //= slice`source`
      put(source); //= in
      int result = get(); //= in
      return result; //= to`result`
    }""")


class TestFunctionScope:
    def test_callees_count_but_are_not_shown(self):
        source = """
        static int g;
        static void set(int n) { g = n; } //= out kept`g = n`
        int main(int argc, char **argv) {
          set(argc); //= in`argc`
          return g; //= slice`g`
        }"""
        check(source, function_scope=True)

    def test_what_an_earlier_call_left(self):
        source = """
        int next(void) {
          static int n, other;
          int got = n; //= slice`got`
          n += 2; //= in
          other += 2; //= out
          return got;
        }"""
        check(source, function_scope=True)

    def test_a_function_that_runs_once_has_no_earlier_call(self):
        source = """
        static int n;
        static void once(void) {
          int got = n; //= slice`got`
          n += 2; //= out
        }
        int main(void) { once(); }"""
        check(source, function_scope=True)

    def test_mutual_recursion(self):
        source = """
        static void back(int n);
        static void there(int n, int m) {
          int got = n; //= slice`got`
          int next = m - 1; //= in
          if (m) back(next);
        }
        static void back(int n) { there(n, n); }
        int main(int argc, char **argv) { there(1, argc); }"""
        check(source, function_scope=True)

    def test_a_lambda_that_runs_in_a_callee(self):
        source = """
        class A {
          interface Op { int on(int n); }
          static int apply(Op op) { return op.on(1); }
          static int f(int base) {
            int offset = base * 2; //= in
            int got = apply(n -> n + offset); //= in`n + offset`
            return got; //= slice`got`
          }
        }"""
        check(source, function_scope=True)

    def test_from_inside_a_lambda(self):
        source = """
        class A {
          interface Op { int on(int n); }
          static int apply(Op op, int n) { return op.on(n); }
          static void f(int base) {
            int offset = base * 2; //= in
            int input = base * 3; //= in
            int noise = base * 4; //= out
            apply(n -> n + offset, input); //= slice`n + offset`
          }
        }"""
        check(source, function_scope=True)


@pytest.mark.expects_fault
def test_a_function_whose_graph_fails_is_kept_whole(monkeypatch):
    def fail(*_):
        raise ValueError("broken")

    monkeypatch.setattr(function_graph, "ppdg_guards", fail)
    result = check("""
    int f(int a) {
      int b = a; //= in
      int c = b; //= slice`c`
      return 1; //= in
    }""")
    assert any("ValueError: broken" in each.message for each in result.assumptions)
