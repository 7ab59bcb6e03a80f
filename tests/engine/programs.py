"""Linked programs for tests that look inside the engine."""

import random

from slicelens.ir import ops
from slicelens.runtime.interpreter import run_deep
from slicelens.slicing.options import Options
from slicelens.slicing.slicer import Slicer
from soundness.generators import generate
from tests.support import as_files, strip_labels, workspace_of


def linked_of(source):
    files, _ = strip_labels(as_files(source))
    with workspace_of(files) as workspace:
        (language,) = workspace.languages()
        return run_deep(workspace.linker(language).link)


def program_of(source):
    return linked_of(source).program


def generated(language, seed, features=None):
    return program_of(generate(language, seed, features=features, size=30).files)


def sites_of(program, variable):
    """The reads of a variable."""
    return [
        (index, node)
        for index, body in enumerate(program.bodies)
        for node, op in enumerate(body.function.ops)
        if op == ops.READ and body.function.variables[body.function.details[node]] == variable
    ]


def some_sites(program, seed, count):
    sites = [
        (index, node)
        for index, body in enumerate(program.bodies)
        for _, _, node in body.function.expressions
    ]
    return random.Random(seed).sample(sites, count)


def slicer_of(program, sites, **options):
    slicer = Slicer(program, Options(**options))
    slicer.add(sites)
    return slicer


def flat(nodes):
    return {(function, node) for function, found in nodes.items() for node in found}
