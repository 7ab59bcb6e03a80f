--- `:checkhealth slicelens`
local editor = require("slicelens.editor")

local M = {}

local CHOICES = {
  grade = editor.GRADES,
  scope = { "workspace", "function" },
  follow_scope = { "workspace", "function" },
  follow_direction = { "backward", "forward" },
}

local function check_server()
  local command = vim.lsp.config.slicelens.cmd
  if type(command) ~= "table" then
    return vim.health.info("The server is started by a function")
  elseif vim.fn.executable(command[1]) == 0 then
    return vim.health.error(
      ("'%s' is not a program on PATH"):format(command[1]),
      "See :help slicelens-install"
    )
  end
  local result = vim.system({ command[1], "--version" }, { text = true }):wait(20000)
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error(("'%s --version' failed: %s"):format(command[1], vim.trim(result.stderr)))
  end
end

--- What a setting must be, if its value is not that.
local function unmet_demand(name, value)
  local kind = type(editor.DEFAULTS[name])
  if kind == "number" then
    return (type(value) ~= "number" or value < 0 or value > 1) and "a number from 0 to 1"
  elseif kind == "boolean" then
    return type(value) ~= "boolean" and "true or false"
  end
  return not vim.list_contains(CHOICES[name], value) and table.concat(CHOICES[name], " or ")
end

local function check_settings()
  for name, value in vim.spairs(vim.g.slicelens or {}) do
    if editor.DEFAULTS[name] == nil then
      vim.health.warn(("vim.g.slicelens.%s is not a setting"):format(name))
    elseif unmet_demand(name, value) then
      vim.health.error(("vim.g.slicelens.%s must be %s"):format(name, unmet_demand(name, value)))
    end
  end
end

function M.check()
  vim.health.start("slicelens")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  check_server()
  check_settings()
  if not editor.is_enabled() then
    vim.health.warn(
      "The server is not enabled",
      "Add vim.lsp.enable('slicelens') to your configuration"
    )
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "slicelens" })) do
    vim.health.ok("Running in " .. (client.root_dir or "a single file"))
  end
end

return M
