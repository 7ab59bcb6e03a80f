--- Folds runs of dimmed lines, and keeps the folds in step with the slice.
local editor = require("slicelens.editor")
local slicer = require("slicelens.slicer")
local state = require("slicelens.state")

local M = {}

local OPTIONS = { foldmethod = "manual", foldenable = true, foldlevel = 0, foldminlines = 1 }

--- For each window and buffer that we folded, the options that it had, and the pin that it shows.
local folded = {}

local function normal(keys)
  vim.cmd.normal({ keys, bang = true })
end

local function remove_folds()
  if vim.wo.foldmethod == "manual" then
    normal("zE")
  end
end

local function fold(buffer)
  local file = state.file(buffer)
  local view = vim.fn.winsaveview()
  remove_folds()
  for _, run in ipairs(file and file.overview.folds or {}) do
    -- A buffer that has only just been loaded may be shorter than the file that was sliced.
    if run["end"].line < vim.api.nvim_buf_line_count(buffer) then
      vim.cmd.fold({ range = { run.start.line + 1, run["end"].line + 1 } })
    end
  end
  vim.fn.winrestview(view)
end

--- Folds change how much fits on screen, so the old top line could leave the slice above it. This
--- centres the cursor, shows as much of its function above it as fits, and wastes no rows at the end.
local function scroll_to_slice(buffer)
  local cursor, height = vim.fn.line("."), vim.fn.winheight(0) - vim.fn.eval("&scrolloff")
  local function fits(first, last)
    return vim.api.nvim_win_text_height(0, { start_row = first - 1, end_row = last - 1 }).all
      <= height
  end
  normal("zz")
  local file, top = state.file(buffer), vim.fn.line("w0")
  local unit = file and editor.function_at(file, cursor - 1)
  local header = unit and unit.range.start.line + 1 or top
  while top > 1 and (top > header and fits(top - 1, cursor) or fits(top - 1, vim.fn.line("$"))) do
    local fold_start = vim.fn.foldclosed(top - 1)
    top = fold_start == -1 and top - 1 or fold_start
  end
  vim.fn.winrestview({ topline = top })
end

local function restore(key)
  remove_folds()
  for option, value in pairs(folded[key].options) do
    vim.wo[0][0][option] = value
  end
  folded[key] = nil
end

function M.toggle(place)
  local window = vim.api.nvim_get_current_win()
  local key = window .. ":" .. place.buffer
  if folded[key] then
    restore(key)
    normal("zz")
  elseif slicer.pin_current() then
    folded[key] = { window = window, buffer = place.buffer, options = {}, pin = state.shown_pin }
    for option, value in pairs(OPTIONS) do
      folded[key].options[option] = vim.wo[window][option]
      vim.wo[window][0][option] = value
    end
    fold(place.buffer)
    scroll_to_slice(place.buffer)
  end
end

local function refresh()
  for key, own in pairs(folded) do
    local window = own.window
    if not vim.api.nvim_win_is_valid(window) then
      folded[key] = nil
    elseif vim.api.nvim_win_get_buf(window) == own.buffer then
      vim.api.nvim_win_call(window, function()
        if not state.pin then
          return restore(key)
        end
        fold(own.buffer)
        -- After a mere edit the view stays where the user has put it.
        if own.pin ~= state.shown_pin then
          own.pin = state.shown_pin
          scroll_to_slice(own.buffer)
        end
      end)
    end
  end
end

local group = vim.api.nvim_create_augroup("slicelens.folding", {})
vim.api.nvim_create_autocmd(
  "User",
  { group = group, pattern = "SlicelensChanged", callback = refresh }
)
-- Neovim brings a buffer's folds back with it, whatever the slice is by then.
vim.api.nvim_create_autocmd("BufWinEnter", { group = group, callback = vim.schedule_wrap(refresh) })

return M
