"""`slicelens serve`: run the language server on standard input and output."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the only transport, and the default")
    # VS Code's client adds this. It is ignored, as the same id arrives with `initialize`.
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)


def run(arguments: argparse.Namespace) -> int:
    from slicelens.lsp.server import serve  # Slow to import, and `--help` does not need it.

    return serve()
