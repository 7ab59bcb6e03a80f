"""The answer of `why` as text, with `file:line:column` places that terminals can open."""

from slicelens.explanations.mentions import excerpt
from slicelens.explanations.why import Explanation
from slicelens.files.documents import UTF32, Document
from slicelens.indexing.criteria import Criterion
from slicelens.render.escapes import printable
from slicelens.render.text import GRADE_MEANINGS, display_path
from slicelens.slicing.options import CARRIED, VALUE, Options


def render_explanation(explanation: Explanation, about: Criterion, options: Options) -> str:
    lines = []
    for step in explanation.reasons:
        lines += [f"{place_of(step.document, step.span[0])}: {step.sentence}", f"    {step.line}"]
        lines += [f"    This is a guess: {step.guess}."] * bool(step.guess)
    if not lines:
        text = excerpt(about.document, about.span)
        place = place_of(about.document, about.start)
        lines.append(f"{place}: `{text}` is not in the slice{_narrowing(options)}.")
    if explanation.grade and explanation.grade != VALUE:
        lines.append(f"Grade: {explanation.grade}. {GRADE_MEANINGS[explanation.grade]}")
    if not explanation.complete:
        lines.append("Incomplete: some code could not be analysed.")
    return "".join(f"{printable(line)}\n" for line in lines)


def _narrowing(options: Options) -> str:
    """Code that `--grade` or `--depth` leaves out may still matter, so the answer names them."""
    limits = [f"grade {options.grade}"] * (options.grade != CARRIED)
    limits += [f"depth {options.depth}"] * (options.depth is not None)
    return f" at {' and '.join(limits)}" if limits else ""


def place_of(document: Document, offset: int) -> str:
    line, column = document.position(offset, UTF32)
    return f"{display_path(document.path)}:{line + 1}:{column + 1}"
