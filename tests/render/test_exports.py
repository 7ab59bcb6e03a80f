import re
from html.parser import HTMLParser

import networkx
import pytest

from slicelens.cli.main import run
from tests.support import write_files

MARKUP = '</title><script>&lt; \\" \\N \x1b[2J é😀\uffff'
NAME = '<b>"x\x1b.c'
SOURCE = f"""\
int f(int n) {{
  int a = "{MARKUP}"[n];
  int b = 2;
  if (n)
    a++;
  return a;
}}
"""


@pytest.fixture
def export(tmp_path, capsys):
    def output(format_, source=SOURCE, criterion="6:a"):
        write_files(tmp_path, {NAME: source})
        assert run(["slice", f"{tmp_path / NAME}:{criterion}", "--format", format_]) == 0
        text = capsys.readouterr().out
        assert text.isascii()
        assert "\x1b" not in text
        assert str(tmp_path) not in text
        return text

    return output


class Page(HTMLParser):
    """Each piece of text, with the elements that it stands in."""

    def __init__(self, markup):
        super().__init__()
        self.tags, self.pieces, self._open = set(), [], []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag != "meta":
            self._open.append(dict(attributes).get("class", tag))

    def handle_endtag(self, tag):
        self._open.pop()

    def handle_data(self, data):
        self.pieces.append((data, tuple(self._open)))

    def text_in(self, element):
        return "".join(text for text, elements in self.pieces if element in elements)


def test_html(export):
    page = Page(export("html"))
    assert page.text_in("line") == SOURCE.replace("\n", "").replace("\x1b", "␛").replace(
        "\uffff", "\ufffd"
    )
    assert page.text_in("mark") == "a"
    assert "int b = 2;" in page.text_in("dimmed")
    assert '<b>"x␛.c' in page.text_in("nav")
    assert page.tags.isdisjoint({"script", "b", "link", "img"})


def test_html_folds_long_dimmed_stretches_and_nothing_lit(export):
    source = "int f(int n) {\n  int a = n;\n" + "  n++;\n" * 20 + "  return a;\n}\n"
    page = Page(export("html", source, "23:a"))
    assert page.text_in("details").split() == ["20", "lines", *["n++;"] * 20]


def test_graphml(export):
    graph = networkx.parse_graphml(export("graphml"), force_multigraph=True)
    nodes = {data["line"]: data for _, data in graph.nodes(data=True)}
    assert sorted(nodes) == [1, 2, 4, 5, 6]
    assert nodes[6] == {
        "label": "return a;",
        "function": "f",
        "file": '<b>"x␛.c',
        "line": 6,
        "criterion": True,
        "grade": "value",
    }
    assert "</title><script>&lt;" in nodes[2]["label"]
    line = networkx.get_node_attributes(graph, "line")
    assert (4, 5, "control") in {
        (line[a], line[b], kind) for a, b, kind in graph.edges(data="kind")
    }


def test_dot(export):
    text = export("dot")
    labels = re.findall(r'label="((?:[^"\\]|\\.)*)"[];,]', text)
    assert labels[0] == r"f (<b>\"x&#9243;.c)"
    assert labels[2].startswith(r"2: int a = \"</title><script>&amp;lt; \\\" \\N &#9243;[2J &#233;")
    node = {line: name for name, line in re.findall(r'(n\d+) \[label="(\d+):', text)}
    assert f"{node['4']} -> {node['5']} [class=control" in text


def test_the_graphs_have_grades(export):
    source = "int f(int n) {\n  if (n < 0)\n    return 0;\n  return n;\n}\n"
    graph = networkx.parse_graphml(export("graphml", source, "4"))
    expected = {1: "value", 2: "reach", 3: "reach", 4: "value"}
    assert {data["line"]: data["grade"] for _, data in graph.nodes(data=True)} == expected
    found = re.findall(r'label="(\d+):.*grade=(\w+)', export("dot", source, "4"))
    assert {int(line): grade for line, grade in found} == expected
