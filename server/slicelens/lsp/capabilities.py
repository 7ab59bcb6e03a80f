"""What the server tells the client about itself, in and after `initialize`."""

from importlib.metadata import version

from lsprotocol import types

from slicelens.files.languages import installed_languages
from slicelens.files.settings import SETTINGS_FILE
from slicelens.lsp.actions import COMMANDS
from slicelens.lsp.session import ClientSettings


def initialize_result(settings: ClientSettings, encoding: str) -> types.InitializeResult:
    folders = types.WorkspaceFoldersServerCapabilities(supported=True, change_notifications=True)
    capabilities = types.ServerCapabilities(
        position_encoding=encoding,
        text_document_sync=types.TextDocumentSyncOptions(
            open_close=True, change=types.TextDocumentSyncKind.Incremental
        ),
        workspace=types.WorkspaceOptions(workspace_folders=folders),
        hover_provider=True,
    )
    if not settings.plugin:
        capabilities.code_action_provider = True
        capabilities.call_hierarchy_provider = True
        capabilities.execute_command_provider = types.ExecuteCommandOptions(COMMANDS)
    return types.InitializeResult(capabilities, types.ServerInfo("slicelens", version("slicelens")))


def file_watcher_registration() -> types.RegistrationParams:
    """Asks the client to report changes to sources, settings and the files that mark a project."""
    names = [SETTINGS_FILE, ".gitignore"]
    for language in installed_languages().values():
        suffixes = language.suffixes + language.neighbours.suffixes
        names += [*(f"*{suffix}" for suffix in suffixes), *language.markers]
    watchers = [types.FileSystemWatcher(f"**/{name}") for name in dict.fromkeys(names)]
    method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
    options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
    return types.RegistrationParams([types.Registration(method, method, options)])
