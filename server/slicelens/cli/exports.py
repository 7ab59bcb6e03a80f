"""The HTML, DOT and GraphML formats of `slicelens slice`."""

import argparse
import os
import sys
from collections.abc import Callable

from slicelens.explanations.graph import slice_graph
from slicelens.files.paths import is_inside
from slicelens.queries.query import Query
from slicelens.queries.results import Slice
from slicelens.render.graphs import render_dot, render_graphml
from slicelens.render.html import render_page


def print_page(arguments: argparse.Namespace, queries: list[Query], result: Slice) -> None:
    kind = "chop" if arguments.to else f"{arguments.direction} slice"
    heading = ("thin " * arguments.thin + kind).capitalize()
    sys.stdout.write(render_page(result, heading, _namer(queries)))


def print_dot(arguments: argparse.Namespace, queries: list[Query], result: Slice) -> None:
    sys.stdout.write(render_dot(slice_graph(queries), _namer(queries)))


def print_graphml(arguments: argparse.Namespace, queries: list[Query], result: Slice) -> None:
    sys.stdout.write(render_graphml(slice_graph(queries), _namer(queries)))


def _namer(queries: list[Query]) -> Callable[[str], str]:
    """Makes paths relative to the root, since a reader may have the project somewhere else."""
    roots = queries[0].workspace.roots
    base = os.path.commonpath(roots)
    return lambda path: os.path.relpath(path, base) if is_inside(path, base) else path
