"""The impact of a change as a page: the functions in the side bar, and the slice beside them."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from slicelens.impact.results import Impact
from slicelens.queries.results import Slice
from slicelens.render.html import Page, markup_text, whole_page
from slicelens.render.impact_text import line_of, sections, steps, summary

_TITLE = "Impact of a change"


def render_impact_page(impact: Impact, name_of: Callable[[str], str]) -> str:
    """`name_of` shortens a path."""
    result = impact.slice or Slice([], [], impact.complete, [], 0)
    page = Page(replace(result, assumptions=impact.assumptions), name_of)
    navigation = [f"<p>{markup_text(summary(impact))}</p>", *page.controls()]
    return whole_page(_TITLE, _TITLE, [*navigation, *_lists(impact, page)], page.listings())


def _lists(impact: Impact, page: Page) -> Iterator[str]:
    for title, functions in sections(impact):
        yield f"<h2>{title} ({len(functions)})</h2>\n<ul>"
        for each in functions:
            link = page.link(each.document, each.span[0], each.name)
            note = f"{each.grade}, {steps(each)}" if each.distance else f"line {line_of(each)}"
            yield f'<li class="{each.grade}">{link} <small>{note}</small></li>'
        yield "</ul>"
    if impact.removed:
        yield f"<h2>Removed ({len(impact.removed)})</h2>\n<ul>"
        yield from (f"<li>{markup_text(each.message)}</li>" for each in impact.removed)
        yield "</ul>"
