"""`slicelens extract`."""

import argparse
import os

from slicelens.cli import common
from slicelens.extraction.reduce import extract
from slicelens.extraction.tree import require_empty_folder, write_tree
from slicelens.render.escapes import printable
from slicelens.runtime.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("criteria", nargs="+", metavar="CRITERION", help=common.CRITERION_HELP)
    parser.add_argument(
        "--out", required=True, metavar="DIR", help="where to write: a new or empty folder"
    )
    common.add_workspace_arguments(parser)
    common.add_algorithm_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    require_empty_folder(arguments.out)
    with common.open_workspace(arguments, arguments.criteria) as workspace:
        if len(workspace.roots) > 1:
            roots = " and ".join(workspace.roots[:2])
            raise InputError(f"the criteria lie in different projects, {roots}; give --root")
        criteria = common.find_criteria(workspace, arguments, *arguments.criteria)
        extraction = extract(workspace, criteria, common.options_of(arguments))
        write_tree(workspace, extraction, arguments.out)
        before = sum(_lines(workspace.sources.document(path).data) for path in extraction.texts)
    after = sum(map(_lines, extraction.texts.values()))
    print(printable(f"Wrote {arguments.out}: {after} of {before} lines remain. The slice is in:"))
    for path in sorted(extraction.sliced):
        print(" ", printable(os.path.join(arguments.out, os.path.relpath(path, workspace.root))))
    return 0


def _lines(text: bytes) -> int:
    return len(text.splitlines())
