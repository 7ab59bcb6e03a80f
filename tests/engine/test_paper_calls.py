"""Figure 1 of the paper on the AL algorithm, which it takes from Horwitz, Reps and Binkley."""

import pytest

from tests.support import check

FIGURE_1 = """
static void add(int *a, int *b) {
  *a = *a + *b; //= in
}
static void inc(int *z) {
  int one = 1; //= in
  add(z, &one); //= in
  (void)*z; //= slice`*z`
}
static void a(int *x, int *y) {
  add(x, y); //= out
  inc(y); //= in
}
int main(void) {
  int sum = 0; //= out
  int i = 1; //= in
  while (i < 11) //= in
    a(&sum, &i); //= in`&i` out`&sum`
}"""


@pytest.mark.parametrize("traversal", ["al", "hrb"])
def test_the_sum_stays_out(traversal):
    check(FIGURE_1, traversal=traversal)


def test_one_pass_walks_fewer_edges():
    one, two = (check(FIGURE_1, traversal=each).edges_traversed for each in ("al", "hrb"))
    assert one < two
