"""The hover "show dependencies". It is three short paragraphs, to fit beside another server's."""

import os
import re
from urllib.parse import quote

from slicelens.explanations.mentions import Mention
from slicelens.explanations.surroundings import Neighbour, Neighbours, surroundings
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
    criterion = request.criterion(request.params) if session.settings.hover else None
    # On a keyword, a type or punctuation the criterion is the whole statement, which has no value.
    query = request.query() if criterion and not criterion.whole else None
    if criterion is None or query is None:
        return None
    found = surroundings(query)
    formats = session.capabilities.child("textDocument", "hover").strings("contentFormat")
    # The client lists them in its order of preference.
    style = next((_WRITERS[each] for each in formats if each in _WRITERS), _MarkdownWriter)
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
        Guarded by count > 0 is true  (cart.c:30)
    """

    kind = "plaintext"
    separator = "\n"

    def __init__(self, addressing: Addressing, hovered: Document) -> None:
        self._addressing = addressing
        self._hovered = hovered

    def section(self, title: str, neighbours: Neighbours) -> str:
        entries = [self._entry_for(each) for each in neighbours.nearest]
        if neighbours.more:
            entries.append("… and more: the trace lists them")
        return self.arrange(title, entries)

    def arrange(self, title: str, entries: list[str]) -> str:
        return f"{title:11}" + f"\n{'':11}".join(entries)

    def code(self, text: str) -> str:
        return text

    def link(self, place: str, target: str) -> str:
        """`place` is the location as shown, and `target` the URI that it opens."""
        return f" ({place})"

    def _entry_for(self, neighbour: Neighbour) -> str:
        mention, outcome = neighbour.mention, neighbour.outcome
        quoted = mention.text if outcome else mention.quote(_LONGEST_QUOTE).removesuffix(";")
        words = [self.code(printable(quoted))]
        if outcome:
            verb, _, labels = outcome.partition(" ")
            words += [verb, self.code(printable(labels)) if verb == "matches" else labels]
        words.append(self._link_to(mention))
        remarks = [neighbour.note] * bool(neighbour.note) + ["a guess"] * neighbour.guessed
        return " ".join(words) + (f": {', '.join(remarks)}" if remarks else "")

    def _link_to(self, mention: Mention) -> str:
        document = mention.document
        line, column = document.position(mention.span[0], self._addressing.encoding)
        is_same_file = document.path == self._hovered.path
        place = (
            f"line {line + 1}" if is_same_file else f"{os.path.basename(document.path)}:{line + 1}"
        )
        uri = quote(self._addressing.uri(document.path), safe="%/:@", errors="replace")
        return self.link(printable(place), f"{uri}#L{line + 1},{column + 1}")


class _MarkdownWriter(_PlainWriter):
    """Text from the source goes into code spans, in which nothing is markup."""

    kind = "markdown"
    separator = "\n\n"

    def arrange(self, title: str, entries: list[str]) -> str:
        return f"**{title}** " + "  \n\u2003".join(entries)

    def code(self, text: str) -> str:
        return _code_span(text)

    def link(self, place: str, target: str) -> str:
        label = place if all(map(_PLAIN_NAME.fullmatch, place.split(" "))) else _code_span(place)
        non_breaking = label.replace("line ", "line\u00a0") if label == place else label
        return f"[{non_breaking}]({target})"


_WRITERS = {writer.kind: writer for writer in (_PlainWriter, _MarkdownWriter)}


def _code_span(text: str) -> str:
    """Markdown inline code, fenced by more backticks than the text has in a row."""
    fence = "`" * (1 + max(map(len, _BACKTICKS.findall(text)), default=0))
    return f"{fence} {text} {fence}" if len(fence) > 1 else f"`{text}`"
