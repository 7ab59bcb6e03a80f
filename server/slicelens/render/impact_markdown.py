"""The impact of a change as a comment for a pull request: short, with the long lists folded."""

import re
from collections.abc import Callable, Iterator, Sequence

from slicelens.impact.results import Affected, Impact
from slicelens.queries.results import Remark
from slicelens.render.escapes import printable
from slicelens.render.impact_text import GRADE_LEGEND, grade_counts, line_of, sections, summary
from slicelens.render.text import FRONTIER_TITLE

_MOST_UNFOLDED = 10
_MOST_ROWS = 60
"""For each section. It keeps a comment within the 65,536 characters that GitHub allows."""
_MOST_REMARKS = 20
_MARKUP = re.compile(r"[\\*_\[\]<>|&~@#`]")


def render_impact_markdown(impact: Impact, name_of: Callable[[str], str], *, full: bool) -> str:
    """`name_of` shortens a path."""
    blocks = ["## Impact of this change", summary(impact)]
    for title, functions in sections(impact):
        blocks += [f"### {title} ({len(functions)})", _table(functions[:_MOST_UNFOLDED], name_of)]
        if rest := functions[_MOST_UNFOLDED:]:
            listed = rest if full else rest[: _MOST_ROWS - _MOST_UNFOLDED]
            inside = [_table(listed, name_of), *_left_out(len(rest) - len(listed))]
            blocks += _folded(f"{len(rest)} more", inside)
    if impact.removed:
        names = [_code(each.message) for each in impact.removed[: None if full else _MOST_ROWS]]
        blocks += [f"### Removed ({len(impact.removed)})", ", ".join(names)]
        blocks += _left_out(len(impact.removed) - len(names))
    for title, remarks in ((FRONTIER_TITLE, impact.frontier), ("Assumptions", impact.assumptions)):
        if remarks:
            shown = remarks if full else remarks[:_MOST_REMARKS]
            inside = ["\n".join(_remarks(shown, name_of)), *_left_out(len(remarks) - len(shown))]
            blocks += _folded(f"{title} ({len(remarks)})", inside)
    if impact.functions:
        legend = [f"`{grade}`: {GRADE_LEGEND[grade]}." for grade in grade_counts(impact.functions)]
        blocks.append(" ".join(["A step is a call, or a store that is read later.", *legend]))
    return "\n\n".join(blocks) + "\n"


def _table(functions: Sequence[Affected], name_of: Callable[[str], str]) -> str:
    rows = ["| function | steps | grade | place |", "| --- | --- | --- | --- |"]
    for each in functions:
        place = f"{name_of(each.document.path)}:{line_of(each)}"
        cells = _code(each.name), str(each.distance), each.grade, _code(place)
        rows.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(rows)


def _remarks(remarks: Sequence[Remark], name_of: Callable[[str], str]) -> Iterator[str]:
    for document, (start, _), message in remarks:
        # Messages quote names in backticks. The rest must not be taken for markup.
        parts = enumerate(printable(message).split("`"))
        text = "".join(_code(part) if n % 2 else _MARKUP.sub(r"\\\g<0>", part) for n, part in parts)
        yield f"- {_code(f'{name_of(document.path)}:{document.line_of(start) + 1}')}: {text}"


def _folded(title: str, blocks: list[str]) -> list[str]:
    return [f"<details><summary>{title}</summary>", *blocks, "</details>"]


def _left_out(count: int) -> list[str]:
    return [f"And {count} more, which `--full` lists."] if count else []


def _code(text: str) -> str:
    """The fence is longer than any run of backticks in the text."""
    longest = max(map(len, re.findall("`+", text)), default=0)
    fence, gap = "`" * (longest + 1), " " * bool(longest)
    return f"{fence}{gap}{printable(text)}{gap}{fence}"
