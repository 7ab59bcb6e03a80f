"""The hover "show dependencies". It is three short paragraphs, to fit beside another server's."""

import os
import re
from urllib.parse import quote

from slicelens.explanations.mentions import Mention, excerpt
from slicelens.explanations.surroundings import Neighbours, surroundings
from slicelens.files.documents import Document
from slicelens.lsp.request import Request
from slicelens.render.escapes import printable
from slicelens.render.ranges import Json, range_json
from slicelens.render.uris import Addressing

_LONGEST_QUOTE = 50
_PROVISIONAL = "Provisional: other functions have not been looked at yet."
_BACKTICKS = re.compile("`+")
_PLAIN_NAME = re.compile(r"[^\W_]+([_.:-][^\W_]+)*")


def hover(request: Request) -> Json | None:
    session = request.session
    query = request.query() if session.settings.hover else None
    # On a keyword, a type or punctuation the criterion is the whole statement, which has no value.
    if query is None or query.criteria[0].whole:
        return None
    (criterion,) = query.criteria
    found = surroundings(query)
    formats = session.capabilities.child("textDocument", "hover").strings("contentFormat")
    style = _PlainWriter if formats and "markdown" not in formats else _MarkdownWriter
    writer = style(session.addressing, criterion.document)
    sections = {"From": found.sources, "Guarded by": found.guards, "Feeds": found.uses}
    lines = [writer.section(title, each) for title, each in sections.items() if each.nearest]
    if not lines:
        return None
    value = writer.separator.join(lines + ([] if found.complete else [_PROVISIONAL]))
    extent = range_json(criterion.document, criterion.span, session.addressing.encoding)
    return {"contents": {"kind": writer.kind, "value": value}, "range": extent}


class _PlainWriter:
    """Formats the hover as plain text, a section for each kind of dependence.

    For example:
        From       total = price * count  (line 12)
        Guarded by if (count > 0)  (cart.c:30)
    """

    kind = "plaintext"
    separator = "\n"

    def __init__(self, addressing: Addressing, hovered: Document) -> None:
        self._addressing = addressing
        self._hovered = hovered

    def section(self, title: str, neighbours: Neighbours) -> str:
        entries = [self._entry_for(each) for each in neighbours.nearest]
        entries[-1] += " …" * neighbours.more
        return self.arrange(title, entries)

    def arrange(self, title: str, entries: list[str]) -> str:
        return f"{title:11}" + f"\n{'':11}".join(entries)

    def entry(self, code: str, place: str, target: str) -> str:
        """`place` is the location as shown, and `target` the URI that a link to it opens."""
        return f"{code}  ({place})"

    def _entry_for(self, mention: Mention) -> str:
        document = mention.document
        line, column = document.position(mention.span[0], self._addressing.encoding)
        is_same_file = document.path == self._hovered.path
        place = (
            f"line {line + 1}" if is_same_file else f"{os.path.basename(document.path)}:{line + 1}"
        )
        uri = quote(self._addressing.uri(document.path), safe="%/:@", errors="replace")
        return self.entry(
            printable(_quote(mention)), printable(place), f"{uri}#L{line + 1},{column + 1}"
        )


class _MarkdownWriter(_PlainWriter):
    """Text from the source goes into code spans, in which nothing is markup."""

    kind = "markdown"
    separator = "\n\n"

    def arrange(self, title: str, entries: list[str]) -> str:
        return f"**{title}** " + "  \n\u2003".join(entries)

    def entry(self, code: str, place: str, target: str) -> str:
        label = place if all(map(_PLAIN_NAME.fullmatch, place.split(" "))) else _code_span(place)
        non_breaking = label.replace("line ", "line\u00a0") if label == place else label
        return f"{_code_span(code)} [{non_breaking}]({target})"


def _quote(mention: Mention) -> str:
    """The statement, or as much of it as fits from the mention on."""
    start, end = mention.statement
    if mention.is_parameter:
        return f"{mention.function.name}(… {mention.text} …)"
    if min(mention.span[1], mention.span[0] + _LONGEST_QUOTE // 2) - start < _LONGEST_QUOTE:
        return excerpt(mention.document, (start, end), _LONGEST_QUOTE).removesuffix(";")
    return "…" + excerpt(mention.document, (mention.span[0], end), _LONGEST_QUOTE).removesuffix(";")


def _code_span(text: str) -> str:
    """Markdown inline code, fenced by more backticks than the text has in a row."""
    fence = "`" * (1 + max(map(len, _BACKTICKS.findall(text)), default=0))
    return f"{fence} {text} {fence}" if len(fence) > 1 else f"`{text}`"
