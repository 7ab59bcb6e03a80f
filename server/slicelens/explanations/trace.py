"""The trace: the tree of where a value comes from, or goes, a statement at a time."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from slicelens.explanations.conditions import Condition, Conditions
from slicelens.explanations.contexts import Context
from slicelens.explanations.directions import Direction
from slicelens.explanations.expansion import Arrival, Expansion, Tools
from slicelens.explanations.guesses import MemoryDoubts
from slicelens.explanations.mentions import Mention, Mentions
from slicelens.explanations.steps import Leaf, Step
from slicelens.explanations.unordered import Unordered
from slicelens.files.conventions import is_test_file
from slicelens.indexing.linked_program import Site
from slicelens.ir import ops
from slicelens.ir.function import PRIVATE, Function
from slicelens.queries.query import Query
from slicelens.slicing.options import CARRIED
from slicelens.slicing.walk import NO_FUNCTION

DEFAULT_LIMIT = 100
BRIEF_LIMIT = 12
_FEWEST_GUESSES = 3
_MOST_CONDITIONS = 3


class Children(NamedTuple):
    steps: list[Step]
    omitted: int = 0
    """How many more there are, at most."""
    leaf: Leaf | None = None
    """What the step is, if it has no children."""
    reason: str = ""


@dataclass(eq=False)
class Node:
    """A step at one place in the tree."""

    step: Step
    parent: "Node | None" = None
    children: list["Node"] = field(default_factory=list)
    more: bool = False
    """It has children that are not listed."""
    omitted: int = 0
    repeat: bool = False

    def is_below_itself(self) -> bool:
        above, key = self.parent, self.step.key
        while above is not None and above.step.key != key:
            above = above.parent
        return above is not None


class Tracer:
    """Traces one criterion in one version of the program.

    tracer = Tracer(query)
    root = tracer.grow(Node(tracer.root), depth=2)
    tracer.grow(root.children[0].children[0], depth=1)
    """

    def __init__(self, query: Query, *, confined: bool = False) -> None:
        """With `confined`, steps outside the criterion's unit are left out."""
        self.query = query
        self.linked = linked = query.link()
        self._criterion = query.criteria[0]
        self._mentions = Mentions(linked)
        self._conditions: dict[int, Conditions | None] = {}
        self._revision = query.workspace.revision
        self._sites = query.sites(linked, [self._criterion])
        summaries = linked.program.summaries(query.options, query.check)
        direction = Direction.of(linked.program, summaries)
        is_code = self._sites and not self._criterion.declarations
        home = self._sites[0][0] if is_code else NO_FUNCTION
        self._tools = Tools(
            direction, Unordered(direction), self._mentions, MemoryDoubts(linked.program), home
        )
        self._unit = linked.program.unit_of(home) if confined and is_code else None
        self.root = self._declared_root() if self._criterion.declarations else self._root()
        """None if the criterion stands for no instruction."""

    @property
    def complete(self) -> bool:
        return not (self.linked.provisional or self.linked.faulty)

    @property
    def is_current(self) -> bool:
        return self._revision == self.query.workspace.revision

    def grow(
        self, top: Node, depth: int, limit: int = DEFAULT_LIMIT, *, brief: bool = False
    ) -> Node:
        """List the node's descendants, level by level. Each step is expanded once.

        A `brief` tree is for reading as a whole. Below the top it lists fewer children, and it does
        not expand a guess that has a sure sibling.
        """
        expanded: set[object] = set()
        queue = deque([(top, 0)])
        while queue:
            self.query.check()
            node, level = queue.popleft()
            step, node.children = node.step, []
            is_known = step.leaf is not None or step.has_children
            if not is_known and (level == depth or node is not top):
                self._glance_at(step)
            if step.leaf is not None:
                continue
            node.repeat = node is not top and (step.key in expanded or node.is_below_itself())
            node.more = True
            siblings = node.parent.children if node.parent and node is not top else []
            is_aside = brief and step.reason and not all(each.step.reason for each in siblings)
            if level < depth and not (node.repeat or is_aside):
                expanded.add(step.key)
                self._list_children(node, BRIEF_LIMIT if brief and node is not top else limit)
                queue += [(child, level + 1) for child in node.children]
        return top

    def _expand(self, step: Step, *, glance: bool, limit: int = 0) -> Expansion:
        expansion = Expansion(
            self._tools, step, glance=glance, most_guesses=max(limit, DEFAULT_LIMIT)
        )
        if step.context.function == NO_FUNCTION:
            return expansion.run_from(self._sites, self._criterion.declarations)
        return expansion.run()

    def _glance_at(self, step: Step) -> None:
        expansion = self._expand(step, glance=True)
        step.leaf, step.reason = expansion.leaf, step.reason or expansion.reason
        step.has_children = step.leaf is None

    def _list_children(self, node: Node, limit: int) -> None:
        found = self.children(node.step, limit)
        node.children = [Node(step, node) for step in found.steps]
        node.more, node.omitted = found.omitted > 0, found.omitted
        node.step.leaf, node.step.reason = found.leaf, node.step.reason or found.reason

    def children(self, step: Step, limit: int) -> Children:
        """Sure ones first, then those that are no tests, and then the nearest. Where memory
        is poorly known there are hundreds of guesses, so they get only a tenth of the limit."""
        expansion = self._expand(step, glance=False, limit=limit)
        arrivals = sorted(filter(self._is_wanted, expansion.arrivals), key=self._rank)
        steps: dict[object, Step] = {}
        functions: set[str] = set()
        omitted, guesses = expansion.omitted, 0
        for position, arrival in enumerate(arrivals):
            if (child := self._step_at(arrival)) is None:
                continue
            if child.mention.is_copy and child.mention.function_name in functions:
                continue
            functions.add(child.mention.function_name)
            key = child.context.function, child.mention.statement, child.leaf
            if key in steps:
                steps[key] = _merged(steps[key], child)
            elif len(steps) < limit and guesses < max(_FEWEST_GUESSES, limit // 10):
                steps[key] = child
                guesses += bool(child.reason)
            else:
                omitted += len({each.cursor.site for each in arrivals[position:]})
                break
        return Children(list(steps.values()), omitted, expansion.leaf, expansion.reason)

    def conditions(self, step: Step, most: int = _MOST_CONDITIONS) -> list[Condition]:
        """What must hold in the step's function for it to run, innermost first."""
        function = step.mention.site[0]
        if function == NO_FUNCTION:
            return []
        if function not in self._conditions:
            flow = self._tools.direction.linked(function).graph.flow
            self._conditions[function] = (
                Conditions(self.linked, self._mentions, function, flow) if flow else None
            )
        known = self._conditions[function]
        return list(islice(known.of(step.mention), most)) if known else []

    def is_test(self, step: Step) -> bool:
        return is_test_file(step.mention.document.path, self.query.workspace.roots)

    def _is_in_test(self, function: int) -> bool:
        return is_test_file(self.linked.program.bodies[function].path, self.query.workspace.roots)

    def _is_wanted(self, arrival: Arrival) -> bool:
        cursor = arrival.cursor
        if cursor.carried and self.query.options.grade != CARRIED:
            return False
        return self._unit is None or cursor.context.function in self._unit

    def _rank(self, arrival: Arrival) -> tuple[bool, bool, bool]:
        cursor = arrival.cursor
        return bool(cursor.reason), self._is_in_test(cursor.context.function), cursor.carried

    def _step_at(self, arrival: Arrival) -> Step | None:
        cursor, leaf = arrival
        mention = self._mentions.of(cursor.shown if leaf else cursor.site)
        if mention is None:
            return None
        context = cursor.context if leaf is None else Context.open(mention.site[0])
        values = () if leaf else ((cursor.node, cursor.stack),)
        return Step(
            mention, context, values, cursor.kind, cursor.carried, cursor.reason, cursor.via, leaf
        )

    def _root(self) -> Step | None:
        home, criterion = self._tools.home, self._criterion
        nodes = [node for function, node in self._sites if function == home]
        mention = next(self._mentioned((home, node) for node in reversed(nodes)), None)
        if mention is None:
            return None
        values = tuple((node, ()) for node in self._outermost(nodes))
        mention = mention._replace(span=criterion.span)
        return Step(mention, Context.open(home), values, "criterion")

    def _declared_root(self) -> Step:
        """A declaration is no instruction. Its children are its writes, or forward its reads."""
        criterion, document = self._criterion, self._criterion.document
        line = document.line_span(document.line_of(criterion.start))
        nowhere = Function("", "", PRIVATE, (0, 0), synthetic=True, ops=[ops.ENTRY])
        mention = Mention((NO_FUNCTION, 0), document, nowhere, criterion.span, line)
        return Step(mention, Context.open(NO_FUNCTION), (), "criterion")

    def _outermost(self, nodes: list[int]) -> list[int]:
        """Of a statement's nodes, those that stand for its effects. A call that is made for its
        effects stands for its arguments."""
        linked = self._tools.direction.linked(self._tools.home)
        operations, users = linked.graph.ops, linked.users()
        found: list[int] = []
        for node in nodes:
            is_call = operations[node] in (ops.CALL, ops.RESULT)
            call = ops.call_of(node) if operations[node] == ops.RESULT else node
            if is_call and ops.result_of(call) not in users:
                found += linked.site(call).arguments
            elif node not in users or not self._criterion.whole:
                found.append(node)
        return list(dict.fromkeys(found)) or nodes

    def _mentioned(self, sites: Iterator[Site]) -> Iterator[Mention]:
        return filter(None, map(self._mentions.of, sites))


def _merged(first: Step, second: Step) -> Step:
    """Two ways to one statement make one child. A guess adds nothing to a sure step."""
    if second.reason and not first.reason:
        return first
    values = tuple(sorted({*first.values, *second.values}))
    return replace(first, values=values, context=first.context.joined(second.context))
