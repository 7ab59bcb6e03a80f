"""Compiles the graphs, the linkage, the walks and the painter with mypyc.

The same source runs as plain Python: in an editable install, with SLICELENS_PURE=1, and wherever
compiling fails, as it does with no C compiler.
"""

import os
import sys

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Each line makes one library, so that they can be compiled side by side.
HOT = {
    "graphs": "algorithms constraints control_dependence control_flow data_flow function_graph"
    " value_guards divergence",
    "memory": "bit_sets call_graph effects exceptions facts inclusion instances lasting objects"
    " points_to regions symbols fields sources flow_graph pointer_flow libraries provenance"
    " escaped unseen indirect_calls evidence",
    # A compiled class can be extended only by compiled ones, so all the traversals are here.
    "slicing": "walk backward forward linked_function summaries ports criteria boundaries"
    " call_ports tags shared_state contents"
    " traversal core_traversal two_pass executable chop"
    " fence value_walks one_call neighbourhood local_state function_scope slicer",
    "queries": "canvas",
    "storage": "pickling",
}


class BuildAllOrNothing(build_ext):
    """A compiled module is a stub that needs the shared library, so none may stay if that fails."""

    def run(self) -> None:
        self.parallel = True
        try:
            super().run()
        except Exception as error:
            print(f"slicelens will run as plain Python: {error}", file=sys.stderr)
            for path in filter(os.path.exists, self.get_outputs()):
                os.remove(path)


def extensions() -> list[Extension]:
    building = {"bdist_wheel", "build", "build_ext", "install"}.intersection(sys.argv)
    if not building or os.environ.get("SLICELENS_PURE") or sys.implementation.name != "cpython":
        return []
    groups = [
        (
            [f"server/slicelens/{folder}/{name}.py" for name in names.split()],
            f"slicelens.{folder}.hot",
        )
        for folder, names in HOT.items()
    ]
    paths = [path for members, _ in groups for path in members]
    try:
        from mypyc.build import mypycify

        options = ["--config-file=", "--follow-imports=silent", "--ignore-missing-imports"]
        level = os.environ.get("SLICELENS_OPT_LEVEL", "2")  # 0 builds faster, for the tests.
        return mypycify([*options, *paths], opt_level=level, debug_level="0", separate=list(groups))
    except (ImportError, SystemExit) as error:
        print(f"slicelens will run as plain Python: {error}", file=sys.stderr)
        return []


setup(ext_modules=extensions(), cmdclass={"build_ext": BuildAllOrNothing})
