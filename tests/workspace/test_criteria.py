import pytest

from slicelens import InputError
from tests.support import sliced, workspace_of

SOURCE = """\
struct point { int x, y; };
int twice(int n);
int f(struct point p, int *a) {
  int total = p.x + a[ 1 ];
  /* total */ total += twice(
      p.y);
  char *name = "größe"; return total;

#if 0
  total = 0;
#endif
}
"""


@pytest.fixture(scope="module")
def workspace():
    with workspace_of({"main.c": SOURCE}) as workspace:
        yield workspace


@pytest.mark.parametrize(
    ("place", "text"),
    [
        ("4", "int total = p.x + a[ 1 ];"),
        ("4:1", "int total = p.x + a[ 1 ];"),
        ("4:total", "total"),
        ("4:p.x", "p.x"),
        ("4:x", "p.x"),
        ("4:a[1]", "a[ 1 ]"),
        ("4:15", "p"),
        ("4:17", "p.x"),
        ("4:19", "p.x + a[ 1 ]"),
        ("5:twice", "twice(\n      p.y)"),
        ("6", "total += twice(\n      p.y);"),
        ("7:32", "total"),
        ("3:a", "a"),
    ],
)
def test_place(workspace, place, text):
    assert workspace.criterion(f"main.c:{place}").text.rstrip(";") == text.rstrip(";")


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ("main.c", "expected FILE:LINE"),
        ("main.c:0", "no such line"),
        ("main.c:13", "the file has 12 lines"),
        ("main.c:4:99", "no column 99"),
        ("main.c:4:tot", "no expression `tot`"),
        ("main.c:7:größe", "no expression `größe`"),
        ("main.c:5:7", "no expression at column 7"),
        ("main.c:8", "no statement"),
        ("main.c:10", "switched off"),
        ("other.c:1", "no such file"),
    ],
)
def test_bad_place(workspace, place, cause):
    with pytest.raises(InputError, match=cause):
        workspace.criterion(place)


@pytest.mark.parametrize(
    ("statement", "text"),
    [
        ("return $0n + m;", "n"),
        ("return n$0 + m;", "n"),
        ("return n + m$0;", "m"),
        ("return n $0+ m;", "n + m"),
        ("ret$0urn n;", "return n"),
        ("return n; $0 ", None),
        ("return n + /* $0m */ 1;", None),
        ("\n$0  return n + m;", "return n + m"),
        ("\r\n\t$0\tn++; m++;\r\n return n;", "n++; m++"),
        ("return n +\n $0  m;", "return n +\n   m"),
        ("\n  $0n = m;\n return n;", "n"),
        ("\n $0 \n return n;", None),
        ("\n $0 // n\n return n;", None),
        ("/*\n $0 */ return n;", None),
        ("return n;\n $0 ", None),
    ],
)
@pytest.mark.parametrize("frame", ["%s", "class A { %s }"])
def test_cursor(frame, statement, text):
    result = sliced(frame % f"int f(int n, int m) {{ {statement} }}")
    assert (result and result.criteria[0].text.rstrip(";")) == text


@pytest.mark.parametrize(
    ("selected", "text"),
    [
        (" p.x ", "p.x"),
        ("x + a", "p.x + a[ 1 ]"),
        ('me = "größe"; ret', 'char *name = "größe"; return total'),
    ],
)
def test_selection(workspace, selected, text):
    start = SOURCE.encode().index(selected.encode())
    finder = workspace.finder(f"{workspace.root}/main.c")
    assert finder.in_selection(start, start + len(selected.encode())).text.rstrip(";") == text
