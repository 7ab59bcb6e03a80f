"""A slice as a self-contained HTML page. It has no script, loads nothing, and names no absolute
path, so it can be attached to a review."""

from collections.abc import Callable, Iterable, Iterator
from html import escape
from itertools import groupby
from pathlib import Path

from slicelens.files.documents import Document
from slicelens.queries.results import FileSlice, Remark, Slice
from slicelens.render.escapes import printable
from slicelens.render.ranking import RankedFunction, ranked_functions
from slicelens.render.shades import Shade, ShadedFile, lines_by_grade, lines_of, visible_shades
from slicelens.render.text import FRONTIER_TITLE, GRADE_MEANINGS, counted, summary_of
from slicelens.slicing.options import GRADES

_MARKUP = {
    Shade.INACTIVE: '<span class="inactive" title="Switched off by the configuration">{}</span>',
    Shade.DIMMED: '<span class="dimmed">{}</span>',
    Shade.CARRIED_CONTEXT: '<span class="carried">{}</span>',
    Shade.REACH_CONTEXT: '<span class="reach">{}</span>',
    Shade.CONTEXT: "{}",
    Shade.CARRIED: '<span class="lit carried">{}</span>',
    Shade.REACH: '<span class="lit reach">{}</span>',
    Shade.VALUE: '<span class="lit value">{}</span>',
    Shade.CRITERION: "<mark>{}</mark>",
}
_FEWEST_LINES_TO_FOLD = 8
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def render_page(result: Slice, kind: str, name_of: Callable[[str], str]) -> str:
    """`kind` is the heading, such as "Backward slice". `name_of` shortens a path."""
    page = Page(result, name_of)
    title = f"{kind}: {', '.join(' '.join(each.text.split()) for each in result.criteria)}"
    navigation = [f"<p>{markup_text(summary_of(result))}</p>", *page.navigation()]
    return whole_page(title, kind, navigation, page.listings())


def whole_page(title: str, heading: str, navigation: Iterable[str], main: Iterable[str]) -> str:
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    lines = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{markup_text(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<nav>\n<h1>{markup_text(heading)}</h1>",
        *navigation,
        "</nav>\n<main>",
        *main,
        "</main>\n</body>\n</html>\n",
    ]
    # Character references read the same in whatever encoding the output is redirected to.
    return "\n".join(lines).encode("ascii", "xmlcharrefreplace").decode()


class Page:
    """The parts of a page that show one slice."""

    def __init__(self, result: Slice, name_of: Callable[[str], str]) -> None:
        self._result = result
        self._name_of = name_of
        self._functions: dict[str, list[RankedFunction]] = {
            criterion.path: [] for criterion in result.criteria
        }
        for function in ranked_functions(result):
            self._functions.setdefault(function.file.document.path, []).append(function)
        by_path = {file.document.path: file for file in result.files}
        self._files = [by_path[path] for path in self._functions]
        self._ids = {file.document.path: f"f{n}" for n, file in enumerate(self._files, 1)}

    def navigation(self) -> Iterator[str]:
        yield '<h2>Criteria</h2>\n<ul id="criteria">'
        for each in self._result.criteria:
            link = self.link(each.document, each.start)
            yield f"<li><code>{markup_text(each.text)}</code> {link}</li>"
        yield "</ul>"
        yield from self.controls()
        yield '<h2>Files</h2>\n<ul id="files">'
        for file in self._files:
            document = file.document
            count = len({document.line_of(start) for start, _ in file.ranges})
            yield f'<li><a href="#{self._ids[document.path]}">{self._name(document)}</a>'
            yield f"<small>{counted(count, 'line')}</small>\n<ul>"
            for function in self._functions[document.path]:
                link = self.link(document, function.unit.start, function.unit.name)
                note = f"<small>{function.description}</small>"
                yield f'<li class="{function.grade}">{link} {note}</li>'
            yield "</ul></li>"
        yield "</ul>"

    def controls(self) -> Iterator[str]:
        """The switches for grades, and links to the remarks."""
        yield from self._grade_controls()
        for identifier, title, remarks in self._remark_sections():
            yield f'<h2><a href="#{identifier}">{title}</a> ({len(remarks)})</h2>'

    def listings(self) -> Iterator[str]:
        for file in self._files:
            identifier = self._ids[file.document.path]
            yield f'<section id="{identifier}">\n<h2>{self._name(file.document)}</h2>'
            yield from _listing(file, ShadedFile(file, self._result.criteria), identifier)
            yield "</section>"
        for identifier, title, remarks in self._remark_sections():
            yield f'<section id="{identifier}" class="remarks">\n<h2>{title}</h2>\n<ul>'
            for document, (start, _), message in remarks:
                yield f"<li>{self.link(document, start)}: {markup_text(message)}</li>"
            yield "</ul>\n</section>"

    def _grade_controls(self) -> Iterator[str]:
        """A legend that is also a switch. The style sheet reads the inputs, so it needs no
        script."""
        files = self._result.files
        lines = lines_by_grade(files)
        grades = [grade for grade in GRADES if any(file.grades[grade] for file in files)]
        if not grades:
            return
        yield '<fieldset id="grades">\n<legend><h2>Show down to</h2></legend>'
        for grade in grades:
            checked = " checked" * (grade == grades[-1])
            yield (
                f'<label><input type="radio" name="grade" id="down-to-{grade}"{checked}> '
                f'<code class="lit {grade}">{grade}</code> <small>'
                f"{counted(lines[grade], 'line')}. {GRADE_MEANINGS[grade]}</small></label>"
            )
        if "carried" in grades:
            yield '<label><input type="checkbox" id="mark-carried"> Underline carried code</label>'
        yield "</fieldset>"

    def _remark_sections(self) -> list[tuple[str, str, list[Remark]]]:
        sections = [
            ("frontier", FRONTIER_TITLE, self._result.frontier),
            ("assumptions", "Assumptions", self._result.assumptions),
        ]
        return [section for section in sections if section[2]]

    def link(self, document: Document, offset: int, label: str = "") -> str:
        line = document.line_of(offset) + 1
        text = markup_text(label) or f"{self._name(document)}:{line}"
        file = self._ids.get(document.path)
        return f'<a href="#{file}-{line}">{text}</a>' if file else text

    def _name(self, document: Document) -> str:
        return markup_text(self._name_of(document.path))


def _listing(file: FileSlice, shaded: ShadedFile, identifier: str) -> Iterator[str]:
    document = file.document
    in_function = set(lines_of(document, [(unit.start, unit.end) for unit in file.functions]))

    def row(line: int) -> tuple[bool, str]:
        """Whether the line can be folded away, and its markup."""
        runs = shaded.runs(line)
        least_wanted = Shade.CARRIED_CONTEXT if line in in_function else Shade.CARRIED
        foldable = all(shade < least_wanted for shade in visible_shades(runs))
        code = "".join(_MARKUP[shade].format(markup_text(text)) for shade, text in runs)
        anchor = f"{identifier}-{line + 1}"
        number = f'<a href="#{anchor}" data-line="{line + 1}"></a>'
        return foldable, f'<div class="line" id="{anchor}">{number}{code}</div>'

    shown = lines_of(document, file.shown)
    for foldable, group in groupby(map(row, shown), key=lambda each: each[0]):
        rows = "\n".join(markup for _, markup in group)
        count = rows.count("\n") + 1
        if foldable and count >= _FEWEST_LINES_TO_FOLD:
            yield f"<details><summary>{count} lines</summary>\n{rows}\n</details>"
        else:
            yield rows


def markup_text(text: str) -> str:
    return escape(printable(text))
