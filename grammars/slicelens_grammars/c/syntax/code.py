"""The tokens of one definition, ready to be parsed and lowered."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain
from typing import Final

from slicelens.ir.details import Span, Tokens
from slicelens_grammars.c.syntax.brackets import PADDING
from slicelens_grammars.c.tokens import Token

_NEAR_AN_END: Final = 32


@dataclass(slots=True)
class Code:
    """Parallel lists with an entry for each token, and facts that writing the skeleton collects.

    `sites` and `extents` are as in `tokens.Token`, relative to the start of the unit.

        texts    n  =  f  (  a  )  ;
        slots    x  =  0  (  0  )  ;      with `calls` [3] and `assigned` {"n"}
    """

    texts: list[str]
    sites: list[Tokens]
    extents: list[Span]
    indentation: Callable[[int], int | None] = lambda index: None
    """The column of a token that starts a line."""
    end: int = 0
    """The number of tokens, without the padding."""
    slots: list[str] = field(default_factory=list)
    """The skeleton's text for each token."""
    calls: list[int] = field(default_factory=list)
    """The opening parenthesis of each call, in order."""
    labels: dict[str, int] = field(default_factory=dict)
    repeated_labels: set[str] = field(default_factory=set)
    readings: list[tuple[int, int]] = field(default_factory=list)
    """For an initialiser with choices, the tokens of each reading. They follow the declaration."""
    left_out: Tokens = ()
    """The alternatives in a function's header that are not analysed."""
    assigned: set[str] = field(default_factory=set)
    addressed: set[str] = field(default_factory=set)
    """Names that obviously have their address taken. Lowering may find more."""

    def __post_init__(self) -> None:
        self.end = len(self.texts)
        last = self.extents[-1][1] if self.extents else 0
        self.texts = self.texts + PADDING
        self.sites = self.sites + [()] * len(PADDING)
        self.extents = self.extents + [(last, last)] * len(PADDING)
        self.slots = [""] * len(self.texts)

    @staticmethod
    def of(tokens: list[Token]) -> "Code":
        return Code([t[0] for t in tokens], [t[1] for t in tokens], [t[2] for t in tokens])

    @staticmethod
    def unplaced(texts: list[str]) -> "Code":
        """Tokens with no positions, for when only their types or values are wanted."""
        return Code(texts, [()] * len(texts), [(0, 0)] * len(texts))

    def is_written(self, at: int) -> bool:
        """Whether a bracket is in the text, and not made by a macro."""
        return self.extents[at][1] - self.extents[at][0] == 1

    def tokens(self, first: int, end: int) -> Tokens:
        """What lights up for the tokens from `first` up to `end`."""
        if end == first + 1:
            return self.sites[first]
        return tuple(chain.from_iterable(dict.fromkeys(self.sites[first:end])))

    def span(self, first: int, last: int) -> Span:
        """The text that an expression or statement stands for."""
        extents = self.extents
        if len(self.sites[first]) == 2 == len(self.sites[last]):
            return extents[first][0], extents[last][1]
        # A macro may reorder its arguments, so the outer tokens may not be outermost in the text.
        # One of the macro's own tokens covers the whole call, and is never far from either end.
        near = extents[first : last + 1]
        if len(near) > 2 * _NEAR_AN_END:
            del near[_NEAR_AN_END:-_NEAR_AN_END]
        return min(near)[0], max([extent[1] for extent in near])
