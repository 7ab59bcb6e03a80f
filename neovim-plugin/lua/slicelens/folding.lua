--- Folds runs of dimmed lines, and keeps the folds in step with the slice.
local slicer = require("slicelens.slicer")

local M = {}

local OPTIONS = { foldmethod = "manual", foldenable = true, foldlevel = 0, foldminlines = 1 }

--- For each window and buffer that we folded, the options that it had.
local folded = {}

local function remove_folds()
  if vim.wo.foldmethod == "manual" then
    vim.cmd.normal({ "zE", bang = true })
  end
end

local function fold(buffer)
  local file = slicer.file(buffer)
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
  elseif slicer.pin_current() then
    folded[key] = { window = window, buffer = place.buffer, options = {} }
    for option, value in pairs(OPTIONS) do
      folded[key].options[option] = vim.wo[window][option]
      vim.wo[window][0][option] = value
    end
    fold(place.buffer)
  end
end

local function refresh()
  for key, state in pairs(folded) do
    local window = state.window
    if not vim.api.nvim_win_is_valid(window) then
      folded[key] = nil
    elseif vim.api.nvim_win_get_buf(window) == state.buffer then
      vim.api.nvim_win_call(window, function()
        if slicer.pin then
          fold(state.buffer)
        else
          restore(key)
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
