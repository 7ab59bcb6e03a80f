"""What the commands share: options, opening the workspace, progress, and output."""

import argparse
import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from slicelens.cli.progress import TerminalProgress
from slicelens.files.documents import UTF32
from slicelens.files.languages import language_of
from slicelens.files.paths import real_file
from slicelens.files.roots import find_root
from slicelens.indexing.criteria import Criterion, Place
from slicelens.queries.named import Name, criteria_named
from slicelens.render.text import display_path
from slicelens.render.uris import Addressing, uri_of
from slicelens.runtime.errors import InputError
from slicelens.runtime.interpreter import usable_cores
from slicelens.slicing.options import CARRIED, GRADES, JUMPS, TRAVERSALS, Options
from slicelens.workspace import Workspace

CRITERION_HELP = (
    "FILE:LINE, FILE:LINE:COLUMN or FILE:LINE:TEXT, counted from 1; or by name: field:OWNER.NAME,"
    " global:NAME, constant:NAME, result:FUNCTION or argument:FUNCTION:N"
)
_MOST_PLACES_NAMED = 3


def add_workspace_arguments(
    parser: argparse.ArgumentParser, *, root: bool = True, found_from: str = "the file"
) -> None:
    if root:
        parser.add_argument(
            "--root", metavar="DIR", help=f"the project's folder (default: found from {found_from})"
        )
    parser.add_argument("--no-cache", action="store_true", help="do not use the disk cache")


def add_slicing_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--direction",
        choices=("backward", "forward"),
        default="backward",
        help="what affects the criterion, or what it affects (default: backward)",
    )
    parser.add_argument(
        "--scope",
        choices=("function", "workspace"),
        default="workspace",
        help="show the criterion's function only, or all files (default: workspace)",
    )
    parser.add_argument(
        "--thin", action="store_true", help="follow only values: no conditions, no base pointers"
    )
    parser.add_argument(
        "--grade",
        choices=GRADES,
        default=CARRIED,
        help="keep only this grade and the higher ones: what decides the value; also whether it is"
        " reached; also what matters to another call (default: carried)",
    )
    parser.add_argument(
        "--depth", type=int, metavar="N", help="go at most N calls away, up or down"
    )


def add_algorithm_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("other algorithms, for comparison")
    group.add_argument(
        "--jumps",
        choices=JUMPS,
        default="ppdg",
        help="how jumps are treated; pdg loses them, and is unsound (default: ppdg)",
    )
    group.add_argument(
        "--field-insensitive", action="store_true", help="do not tell the fields of a value apart"
    )
    group.add_argument(
        "--traversal",
        choices=TRAVERSALS,
        default="al",
        help="cross calls in one pass or in two (default: al)",
    )


def options_of(arguments: argparse.Namespace) -> Options:
    """Options that the command does not have keep their defaults."""
    given = vars(arguments)
    return Options(
        forward=given.get("direction") == "forward",
        thin=given.get("thin", False),
        function_scope=given.get("scope") == "function",
        jumps=given.get("jumps", "ppdg"),
        fields=not given.get("field_insensitive"),
        traversal=given.get("traversal", "al"),
        grade=given.get("grade", CARRIED),
        depth=given.get("depth"),
    )


@contextmanager
def open_workspace(
    arguments: argparse.Namespace, criteria: Sequence[str] = ()
) -> Iterator[Workspace]:
    """Open the workspace that holds `criteria`, which must be all of the command's. Print
    results after the block, when the progress line has been erased."""
    places = [Place.parse(text) for text in criteria if Name.parse(text) is None]
    files = [_locate(place.file, arguments.root) for place in places]
    roots = [arguments.root] if arguments.root is not None else [find_root(file) for file in files]
    roots = roots or [find_root(os.path.join(os.getcwd(), "any file"))]
    if arguments.root is not None and not os.path.isdir(arguments.root):
        raise InputError(f"{arguments.root}: no such folder")
    arguments.roots, arguments.files = roots, files
    progress = TerminalProgress()
    workspace = Workspace(
        *roots, cache=not arguments.no_cache, workers=usable_cores(), monitor=progress
    )
    progress.is_linked = lambda: any(
        workspace.linker(each).is_ready for each in workspace.languages()
    )
    try:
        for file in files:
            workspace.admit(file)
        for language in {language_of(real_file(file)) for file in files}:
            workspace.index(language).begin()
        yield workspace
    finally:
        progress.erase()
        workspace.close()


def without_progress(workspace: Workspace) -> AbstractContextManager[None]:
    """For printing inside the block of `open_workspace`."""
    assert isinstance(workspace.monitor, TerminalProgress)
    return workspace.monitor.hidden()


def find_criteria(
    workspace: Workspace, arguments: argparse.Namespace, *texts: str
) -> list[Criterion]:
    """One for each place, and for a name all that it means."""
    found = []
    for text in texts:
        if Name.parse(text) is None:
            place = Place.parse(text)
            found.append(workspace.resolve(_locate(place.file, arguments.root), place))
        else:
            found += criteria_named(workspace, text)
    return found


def find_criterion(workspace: Workspace, arguments: argparse.Namespace, text: str) -> Criterion:
    """For where only one will do."""
    first, *others = found = find_criteria(workspace, arguments, text)
    if others:
        places = ", ".join(map(place_of, found[:_MOST_PLACES_NAMED]))
        raise InputError(f"{text}: this means {len(found)} places; give one, such as {places}")
    return first


def place_of(criterion: Criterion) -> str:
    """As `FILE:LINE:COLUMN`."""
    line, column = criterion.document.position(criterion.start, UTF32)
    return f"{display_path(criterion.path)}:{line + 1}:{column + 1}"


def _locate(file: str, root: str | None) -> str:
    """Relative to the current folder, or failing that to the root."""
    if root is not None and not os.path.lexists(file) and os.path.lexists(os.path.join(root, file)):
        return os.path.join(root, file)
    return file


def addressing_of(arguments: argparse.Namespace) -> Addressing:
    """Names files by the paths that the user gave for them or their root, with links unresolved."""
    addressing = Addressing()
    for root in arguments.roots:
        addressing.folders[os.path.realpath(root)] = uri_of(os.path.abspath(root))
    for file in arguments.files:
        addressing.named[real_file(file)] = uri_of(os.path.abspath(file))
    return addressing


def print_json(value: Any) -> None:
    print(json.dumps(value, separators=(",", ":"), check_circular=False))


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    terminal = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return terminal or bool(os.environ.get("FORCE_COLOR"))
