--- Fills the quickfix list with places from the server.
local state = require("slicelens.state")

local M = {}

local MAX_HEIGHT = 12

--- An item for each entry, in their order. An entry is a location, or has one as `location`.
---@param describe fun(entry: table, line: string): string Gives the item's text.
function M.items(entries, describe)
  local locations, items = {}, {}
  for position, entry in ipairs(entries) do
    local location = entry.location or entry
    locations[position] = { uri = location.uri, range = location.range, position = position }
  end
  -- One call reads each file once, but sorts the items by file.
  for _, item in ipairs(vim.lsp.util.locations_to_items(locations, state.client.offset_encoding)) do
    local position = item.user_data.position
    local text = describe(entries[position], vim.trim(item.text))
    items[position] = { filename = item.filename, lnum = item.lnum, col = item.col, text = text }
  end
  return items
end

--- Shows a new list, and returns its id.
function M.open(title, items)
  vim.fn.setqflist({}, " ", { title = title, items = items })
  vim.cmd("botright copen")
  -- Sentences wrap, so the lines on screen are counted and not the items.
  local height = #items < MAX_HEIGHT and vim.api.nvim_win_text_height(0, {}).all or MAX_HEIGHT
  vim.api.nvim_win_set_height(0, math.min(height, MAX_HEIGHT))
  return vim.fn.getqflist({ id = 0 }).id
end

--- Replaces the items of an earlier list, and keeps the user's place in it.
function M.renew(id, items)
  local old = vim.fn.getqflist({ id = id, idx = 0 })
  if old.id == id then
    vim.fn.setqflist({}, "r", { id = id, items = items, idx = math.max(old.idx, 1) })
  end
end

return M
