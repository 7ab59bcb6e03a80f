--- What is being sliced, and the latest answer. Everything on screen is drawn from this.
local editor = require("slicelens.editor")
local marks = require("slicelens.marks")

---@class slicelens.Pin A slice that stays while the cursor moves.
---@field options table As in a request.
---@field is_chop? boolean
---@field changes? table For the slice of a diff, the parameters of `slicelens/impact`.

local M = {
  client = nil, ---@type vim.lsp.Client?
  slice = nil,
  pin = nil, ---@type slicelens.Pin?
  --- The pin that `slice` answers. A preview answers none.
  shown_pin = nil, ---@type slicelens.Pin?
  --- Follow the cursor whenever nothing is pinned.
  follow = false,
  --- What actions have changed since follow mode was turned on.
  follow_choices = {},
  chop_start = nil, ---@type slicelens.Anchor?
  --- The text has changed since the slice was computed.
  outdated = false,
  problem = nil, ---@type string?
  --- The set of buffers that are drawn in, and whose edits are listened to.
  buffers = {},
}

--- Those of the pin, or else those of follow mode.
function M.options()
  return M.pin and M.pin.options
    or vim.tbl_extend("force", {
      direction = editor.setting("follow_direction"),
      scope = editor.setting("follow_scope"),
      thin = editor.setting("follow_thin"),
      grade = editor.setting("grade"),
    }, M.follow_choices)
end

--- The buffer's part of the slice.
function M.file(buffer)
  local uri = vim.uri_from_bufnr(buffer)
  return vim.iter(M.slice and M.slice.files or {}):find(function(file)
    return editor.same_file(file.uri, uri)
  end)
end

function M.announce()
  vim.api.nvim_exec_autocmds("User", { pattern = "SlicelensChanged", modeline = false })
  vim.cmd.redrawstatus({ bang = true })
end

function M.draw(buffer)
  local slice, uri, criteria = M.slice, vim.uri_from_bufnr(buffer), {}
  for _, criterion in ipairs(slice and slice.criteria or {}) do
    if editor.same_file(criterion.uri, uri) then
      table.insert(criteria, criterion.range)
    end
  end
  marks.draw(buffer, M.file(buffer) or {}, criteria, M.client and M.client.offset_encoding)
  local start = slice and M.pin and M.pin.is_chop and slice.criteria[1]
  if start and editor.same_file(start.uri, uri) then
    marks.label_chop_start(buffer, start.range.start.line)
  end
  for _, beyond in ipairs(slice and slice.frontier or {}) do
    if editor.same_file(beyond.uri, uri) then
      marks.label_frontier(buffer, beyond.range.start.line)
    end
  end
end

function M.show(slice, problem)
  M.slice, M.problem, M.shown_pin = slice, problem, M.pin
  M.outdated = M.outdated and not slice and M.pin ~= nil
  for buffer in pairs(M.buffers) do
    M.draw(buffer)
  end
  M.announce()
end

return M
