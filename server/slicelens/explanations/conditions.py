"""What must hold for a node to run: the branches that lead to it by only some of their ways.

    if (a) { if (b) return; }
    if (!c) return;
    use(x);

Control dependence makes all three conditions guards of `use(x)`. But it runs whether `a` is true or
false, and without `b` being tested. So all that can be said is that `!c` is false.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from slicelens.explanations.mentions import Mention, Mentions, excerpt
from slicelens.graphs.algorithms import DominatorTree, postorder, reverse
from slicelens.graphs.control_flow import ControlFlow
from slicelens.indexing.linked_program import Linked
from slicelens.ir import ops

_WORD = re.compile(r"\w+|&&|\|\||\?")
_LONGEST_LABEL = 30
_MOST_LABELS = 3
_OUTCOMES = ("is true", "is false")
_OUTCOMES_BY_TOKEN = {"||": _OUTCOMES[::-1]} | dict.fromkeys(
    ("if", "while", "for", "do", "?", "&&"), _OUTCOMES
)
"""For a branch's first way and its second. The right side of `||` is the first."""


class Condition(NamedTuple):
    tested: Mention
    outcome: str
    """Such as "is false" or "matches case 3". Empty if the branch has no condition of its own
    to be true: it lies in a macro, or is a loop over a collection."""

    @property
    def text(self) -> str:
        return f"{self.tested.text} {self.outcome}" if self.outcome else f"in {self.tested.text}"


class Conditions:
    """Those of one function."""

    def __init__(
        self, linked: Linked, mentions: Mentions, function: int, flow: ControlFlow
    ) -> None:
        self._place = linked.place(function)
        self._mentions = mentions
        self._index = function
        self._flow = flow
        self._predecessors = reverse(flow.successors)
        self._dominators = DominatorTree(flow.successors, self._predecessors, 0).parent

    def of(self, own: Mention) -> Iterator[Condition]:
        """Innermost first."""
        flow, function = self._flow, self._place.function
        block = flow.block_of(own.site[1])
        leads_here = bytearray(flow.end + 1)
        while block > 0 and (above := self._dominators[block]) >= 0:
            leads_here[above] = 1  # A way that comes back to the branch does not count.
            postorder(self._predecessors, block, leads_here)
            branch, ways = flow.starts[above + 1] - 1, flow.successors[above]
            taken = [way for way in ways if leads_here[way] and way != above]
            if function.ops[branch] == ops.BRANCH and 0 < len(taken) < len(ways):
                condition = self._condition(branch, ways, taken)
                if condition and not _contains(condition.tested, own):
                    yield condition
            block = above

    def _condition(self, branch: int, ways: list[int], taken: list[int]) -> Condition | None:
        mention = self._mentions.of((self._index, branch))
        if mention is None or self._is_loop_exit(branch, ways, taken):
            return None
        tested = self._mentions.operand_of(mention)
        tokens = (self._place.document.text(*span) for span in self._place.spans(branch))
        words = _WORD.findall(" ".join(tokens))
        if "switch" in words and any(self._label(way) != "no case" for way in ways):
            labels = [*map(self._label, taken[:_MOST_LABELS]), *"…" * (len(taken) > _MOST_LABELS)]
            return Condition(tested, "matches " + " or ".join(labels))
        outcomes = next((_OUTCOMES_BY_TOKEN[w] for w in words if w in _OUTCOMES_BY_TOKEN), None)
        if outcomes is None or tested.span == mention.statement or len(ways) != 2:
            return Condition(tested._replace(span=mention.statement), "")
        return Condition(tested, outcomes[ways.index(taken[0])])

    def _is_loop_exit(self, branch: int, ways: list[int], taken: list[int]) -> bool:
        """That a loop has ended says nothing about whether the code after it runs."""
        flow = self._flow
        if taken != ways[1:]:
            return False
        own, before_exit = flow.block_of(branch), taken[0] - 1
        goes_back = self._place.function.ops[flow.starts[taken[0]] - 1] == ops.GOTO
        return ways[0] <= own or (goes_back and flow.successors[before_exit][0] <= own)

    def _label(self, way: int) -> str:
        """Each way of a `switch` begins with its label, but for the one that goes past them all."""
        spans = self._place.spans(self._flow.starts[way + 1] - 1) or [(0, 0)]
        text = excerpt(self._place.document, (min(spans)[0], max(spans)[1]), _LONGEST_LABEL)
        return text.rstrip(":-> ") if text.startswith(("case", "default")) else "no case"


def _contains(outer: Mention, inner: Mention) -> bool:
    return outer.span[0] <= inner.span[0] and inner.span[1] <= outer.span[1]
