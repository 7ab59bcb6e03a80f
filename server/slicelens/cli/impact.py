"""`slicelens impact`."""

import argparse
import os
import sys

from slicelens.cli import common
from slicelens.files.decoding import LARGEST_BUILD_FILE, require_size
from slicelens.impact.analysis import impact_of
from slicelens.impact.git import changes_since
from slicelens.impact.patches import changes_in_patch
from slicelens.render.impact_html import render_impact_page
from slicelens.render.impact_json import impact_json
from slicelens.render.impact_markdown import render_impact_markdown
from slicelens.render.impact_text import render_impact
from slicelens.runtime.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "revision",
        nargs="?",
        metavar="REVISION",
        help="what to compare the working tree with; `main...` is where this branch began"
        " (default: HEAD)",
    )
    source.add_argument(
        "--diff", metavar="FILE", help="a unified diff to use in place of git; - is standard input"
    )
    parser.add_argument(
        "--depth", type=int, metavar="N", help="go at most N calls away, up or down"
    )
    parser.add_argument(
        "--format",
        choices=("text", "json", "markdown", "html"),
        default="text",
        help="markdown suits a pull request (default: text)",
    )
    parser.add_argument(
        "--full",
        action="store_true",
        help="list every function (default for text in a pipe)",
    )
    common.add_workspace_arguments(parser, found_from="the current folder")


def run(arguments: argparse.Namespace) -> int:
    diff = None if arguments.diff is None else _read_diff(arguments.diff)
    with common.open_workspace(arguments) as workspace:
        if diff is None:
            revision = "HEAD" if arguments.revision is None else arguments.revision
            changes = changes_since(workspace, revision)
        else:
            changes = changes_in_patch(workspace, diff, may_apply=True)
        impact = impact_of(workspace, changes, arguments.depth)

    def name_of(path: str) -> str:
        return os.path.relpath(path, workspace.root).replace(os.sep, "/")

    if arguments.format == "json":
        common.print_json(impact_json(impact, common.addressing_of(arguments)))
    elif arguments.format == "markdown":
        sys.stdout.write(render_impact_markdown(impact, name_of, full=arguments.full))
    elif arguments.format == "html":
        sys.stdout.write(render_impact_page(impact, name_of))
    else:
        full = arguments.full or not sys.stdout.isatty()
        sys.stdout.write(render_impact(impact, colour=common.wants_colour(), full=full))
    return 0


def _read_diff(name: str) -> bytes:
    """Unlike a source file it may be a pipe, as in `--diff <(git diff)`."""
    try:
        if name == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed")
            diff = sys.stdin.buffer.read(LARGEST_BUILD_FILE + 1)
        else:
            with open(name, "rb") as file:
                diff = file.read(LARGEST_BUILD_FILE + 1)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None
    require_size(name, len(diff), LARGEST_BUILD_FILE)
    return diff
