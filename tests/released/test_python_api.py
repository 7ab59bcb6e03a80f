"""The names that docs/cli.md gives under "From Python"."""

import pytest

from slicelens import InputError, Options, Workspace
from tests.released import sample
from tests.released.sample import assert_shape, lines


@pytest.mark.parametrize(
    ("criterion", "options", "expected"),
    [
        ("main.c:11:total", {}, sample.TOTAL),
        ("main.c:11:total", {"thin": True}, sample.TOTAL_THIN),
        ("main.c:11:total", {"function_scope": True}, sample.TOTAL_IN_FUNCTION),
        ("main.c:3", {"forward": True}, sample.FORWARD_FROM_ZERO),
    ],
)
def test_options(project, criterion, options, expected):
    result = Workspace(str(project)).slice(criterion, options=Options(**options))
    assert lines(result.to_json()) == expected


def test_the_result(project):
    assert_shape(Workspace(project).slice("main.c:11:total", "main.c:7").to_json(), sample.SLICE)


def test_edit_and_poll(project):
    workspace = Workspace(project)
    assert lines(workspace.slice("main.c:11:total").to_json()) == sample.TOTAL
    (project / "scale.c").write_text("\n" + sample.FILES["scale.c"])
    workspace.poll()
    assert lines(workspace.slice("main.c:11:total").to_json())["scale.c"] == {2, 3}
    workspace.edit("scale.c", "\n\n" + sample.FILES["scale.c"])
    assert lines(workspace.slice("main.c:11:total").to_json())["scale.c"] == {3, 4}


def test_bad_input(project):
    with pytest.raises(InputError, match=r"absent\.c"):
        Workspace(project).slice("absent.c:1")
