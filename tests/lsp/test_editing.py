"""Slices and edits, through pytest-lsp's client."""

import pytest
import pytest_lsp
from lsprotocol import converters, types
from pytest_lsp import ClientServerConfig, LanguageClient

from benchmarks.client import SLICELENS, at
from tests.lsp.places import position_of, text_of

FUNCTIONS = """\
\f
int twice(int n) { return n * 2; }
int f(int n) {
  /* 😀é */ int a = twice(n); int b = 7;
  return /* 😀 */ a;
}
"""
SOURCES = {"a.c": FUNCTIONS, "A.java": f"class A {{ {FUNCTIONS} }}"}


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[*SLICELENS, "serve", "--stdio"]))
async def editor(lsp_client: LanguageClient):
    yield
    await lsp_client.shutdown_session()


class Buffer:
    def __init__(self, editor, path, encoding="utf-16"):
        self.editor, self.uri, self.encoding = editor, path.as_uri(), encoding
        self.text, self.version = SOURCES[path.name], 1
        item = types.TextDocumentItem(self.uri, path.suffix[1:], self.version, self.text)
        editor.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def insert(self, marked, new):
        place = types.Position(**position_of(self.text, marked, self.encoding))
        self.text = self.text.replace(marked.replace("|", ""), marked.replace("|", new), 1)
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        change = types.TextDocumentContentChangePartial(types.Range(place, place), new)
        self.editor.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    async def slice(self, marked):
        params = at(self.uri, position_of(self.text, marked, self.encoding))
        return plain(await self.editor.protocol.send_request_async("slicelens/slice", params))

    def shown(self, result, kind):
        (file,) = result["files"]
        assert (file["uri"], file["version"], result["complete"]) == (self.uri, self.version, True)
        return text_of(self.text, file[kind], self.encoding)


def plain(value):
    """pygls turns the objects of an unknown method's result into named tuples."""
    if hasattr(value, "_asdict"):
        return {key: plain(each) for key, each in value._asdict().items()}
    return [plain(each) for each in value] if isinstance(value, list) else value


async def start(editor, root, encoding="utf-16"):
    offer = {"general": {"positionEncodings": [encoding]}}
    capabilities = converters.get_converter().structure(offer, types.ClientCapabilities)
    params = types.InitializeParams(capabilities, root_uri=root.as_uri())
    assert (await editor.initialize_session(params)).capabilities.position_encoding == encoding


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions_are_in_the_negotiated_encoding(editor, tmp_path, encoding):
    await start(editor, tmp_path, encoding)
    for name in SOURCES:
        buffer = Buffer(editor, tmp_path / name, encoding)
        result = await buffer.slice("*/ |a;")
        assert text_of(buffer.text, [result["criteria"][0]["range"]], encoding) == "a"
        assert "a = twice(n)" in buffer.shown(result, "ranges")
        assert "int b = 7;" in buffer.shown(result, "dimmed")
        buffer.insert("= 7;|", " a += b;")
        assert "b = 7" in buffer.shown(await buffer.slice("*/ |a;"), "ranges")
        assert await buffer.slice("/* |😀é") is None


async def test_an_edit_rebuilds_its_function_alone_and_new_lines_none(editor, tmp_path):
    await start(editor, tmp_path)
    for name in SOURCES:
        buffer = Buffer(editor, tmp_path / name)

        async def built(buffer=buffer):
            return (await buffer.slice("*/ |a;"))["stats"]["functionsBuilt"]

        assert await built() >= 2
        assert await built() == 0
        buffer.insert("b = 7|", "1")
        assert await built() == 1
        buffer.insert("n * 2|", "0")
        assert await built() == 1
        buffer.insert("|int twice", "\n// Doubles.\n\n")
        assert await built() == 0


async def test_half_typed_code_costs_only_its_statement(editor, tmp_path):
    await start(editor, tmp_path)
    for name in SOURCES:
        buffer = Buffer(editor, tmp_path / name)
        buffer.insert("= 7;|", "\n  a = a + ;")
        result = await buffer.slice("*/ |a;")
        assert "a = a +" in buffer.shown(result, "ranges")
        assert "b = 7" in buffer.shown(result, "dimmed")
