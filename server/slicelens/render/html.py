"""A slice as a self-contained HTML page. It has no script, loads nothing, and names no absolute
path, so it can be attached to a review."""

import re
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby
from pathlib import Path

from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.queries.results import FileSlice, Slice
from slicelens.render.escapes import printable
from slicelens.render.text import summary_of

_CONTEXT, _DIMMED, _INACTIVE, _LIT, _CRITERION = range(5)
_MARKUP = {
    _CONTEXT: "{}",
    _DIMMED: '<span class="dimmed">{}</span>',
    _INACTIVE: '<span class="inactive" title="Switched off by the configuration">{}</span>',
    _LIT: '<span class="lit">{}</span>',
    _CRITERION: "<mark>{}</mark>",
}
_RUN = re.compile(rb"\x00+|\x01+|\x02+|\x03+|\x04+")
_FEWEST_LINES_TO_FOLD = 8
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def render_page(result: Slice, kind: str, name_of: Callable[[str], str]) -> str:
    """`kind` is the heading, such as "Backward slice". `name_of` shortens a path."""
    page = _Page(result, name_of)
    title = f"{kind}: {', '.join(' '.join(each.text.split()) for each in result.criteria)}"
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    lines = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<nav>\n<h1>{_text(kind)}</h1>\n<p>{_text(summary_of(result))}</p>",
        *page.navigation(),
        "</nav>\n<main>",
        *page.listings(),
        "</main>\n</body>\n</html>\n",
    ]
    # Character references read the same in whatever encoding the output is redirected to.
    return "\n".join(lines).encode("ascii", "xmlcharrefreplace").decode()


class _Page:
    def __init__(self, result: Slice, name_of: Callable[[str], str]) -> None:
        self._result = result
        self._name_of = name_of
        own = {criterion.path for criterion in result.criteria}
        self._files = sorted(result.files, key=lambda file: file.document.path not in own)
        self._ids = {file.document.path: f"f{n}" for n, file in enumerate(self._files, 1)}

    def navigation(self) -> Iterator[str]:
        yield '<h2>Criteria</h2>\n<ul id="criteria">'
        for each in self._result.criteria:
            link = self._link(each.document, each.start)
            yield f"<li><code>{_text(each.text)}</code> {link}</li>"
        yield '</ul>\n<h2>Files</h2>\n<ul id="files">'
        for file in self._files:
            document = file.document
            count = len({document.line_of(start) for start, _ in file.ranges})
            yield f'<li><a href="#{self._ids[document.path]}">{self._name(document)}</a>'
            yield f"<small>{count} line{'s' * (count != 1)}</small>\n<ul>"
            for unit in file.functions:
                yield f"<li>{self._link(document, unit.start, unit.name)}</li>"
            yield "</ul></li>"
        yield "</ul>"
        if count := len(self._result.assumptions):
            yield f'<h2><a href="#assumptions">Assumptions</a> ({count})</h2>'

    def listings(self) -> Iterator[str]:
        for file in self._files:
            path = file.document.path
            criteria = [each for each in self._result.criteria if each.path == path]
            yield f'<section id="{self._ids[path]}">\n<h2>{self._name(file.document)}</h2>'
            yield from _listing(file, criteria, self._ids[path])
            yield "</section>"
        if self._result.assumptions:
            yield '<section id="assumptions">\n<h2>Assumptions</h2>\n<ul>'
            for document, (start, _), message in self._result.assumptions:
                yield f"<li>{self._link(document, start)}: {_text(message)}</li>"
            yield "</ul>\n</section>"

    def _link(self, document: Document, offset: int, label: str = "") -> str:
        line = document.line_of(offset) + 1
        text = _text(label) or f"{self._name(document)}:{line}"
        file = self._ids.get(document.path)
        return f'<a href="#{file}-{line}">{text}</a>' if file else text

    def _name(self, document: Document) -> str:
        return _text(self._name_of(document.path))


def _listing(file: FileSlice, criteria: list[Criterion], identifier: str) -> Iterator[str]:
    document = file.document
    shades = bytearray(len(document.data))
    for spans, shade in (
        (file.dimmed, _DIMMED),
        (file.inactive, _INACTIVE),
        (file.ranges, _LIT),
        ([criterion.span for criterion in criteria], _CRITERION),
    ):
        for start, end in spans:
            shades[start:end] = bytes([shade]) * (end - start)
    in_function = _lines(document, [(unit.start, unit.end) for unit in file.functions])

    def row(line: int) -> tuple[bool, str]:
        """Whether the line can be folded away, and its markup."""
        runs = [
            (run[0][0], document.text(*run.span()))
            for run in _RUN.finditer(shades, *document.line_span(line))
        ]
        seen = {shade for shade, text in runs if text.strip()}
        wanted = {_LIT, _CRITERION, _CONTEXT} if line in in_function else {_LIT, _CRITERION}
        code = "".join(_MARKUP[shade].format(_text(text)) for shade, text in runs)
        anchor = f"{identifier}-{line + 1}"
        number = f'<a href="#{anchor}" data-line="{line + 1}"></a>'
        return seen.isdisjoint(wanted), f'<div class="line" id="{anchor}">{number}{code}</div>'

    shown = sorted(_lines(document, file.shown))
    for foldable, group in groupby(map(row, shown), key=lambda each: each[0]):
        rows = "\n".join(markup for _, markup in group)
        count = rows.count("\n") + 1
        if foldable and count >= _FEWEST_LINES_TO_FOLD:
            yield f"<details><summary>{count} lines</summary>\n{rows}\n</details>"
        else:
            yield rows


def _lines(document: Document, spans: list[tuple[int, int]]) -> set[int]:
    line_of = document.line_of
    return {line for start, end in spans for line in range(line_of(start), line_of(end - 1) + 1)}


def _text(text: str) -> str:
    return escape(printable(text))
