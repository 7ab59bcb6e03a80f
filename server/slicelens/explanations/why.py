"""Why is this in the slice? A short chain of dependences, told a statement at a time.

A chain always reads from cause to effect. So it ends at the criterion of a backward slice, and
starts at that of a forward one.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slicelens.explanations.chains import Step, find_chain
from slicelens.explanations.dependences import Role
from slicelens.explanations.grades import best_graded
from slicelens.explanations.mentions import Mention, Mentions, excerpt
from slicelens.explanations.sentences import Passage, Tie, sentence_for
from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked, Site
from slicelens.ir import ops
from slicelens.ir.details import Span
from slicelens.queries.query import Query
from slicelens.slicing.options import CARRIED, GRADES, REACH

_ASSUMED = "assumed"
_LONGEST_LINE = 100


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
    guess: str = ""
    """Why that dependence is a guess, if it is one."""

    @property
    def line(self) -> str:
        """The code of the line that it starts on."""
        document = self.document
        return excerpt(document, document.line_span(document.line_of(self.span[0])), _LONGEST_LINE)


class Explanation(NamedTuple):
    reasons: list[Reason]
    """Empty if the code is not in the slice."""
    complete: bool
    grade: str | None = None
    """Of the code that was asked about, if it is in the slice."""


def explain(queries: Sequence[Query], about: Criterion | None) -> Explanation:
    """The best chain to any of the queries' criteria, from the code's part of highest grade."""
    found, complete = [], True
    for query in queries:
        linked = query.link()
        complete &= not (linked.provisional or linked.faulty)
        if about and about.path in linked.files and (explained := _explain(query, linked, about)):
            found.append(explained)
    if not found:
        return Explanation([], complete)
    grade, reasons = min(found, key=lambda each: (GRADES.index(each[0]), *_badness(each[1])))
    return Explanation(reasons, complete, grade)


def _badness(reasons: list[Reason]) -> tuple[bool, bool, int]:
    return reasons[0].kind == _ASSUMED, any(each.guess for each in reasons), len(reasons)


def _explain(query: Query, linked: Linked, about: Criterion) -> tuple[str, list[Reason]] | None:
    """In the criterion's own function both scopes agree on `value` and `reach`. So for two lines of
    one function, the workspace is sliced only if that does not already explain them."""
    if _is_local(query, linked, about):
        grade = min(query.options.grade, REACH, key=GRADES.index)
        options = query.options._replace(function_scope=True, grade=grade)
        found = _explain_in_slice(query._replace(options=options), about)
        if found and found[1][0].kind != _ASSUMED:
            return found
    return _explain_in_slice(query, about)


def _is_local(query: Query, linked: Linked, about: Criterion) -> bool:
    if query.options.function_scope or query.targets:
        return False
    sites = query.sites(linked) + linked.sites([about._replace(whole=True)])
    return len({linked.program.unit_of(function) for function, _ in sites}) == 1


def _explain_in_slice(query: Query, about: Criterion) -> tuple[str, list[Reason]] | None:
    finding = query.walk()
    linked = finding.linked
    lit = _lit_sites(linked, about, finding.nodes)
    if not lit:
        return None
    grade, goals = best_graded(finding, lit)
    criteria = query.targets or query.criteria
    options = query.options._replace(forward=query.options.forward and not query.targets)
    sites = query.target_sites(linked) if query.targets else query.sites(linked)
    preferred = dict(zip(GRADES, (finding.value, finding.reach, finding.nodes), strict=True))[grade]
    steps = find_chain(linked.program, options, sites, goals, query.check, finding.nodes, preferred)
    mentions = Mentions(linked)
    if not steps:
        name = mentions.function_name(goals[0][0])
        return grade, [_assumed(about, name, grade, query.options.function_scope)]
    start = steps[0].function, steps[0].node
    criterion = next((c for c in criteria if start in _with_calls(linked, c)), criteria[0])
    if criterion.declarations:
        # The chain begins at one of its uses, which is a step of its own.
        steps.insert(1, steps[0]._replace(kind="data"))
    return grade, _reasons_for(mentions, criterion, steps, options.forward)


def _assumed(about: Criterion, function: str, grade: str, function_scope: bool) -> Reason:
    """The one step for code that is lit although no chain was found."""
    sentence = f"`{excerpt(about.document, about.span)}` is kept as {grade}, with no chain to show."
    guess = "the search for a chain ended at its limit"
    if function_scope:
        guess = "the callers and callees were not looked into"
    if function_scope and grade == CARRIED:
        sentence += (
            f" Function scope keeps whatever might matter through another call of `{function}`;"
            " the workspace scope looks closer."
        )
    return Reason(about.document, about.span, function, _ASSUMED, sentence, guess)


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
    groups = _by_statement(mentions, steps[1:])
    ties = [(group[0][1].kind, group[0][1].unordered) for group in groups] + [("", False)]
    names = [name, *(group[0][0].function.name for group in groups), ""]
    guess = ""
    for index, group in enumerate(groups):
        parts = [mention for mention, _ in group]
        near = Tie(ties[index][0], names[index], ties[index][1])
        far = Tie(ties[index + 1][0], names[index + 2], ties[index + 1][1])
        roles = frozenset(step.role for _, step in group)
        passage = (
            Passage(parts, near, far, roles) if forward else Passage(parts[::-1], far, near, roles)
        )
        guess = guess or next((step.reason for _, step in group if step.reason), "")
        is_last = index == len(groups) - 1
        # The rest of the criterion's own statement is mostly not worth a step.
        in_criterion_statement = index == 0 and _overlap(parts[0], criterion)
        informative = passage.has_effect or far.kind == "memory"
        if (
            is_last
            or not in_criterion_statement
            or near.kind == "memory"
            or (informative and parts[-1].span != criterion.span)
        ):
            # The chain's far end is the very code that was asked about.
            shown = parts[-1] if is_last else passage.parts[-1]
            sentence = sentence_for(passage, mentions)
            reasons.append(
                Reason(shown.document, shown.span, names[index + 1], near.kind, sentence, guess)
            )
            guess = ""
    return reasons if forward else reasons[::-1]


def _by_statement(mentions: Mentions, steps: list[Step]) -> list[list[tuple[Mention, Step]]]:
    """A statement comes twice if the chain leaves it through memory and comes back, as it does
    where a call in a loop reads what an earlier round of it wrote."""
    groups: list[list[tuple[Mention, Step]]] = []
    for step in steps:
        if mention := mentions.of((step.function, step.node)):
            last, before = groups[-1][-1] if groups else (None, step)
            has_call = before.role is not Role.NONE or step.role is not Role.NONE
            is_new = last is None or last.statement_key != mention.statement_key
            if is_new or (step.kind == "memory" and has_call):
                groups.append([])
            groups[-1].append((mention, step))
    return groups


def _overlap(mention: Mention, criterion: Criterion) -> bool:
    start, end = mention.statement
    return (
        mention.document.path == criterion.path and start < criterion.end and criterion.start < end
    )
