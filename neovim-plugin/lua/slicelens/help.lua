--- `:Slice help`, and the hint that a new user gets once.
local editor = require("slicelens.editor")

local M = {}

--- It fits 80 columns, so that it needs no hit-enter prompt.
local HINT = "slicelens: try :Slice on a value. :Slice help shows more"

--- Plugin managers make the help tags, but a bare 'runtimepath' does not.
function M.open()
  local file = vim.api.nvim_get_runtime_file("doc/slicelens.txt", false)[1]
  if not pcall(vim.cmd.help, "slicelens-start") then
    pcall(vim.cmd.helptags, vim.fn.fnameescape(vim.fs.dirname(file)))
    if not pcall(vim.cmd.help, "slicelens-start") then
      vim.cmd.sview(vim.fn.fnameescape(file))
    end
  end
end

--- An empty file records that the hint was given. Where none can be written there is no hint, since
--- it would come at every start.
function M.hint_once()
  local record = vim.fs.joinpath(vim.fn.stdpath("state"), "slicelens-hint-shown")
  if editor.setting("hint") and not vim.uv.fs_stat(record) then
    pcall(vim.fn.mkdir, vim.fs.dirname(record), "p")
    if pcall(vim.fn.writefile, {}, record) then
      vim.notify(HINT)
    end
  end
end

return M
