---@type vim.lsp.Config
return {
  cmd = { "slicelens", "serve", "--stdio" },
  filetypes = { "c", "cpp", "java" },
  -- Of the type `cpp`, only `.h` files are served. Given no folder, Neovim goes by the markers.
  root_dir = function(buffer, start)
    if require("slicelens.editor").can_slice(buffer) then
      start(nil)
    end
  end,
  -- In order of preference: the widest project first, so that slices cross its modules.
  root_markers = {
    "slicelens.toml",
    "compile_commands.json",
    "compile_flags.txt",
    "settings.gradle",
    "settings.gradle.kts",
    ".git",
    "pom.xml",
    "build.gradle",
    "build.gradle.kts",
    "Makefile",
  },
  init_options = { plugin = true },
  settings = { slicelens = { hover = true } },
  -- An edit stops the server's stale work, so it should hear of each at once.
  flags = { debounce_text_changes = 0 },
  -- Neovim does not offer this on Linux, and a slice must follow a switch of branch.
  capabilities = { workspace = { didChangeWatchedFiles = { dynamicRegistration = true } } },
  handlers = {
    ["slicelens/refresh"] = function()
      vim.api.nvim_exec_autocmds("User", { pattern = "SlicelensServerRefreshed", modeline = false })
    end,
  },
}
