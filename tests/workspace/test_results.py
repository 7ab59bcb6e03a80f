from pathlib import Path

import pytest

from tests.support import check, read_case, texts

CASES = Path(__file__).parents[1] / "cases"
SOURCE = """
    #include <stdio.h> //= kept
    /* About unused. */ //= dim
    int unused(void) { return 1; } //= dim
    static int twice(int n) { return n * 2; } //= in
    int main(int argc, char **argv) { //= kept`int main`
      int wanted; //= out kept
      int other = 4; //= dim
    #if 0
      wanted = 0; //= out kept
    #endif
      if (argc > 1) { //= in
        wanted = twice(argc); other = 5; //= in`twice` dim`other = 5`
      } //= out kept
      return wanted; //= slice`wanted`
    }
"""


def test_what_is_lit_kept_and_dimmed():
    (file,) = check(SOURCE).files
    assert "wanted = 0;" in "".join(texts(file, "inactive"))
    assert [unit.name for unit in file.functions] == ["twice", "main"]


def test_function_scope_speaks_of_one_function_only():
    source = SOURCE.replace("*/ //= dim", "*/ //= kept").replace("} //= dim", "} //= kept")
    (file,) = check(source.replace("} //= in", "} //= out kept"), function_scope=True).files
    assert [unit.name for unit in file.functions] == ["main"]


@pytest.mark.parametrize("case", ["c/macro_assigns.c", "java/Lambdas.java", "java/two_packages"])
def test_each_letter_has_exactly_one_kind(case):
    for file in check(read_case(CASES / case)).files:
        counts = [0] * len(file.document.data)
        for start, end in file.ranges + file.context + file.dimmed + file.inactive:
            counts[start:end] = [count + 1 for count in counts[start:end]]
        assert max(counts) == 1
        assert all(
            count or byte in b" \n" for count, byte in zip(counts, file.document.data, strict=True)
        )


def test_a_chop_is_what_lies_between():
    check("""
        int f(int n, int m) {
          int a = n; //= slice`a`
          int b = m; //= out
          int c = a + 1; //= in
          int d = a + 2; //= out
          return c + b; //= to`c + b`
        }
    """)


def test_the_helper_can_fail():
    with pytest.raises(AssertionError, match="unsound: misses"):
        check("int f(int n) {\n int a = 1; //= in\n return n; //= slice`n`\n}")
