import pytest

from slicelens.files.moving import Edit, move

BEFORE = b"int a = 1;\nint total = a;\nreturn total + a;\n"
SPAN = BEFORE.rindex(b"total"), BEFORE.rindex(b"total") + 5


@pytest.mark.parametrize(
    "after",
    [
        "int a = 1;\nreturn total + 1;\nint total = a;\nreturn [total] + a;\n",
        "// new\nint a = 1;\nint total = a;\nreturn [total] + a;\n// new\n",
        "  int a = 1;\n  int total = a;\n  return [total] + a;\n",
        "int a = 1;\nint sum = a;\nreturn [sum] + a;\n",
        "int a = 1;\nint total = a;\nreturn 2 * [total];\n",
        "int a = 1;\nint total = a;\n",
    ],
)
def test_a_whole_new_text_is_compared_with_the_old(after):
    span = (after.index("["), after.index("]") - 1) if "[" in after else None
    assert move(SPAN, Edit(0, BEFORE, after.encode().translate(None, b"[]"))) == span


@pytest.mark.parametrize(
    ("edit", "span"),
    [
        (Edit(10, b"", b"xx"), (12, 17)),
        (Edit(15, b"", b"xx"), (10, 15)),
        (Edit(12, b"t", b"xx"), (10, 16)),
        (Edit(10, b"total", b""), None),
        (Edit(8, b"n to", b""), (8, 11)),
        (Edit(13, b"al +", b""), (10, 13)),
    ],
)
def test_a_small_edit(edit, span):
    assert move((10, 15), edit) == span
