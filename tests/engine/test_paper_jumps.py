"""The worked examples of the two papers on jumps, and what the weaker algorithms do with them."""

import pytest

from tests.support import check


def with_labels(source, **labels):
    for name, label in labels.items():
        source = source.replace(f"?{name}", label)
    return source


def test_kumar_horwitz_figure_1_product():
    check("""
    void f(void) {
      int prod = 1; //= out
      int k = 1; //= in
      while (k <= 10) { //= in
        prod = prod * k; //= out
        k++; //= in
      }
      int shown = k; //= slice`k`
      shown = prod; //= out
    }""")


@pytest.mark.parametrize(("jumps", "label"), [("ppdg", "in"), ("apdg", "in"), ("pdg", "out")])
def test_kumar_horwitz_figure_2_the_plain_graph_loses_the_break(jumps, label):
    source = """
    void f(void) {
      int prod = 1; //= in
      int k = 1; //= in
      while (k <= 10) { //= in
        if (2147483647 / k > prod) //= in
          break; //= ?jump
        prod = prod * k; //= in
        k++; //= in
      }
      int shown = k; //= slice`k`
    }"""
    check(with_labels(source, jump=label), jumps=jumps)


def test_kumar_horwitz_figure_4_the_intuitive_slice():
    check("""
    void f(void) {
      int x, y, w, z;
      x = 2; //= out
      y = 2; //= out
      w = x * y; //= out
      x = 1; //= in
      y = 3; //= in
      z = x + y; //= slice`z`
    }""")


PPDG_BEATS_APDG = pytest.mark.parametrize(("jumps", "extra"), [("ppdg", "out"), ("apdg", "in")])


@PPDG_BEATS_APDG
def test_kumar_horwitz_figure_6_only_the_previous_break(jumps, extra):
    source = """
    void f(int e, int s) {
      switch (e) { //= in
      case 1:
        s = 1; //= out
        break; //= ?extra
      case 2: //= ?extra
        s = 2; //= out
        break; //= in
      case 3: //= in
        s = 3; //= slice`s`
        break; //= out
      }
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)


@PPDG_BEATS_APDG
def test_kumar_horwitz_figure_6_a_return_before_a_break(jumps, extra):
    source = """
    void f(int e, int p, int s) {
      switch (e) { //= in
      case 1: //= ?extra
        if (p) //= ?extra
          return; //= ?extra
        break; //= in
      case 2: //= in
        s = 2; //= slice`s`
      }
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)


@PPDG_BEATS_APDG
def test_kumar_horwitz_figure_6_gotos(jumps, extra):
    source = """
    void f(int p1, int p2, int s) {
      if (p1) goto L1; //= in
      if (p2) goto L3; //= ?extra
      goto L2; //= in
    L1:
      s = 1; //= slice`s`
    L2:
      s = 2; //= out
    L3:
      s = 3; //= out
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)


@PPDG_BEATS_APDG
def test_kumar_horwitz_figure_7_a_dependence_with_no_effect(jumps, extra):
    source = """
    void f(int p, int s) {
      if (p) //= ?extra
        goto L; //= in
      else {
      L:
        s = 1; //= slice`s`
      }
      s = 2; //= out
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)


def test_kumar_horwitz_section_6_1_a_returned_value_keeps_its_guard():
    check("""
    static int f(int p) {
      if (p) //= in
        return 1; //= in
      return 2; //= in
    }
    int main(int argc, char **argv) {
      return f(argc); //= slice`f(argc)` in`argc`
    }""")


@PPDG_BEATS_APDG
def test_kumar_horwitz_section_7_summaries_obey_the_rule(jumps, extra):
    source = """
    static int g;
    static void f(int e, int p) {
      switch (e) {
      case 1:
        if (p) return; //= ?extra
        break;
      case 2:
        g = 1; //= in
      }
    }
    int main(int argc, char **argv) {
      f(argc, 77); //= in`argc` ?extra`77`
      return g; //= slice`g`
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)


@pytest.mark.parametrize(
    ("jumps", "extra"), [("ppdg", "out"), ("arc-deleting", "out"), ("apdg", "in")]
)
def test_unconditional_jumps_example_1_two_breaks(jumps, extra):
    source = """
    class Example {
      void f(boolean x, boolean y, boolean z, int a, int b, int c, int d) {
        while (x) { //= in
          if (y) { //= in
            if (z) { //= ?extra
              a++; //= out
              break; //= ?extra
            }
            b++; //= out
            break; //= in
          }
          c++; //= slice`c`
        }
        d++; //= out
      }
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)


@pytest.mark.parametrize(
    ("jumps", "label"), [("ppdg", "in"), ("arc-deleting", "in"), ("apdg", "in"), ("pdg", "out")]
)
def test_unconditional_jumps_example_2_an_endless_loop(jumps, label):
    source = """
    class Example {
      int f() {
        int x = 0; //= in
        while (true) {
          x++; //= in
          if (x > 10) //= in
            break; //= ?jump
        }
        return x; //= slice`x`
      }
    }"""
    check(with_labels(source, jump=label), jumps=jumps)


@pytest.mark.parametrize(("jumps", "extra"), [("arc-deleting", "out"), ("apdg", "in")])
def test_unconditional_jumps_figure_3_the_generic_shape(jumps, extra):
    source = """
    void f(int cond1, int cond2, int s1) {
      if (cond1) { //= in
        if (cond2) //= ?extra
          goto end; //= ?extra
        goto end; //= in
      }
      s1 = 1; //= slice`s1`
    end:;
    }"""
    check(with_labels(source, extra=extra), jumps=jumps)
