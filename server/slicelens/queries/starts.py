"""The nodes from which the walk for a criterion starts.

For an expression or a statement those are its own. For a variable's or a field's declaration they
are all its writes, and forward all its reads. That includes accesses that do not name it:

    struct cart { int count; };     backward from `count`:
    cart->count = 1;                names it
    memset(cart, 0, sizeof *cart);  overlaps it
    load(cart);                     has no source, and is handed the struct
"""

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from slicelens.files.languages import language_of
from slicelens.indexing.code_at import Code, add_code, lowered_units
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked, Site
from slicelens.indexing.uses import VARIABLES, Accesses, Declared, Uses
from slicelens.ir import ops
from slicelens.ir.declarations import Declaration, Kind
from slicelens.ir.details import ANY_NAME, EVERYTHING, Cell, Shift
from slicelens.slicing.body import Body
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.options import Options
from slicelens.workspace import Workspace

# One answer asks for a declaration's sites several times, and the search covers the whole program.
_known_sites: WeakKeyDictionary[Linked, dict[tuple[Criterion, bool, bool], list[Site]]] = (
    WeakKeyDictionary()
)


def start_sites(
    workspace: Workspace,
    linked: Linked,
    criteria: Iterable[Criterion],
    forward: bool,
    function_scope: bool = False,
) -> list[Site]:
    """A walk in function scope does not go up to callers. So there, in the functions that use a
    declaration, the calls that use it are starts too."""
    sites: set[Site] = set()
    for criterion in criteria:
        if not criterion.declarations:
            sites.update(linked.sites([criterion]))
            continue
        known = _known_sites.setdefault(linked, {})
        key = criterion, forward, function_scope
        if key not in known:
            known[key] = _Search(workspace, linked, *key).sites()
        sites.update(known[key])
    return sorted(sites)


def function_numbers(linked: Linked) -> dict[Body, int]:
    return {body: number for number, body in enumerate(linked.program.bodies)}


class _Search:
    def __init__(
        self,
        workspace: Workspace,
        linked: Linked,
        criterion: Criterion,
        forward: bool,
        function_scope: bool,
    ) -> None:
        self._linked = linked
        self._criterion = criterion
        self._forward = forward
        self._function_scope = function_scope
        self._check = workspace.monitor.checkpoint
        self._uses = Uses(workspace.index(language_of(criterion.path)), linked.files, self._check)
        self._numbers = function_numbers(linked)

    def sites(self) -> list[Site]:
        code: Code = {}
        for declaration in self._criterion.declarations:
            add_code(code, self._code_of(Declared(self._criterion.path, declaration)))
        return [(self._numbers[body], node) for body, nodes in code.items() for node in nodes]

    def _code_of(self, declared: Declared) -> Code:
        declaration = declared.declaration
        if declaration.kind is Kind.RESULT:
            return {
                body: {len(body.function.ops) - 1}
                for _, bodies in lowered_units(self._linked.files[declared.path])
                for body in bodies
                if body.function.symbol == declaration.symbol
            }
        if declaration.kind not in VARIABLES:
            return self._uses.affected_by([declared]) if self._forward else {}
        accesses, code = self._uses.accesses(declared), Code()
        for each in (accesses.reads, accesses.addresses) if self._forward else (accesses.writes,):
            add_code(code, each)
        bits, is_private = self._regions_of(accesses), _is_private(accesses)
        for body, node in self._overlapping(declaration, bits, is_private):
            code.setdefault(body, set()).add(node)
        own = {*code, *accesses.addresses} if self._function_scope else set()
        for body in own:
            add_code(code, {body: {site.node for site, _ in self._calls_touching(body, bits)}})
        return code

    def _calls_touching(self, body: Body, bits: int) -> Iterator[tuple[CallSite, int]]:
        """Each with the regions that it may write; forward, that it may read."""
        function = self._function(self._numbers[body])
        for site in map(function.site, function.call_nodes):
            if hit := bits & (site.reads if self._forward else site.writes):
                yield site, hit

    def _function(self, number: int) -> LinkedFunction:
        self._check()
        return self._linked.program.summaries(Options(), self._check).linked(number)

    def _regions_of(self, accesses: Accesses) -> int:
        regions, bits = self._linked.program.linkage.regions, 0
        for code in accesses:
            for body, nodes in code.items():
                function = self._function(self._numbers[body])
                for node in nodes:
                    if code is accesses.addresses:
                        detail = body.function.details[node]
                        cell = Cell() if isinstance(detail, Shift) and detail.scalar else EVERYTHING
                        bits |= regions.read(function.pointee(node), cell)
                    elif function.graph.ops[node] in (ops.LOAD, ops.STORE):
                        pointee = function.pointee(function.graph.sources[node][0])
                        touched = regions.written if self._forward else regions.read
                        bits |= touched(pointee, function.graph.cells[node])
        return bits

    def _overlapping(
        self, declaration: Declaration, bits: int, is_private: bool
    ) -> Iterator[tuple[Body, int]]:
        """The accesses to the regions that do not say which variable or field they mean."""
        linkage = self._linked.program.linkage
        effects, wanted = linkage.effects, ops.LOAD if self._forward else ops.STORE
        for number, own in enumerate(effects.loads if self._forward else effects.stores):
            if not own & bits:
                continue
            function = self._function(number)
            for node, touched in function.bits.items():
                overlaps = touched & bits and function.graph.ops[node] == wanted
                if overlaps and not _names_another(function, node, declaration):
                    yield function.body, node
            for site, hit in self._calls_touching(function.body, bits):
                # Unseen code gets at a private field only by calling back, to code that names it.
                may_name_it = not is_private or function.graph.calls[site.node].reflective
                if site.group.unseen and may_name_it:
                    pointees = map(function.pointee, site.arguments)
                    if any(hit & linkage.regions.read(each, EVERYTHING) for each in pointees):
                        yield function.body, site.node


def _is_private(accesses: Accesses) -> bool:
    return any(
        isinstance(detail := body.function.details[node], Cell) and detail.private
        for code in (accesses.reads, accesses.writes)
        for body, nodes in code.items()
        for node in nodes
    )


def _names_another(function: LinkedFunction, node: int, declaration: Declaration) -> bool:
    """A region may stand for several fields, which the access itself still tells apart. In C two
    structs may share their first members, so there only its siblings are ruled out."""
    cell = function.graph.cells[node]
    if declaration.kind is not Kind.FIELD or not declaration.symbol:
        return False
    record, _, member = cell.field.rpartition(".")
    is_sibling = member not in ("", declaration.name) and declaration.symbol.startswith(
        f"{record}."
    )
    return is_sibling or cell.name not in ("", ANY_NAME, declaration.symbol)
