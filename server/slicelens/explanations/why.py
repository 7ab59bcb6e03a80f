"""Why is this in the slice? The shortest chain of dependences, told a statement at a time.

A chain always reads from cause to effect. So it ends at the criterion of a backward slice, and
starts at that of a forward one.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from slicelens.explanations.grades import best_graded
from slicelens.explanations.mentions import Mention, Mentions, excerpt
from slicelens.explanations.sentences import Link, Passage, sentence_for
from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked, Site
from slicelens.ir import ops
from slicelens.ir.details import Span
from slicelens.queries.painting import Finding
from slicelens.queries.query import Query
from slicelens.slicing.chains import Step, shortest_chain
from slicelens.slicing.options import CARRIED, GRADES

_ASSUMED = "assumed"


class Reason(NamedTuple):
    """One step of an explanation: a piece of code, and a sentence about it.

    For `n` in `scale(n)`, the sentence may be: `n` is passed to `scale`.
    """

    document: Document
    span: Span
    function: str
    kind: str
    """The kind of dependence that joins it to the next step towards the criterion."""
    sentence: str


class Explanation(NamedTuple):
    reasons: list[Reason]
    """Empty if the code is not in the slice."""
    complete: bool
    grade: str | None = None
    """Of the code that was asked about, if it is in the slice."""


def explain(queries: Sequence[Query], about: Criterion | None) -> Explanation:
    """The shortest chain to any of the queries' criteria, from the code's part of highest grade."""
    found, complete = [], True
    for query in queries:
        linked = query.link()
        complete &= not (linked.provisional or linked.faulty)
        if about and about.path in linked.files:
            finding = query.walk()
            if lit := _lit_sites(finding.linked, about, finding.nodes):
                found.append(_explain_lit(query, finding, about, lit))
    if not found:
        return Explanation([], complete)
    grade, reasons = min(
        found,
        key=lambda each: (GRADES.index(each[0]), each[1][0].kind == _ASSUMED, len(each[1])),
    )
    return Explanation(reasons, complete, grade)


def _explain_lit(
    query: Query, finding: Finding, about: Criterion, lit: list[Site]
) -> tuple[str, list[Reason]]:
    linked = finding.linked
    grade, goals = best_graded(finding, lit)
    criteria = query.targets or query.criteria
    options = query.options._replace(forward=query.options.forward and not query.targets)
    program, sites = linked.program, linked.sites(criteria)
    within = dict(zip(GRADES, (finding.value, finding.reach, finding.nodes), strict=True))[grade]
    steps = shortest_chain(program, options, sites, goals, query.check, within)
    if not steps and not options.function_scope:
        steps = shortest_chain(program, options, sites, goals, query.check)
    mentions = Mentions(linked)
    if not steps:
        name = mentions.function_name(goals[0][0])
        return grade, [_assumed(about, name, grade, query.options.function_scope)]
    start = steps[0].function, steps[0].node
    criterion = next((c for c in criteria if start in _with_calls(linked, c)), criteria[0])
    return grade, _reasons_for(mentions, criterion, steps, options.forward)


def _assumed(about: Criterion, function: str, grade: str, function_scope: bool) -> Reason:
    """The one step for code that is lit although no chain leads to it."""
    sentence = f"`{excerpt(about.document, about.span)}` is kept as {grade}, with no chain to show."
    if function_scope and grade == CARRIED:
        sentence += (
            f" Function scope keeps whatever might matter through another call of `{function}`;"
            " the workspace scope looks closer."
        )
    return Reason(about.document, about.span, function, _ASSUMED, sentence)


def _lit_sites(linked: Linked, about: Criterion, nodes: Mapping[int, set[int]]) -> list[Site]:
    """The expression itself if it is in the slice, or else whichever of its parts are."""
    bodies = linked.program.bodies
    for piece in (about, about._replace(whole=True)):
        sites = _with_calls(linked, piece)
        if lit := [
            (f, n) for f, n in sites if n in nodes.get(f, ()) and bodies[f].function.tokens[n]
        ]:
            return lit
    return []


def _with_calls(linked: Linked, criterion: Criterion) -> list[Site]:
    """The criterion's nodes, plus the `CALL` of each `RESULT`. A criterion refers to a call by
    its result, whereas a chain passes through the call itself."""
    sites = linked.sites([criterion])
    bodies = linked.program.bodies
    return sites + [
        (f, ops.call_of(n)) for f, n in sites if bodies[f].function.ops[n] == ops.RESULT
    ]


def _reasons_for(
    mentions: Mentions, criterion: Criterion, steps: list[Step], forward: bool
) -> list[Reason]:
    name = mentions.function_name(steps[0].function)
    sentence = f"`{excerpt(criterion.document, criterion.span)}` is the criterion."
    reasons = [Reason(criterion.document, criterion.span, name, "criterion", sentence)]
    found = [(m, step.kind) for step in steps[1:] if (m := mentions.of((step.function, step.node)))]
    groups = [list(group) for _, group in groupby(found, key=lambda pair: pair[0].statement_key)]
    kinds = [group[0][1] for group in groups] + [""]
    names = [name, *(group[0][0].function.name for group in groups), ""]
    for index, group in enumerate(groups):
        parts = [mention for mention, _ in group]
        near, far = Link(kinds[index], names[index]), Link(kinds[index + 1], names[index + 2])
        links = (near, far) if forward else (far, near)
        passage = Passage(parts if forward else parts[::-1], *links, forward)
        is_last = index == len(groups) - 1
        # The rest of the criterion's own statement is mostly not worth a step.
        in_criterion_statement = index == 0 and _overlap(parts[0], criterion)
        informative = passage.has_effect or far.kind == "memory"
        if (
            is_last
            or not in_criterion_statement
            or (informative and parts[-1].span != criterion.span)
        ):
            # The chain's far end is the very code that was asked about.
            shown = parts[-1] if is_last else passage.parts[-1]
            sentence = sentence_for(passage, mentions)
            reasons.append(
                Reason(shown.document, shown.span, names[index + 1], near.kind, sentence)
            )
    return reasons if forward else reasons[::-1]


def _overlap(mention: Mention, criterion: Criterion) -> bool:
    start, end = mention.statement
    return (
        mention.document.path == criterion.path and start < criterion.end and criterion.start < end
    )
