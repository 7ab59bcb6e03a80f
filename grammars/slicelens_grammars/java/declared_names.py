"""The imports, classes, fields and abstract methods that a Java file declares."""

import re
from collections.abc import Callable, Iterator

from tree_sitter import Node

from slicelens.ir.declarations import Declaration, Inclusion, Kind
from slicelens.ir.details import Span
from slicelens.ir.language import Unit
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.reader import CLASS_KINDS
from slicelens_grammars.java.syntax.text import without_comments, without_literals

_TOKEN = re.compile(rb"[\w$\x80-\xff]+|[-+*/%&|^<>=!]+|\S")
_FIELDS = ("field_declaration", "constant_declaration", "local_variable_declaration")
"""The last is how the grammar reads a field of a compact source file."""
_METHODS = ("method_declaration", "annotation_type_element_declaration")
_MAY_HOLD_A_CLASS = re.compile(rb"\b(?:new|class|record|enum|interface)\b")


class JavaDeclarations:
    def __init__(
        self, parsed: Callable[[str], Parsed], classes: Callable[[str], dict[str, str]]
    ) -> None:
        """`classes` gives the IR's name for each top-level class of a file, by its simple name."""
        self._parsed = parsed
        self._classes = classes

    def declared_in(self, path: str) -> list[Declaration]:
        parsed = self._parsed(path)
        file = _File(parsed.code)
        found: list[Declaration] = []
        root, classes = parsed.tree.root_node, self._classes(path)
        written = {file.name_of(node) for node in root.named_children if node.type in CLASS_KINDS}
        # A compact source file is the body of a class that is not written out.
        implicit = next((name for name in classes if name not in written), None)
        for node in root.named_children:
            if node.type == "import_declaration":
                found.append(file.imported(node))
            elif node.type in CLASS_KINDS and implicit is None:
                found += file.of_class(node, classes.get(file.name_of(node), ""))
            elif node.type == "package_declaration":
                found.append(Declaration(Kind.IMPORT, "", _span(node), _span(node)))
        if implicit is not None:
            found += file.members(root, classes[implicit], implicit)
        return found

    def tokens(self, text: bytes) -> list[Span]:
        code = without_literals(without_comments(text)[0])
        return [match.span() for match in _TOKEN.finditer(code)]

    def mentions(self, declaration: Declaration, text: bytes) -> list[Span]:
        name = declaration.name.encode()
        if declaration.kind is Kind.FIELD or name not in text:
            return []
        word = rb"(?<![\w$\x80-\xff])%b(?![\w$\x80-\xff])" % re.escape(name)
        code = without_literals(without_comments(text)[0])
        return [match.span() for match in re.finditer(word, code)]

    def inclusions(self, path: str, unit: Unit, text: bytes) -> list[Inclusion]:
        return []

    def accesses(self, field: Declaration, path: str, unit: Unit) -> list[Span]:
        """Records are values, whose fields the IR knows by name alone. Any of that name counts."""
        code = self._parsed(path).code
        matches = _TOKEN.finditer(code, unit.start, unit.end)
        return [match.span() for match in matches if match[0] == field.name.encode()]


class _File:
    def __init__(self, code: bytes) -> None:
        self._code = code

    def name_of(self, node: Node) -> str:
        start, end = _name_span(node)
        return self._code[start:end].decode(errors="replace")

    def imported(self, node: Node) -> Declaration:
        last = node.named_children[-1]
        name = "" if last.type == "asterisk" else self.name_of(last)
        return Declaration(Kind.IMPORT, name, _name_span(last), _span(node))

    def of_class(self, node: Node, symbol: str) -> Iterator[Declaration]:
        """`symbol` is empty for a local class, whose name in the IR only lowering knows."""
        body, name = node.child_by_field_name("body"), self.name_of(node)
        if body is None:
            return
        header = node.start_byte, body.start_byte + 1
        yield Declaration(Kind.TYPE, name, _name_span(node), header, governs=_span(node))
        components = node.child_by_field_name("parameters")
        for component in components.named_children if components else ():
            named = component.named_children[-1] if component.named_children else component
            is_spread = component.type == "spread_parameter"
            yield self._field(named if is_spread else component, _span(component), symbol, name)
        yield from self.members(body, symbol, name)

    def members(self, body: Node, symbol: str, owner: str) -> Iterator[Declaration]:
        for node in body.named_children:
            if node.type in CLASS_KINDS:
                yield from self.of_class(node, symbol and f"{symbol}.{self.name_of(node)}")
                continue
            if node.type == "enum_body_declarations":
                yield from self.members(node, symbol, owner)
                continue
            if node.type in _FIELDS:
                for each in node.children_by_field_name("declarator"):
                    # An initialiser is code, and no part of the declaration.
                    end = (
                        _name_span(each)[1] if each.child_by_field_name("value") else node.end_byte
                    )
                    yield self._field(each, (node.start_byte, end), symbol, owner)
            elif node.type == "enum_constant":
                # Its ordinal depends on the constants before it.
                yield self._field(node, (body.start_byte + 1, _name_span(node)[1]), symbol, owner)
            elif node.type in _METHODS and node.child_by_field_name("body") is None:
                name = self.name_of(node)
                yield Declaration(Kind.FUNCTION, name, _name_span(node), _span(node), (owner,))
            yield from self._local_classes(node)

    def _field(self, named: Node, extent: Span, symbol: str, owner: str) -> Declaration:
        name = self.name_of(named)
        owners = tuple(dict.fromkeys((owner, symbol or owner)))
        return Declaration(
            Kind.FIELD, name, _name_span(named), extent, owners, symbol and f"{symbol}.{name}"
        )

    def _local_classes(self, member: Node) -> Iterator[Declaration]:
        waiting = [member]
        while waiting:
            node = waiting.pop()
            if node.type in CLASS_KINDS:
                yield from self.of_class(node, "")
            elif node.type == "class_body":
                yield from self.members(node, "", "")
            elif node is member or _MAY_HOLD_A_CLASS.search(self._code, *_span(node)):
                waiting += node.named_children


def _span(node: Node) -> Span:
    return node.start_byte, node.end_byte


def _name_span(node: Node) -> Span:
    return _span(node.child_by_field_name("name") or node)
