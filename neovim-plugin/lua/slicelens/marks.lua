--- Draws the slice with extmarks, and keeps places through edits.
local editor = require("slicelens.editor")

local M = {}

local DIMMED = vim.api.nvim_create_namespace("slicelens.dimmed")
local HALF_FADED = vim.api.nvim_create_namespace("slicelens.half_faded")
local FRONTIER = vim.api.nvim_create_namespace("slicelens.frontier")
local INACTIVE = vim.api.nvim_create_namespace("slicelens.inactive")
local CRITERIA = vim.api.nvim_create_namespace("slicelens.criteria")
local ANCHORS = vim.api.nvim_create_namespace("slicelens.anchors")
local PRIORITY = vim.hl.priorities.user + 10
local CHOP_LABEL = { { "◂ chop from here", "SlicelensChop" } }
local FRONTIER_LABEL = { { "◂ the slice goes on here", "SlicelensFrontier" } }

local marks_carried = editor.setting("mark_carried")

local function blend(front, back, share)
  local colour = 0
  for _, unit in ipairs({ 0x10000, 0x100, 1 }) do
    local a, b = math.floor(front / unit) % 256, math.floor(back / unit) % 256
    colour = colour + math.floor(a * share + b * (1 - share)) * unit
  end
  return colour
end

--- A terminal has no opacity, so dimmed text takes a colour between text and background.
function M.define_highlights()
  local normal = vim.api.nvim_get_hl(0, { name = "Normal", link = false })
  local dark = vim.o.background == "dark"
  local front, back = normal.fg or (dark and 0xffffff or 0), normal.bg or (dark and 0 or 0xffffff)
  local faded = {
    fg = blend(front, back, editor.setting("opacity")),
    ctermfg = dark and 240 or 249,
    nocombine = true,
  }
  vim.api.nvim_set_hl(0, "SlicelensFaded", faded)
  local half = math.max(editor.setting("half_faded_opacity"), editor.setting("opacity"))
  local half_faded =
    { fg = blend(front, back, half), ctermfg = dark and 246 or 243, nocombine = true }
  vim.api.nvim_set_hl(0, "SlicelensHalfFaded", half_faded)
  local underlined = marks_carried and { underdotted = true, cterm = { underline = true } } or {}
  vim.api.nvim_set_hl(
    0,
    "SlicelensHalfFadedCarried",
    vim.tbl_extend("force", half_faded, underlined)
  )
  for group, target in pairs({
    SlicelensDimmed = "SlicelensFaded",
    SlicelensReach = "SlicelensHalfFaded",
    SlicelensCarried = "SlicelensHalfFadedCarried",
    SlicelensFrontier = "DiagnosticInfo",
    SlicelensInactive = "Comment",
    SlicelensCriterion = "Search",
    SlicelensChop = "DiagnosticInfo",
    SlicelensTraced = "Identifier",
    SlicelensGuess = "DiagnosticWarn",
    SlicelensLeaf = "DiagnosticOk",
  }) do
    vim.api.nvim_set_hl(0, group, { link = target, default = true })
  end
end

--- Underlines `carried` code, or stops doing so. Otherwise it looks like `reach` code.
function M.toggle_carried()
  marks_carried = not marks_carried
  M.define_highlights()
end

--- Shows a file of the slice and its criteria, in place of any earlier ones.
function M.draw(buffer, file, criteria, encoding)
  local lines = file.uri and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}
  for _, namespace in ipairs({ DIMMED, HALF_FADED, INACTIVE, CRITERIA, FRONTIER }) do
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
  local function mark(namespace, ranges, group)
    for _, range in ipairs(ranges) do
      editor.each_line(lines, range, encoding, function(row, first, last)
        local options = {
          end_col = last,
          hl_group = group,
          priority = PRIORITY + (namespace == CRITERIA and 1 or 0),
          invalidate = true,
          undo_restore = false,
        }
        vim.api.nvim_buf_set_extmark(buffer, namespace, row, first, options)
      end)
    end
  end
  mark(DIMMED, file.dimmed or {}, "SlicelensDimmed")
  for _, grades in ipairs({ file.grades, file.contextGrades }) do
    mark(HALF_FADED, grades.reach, "SlicelensReach")
    mark(HALF_FADED, grades.carried, "SlicelensCarried")
  end
  mark(INACTIVE, file.inactive or {}, "SlicelensInactive")
  mark(CRITERIA, criteria, "SlicelensCriterion")
end

function M.label_chop_start(buffer, row)
  vim.api.nvim_buf_set_extmark(buffer, CRITERIA, row, 0, { virt_text = CHOP_LABEL, strict = false })
end

function M.label_frontier(buffer, row)
  local options = { virt_text = FRONTIER_LABEL, strict = false }
  vim.api.nvim_buf_set_extmark(buffer, FRONTIER, row, 0, options)
end

--- Where edits have moved the criterion that is drawn in the place's buffer. Nil if it is gone.
---@param place slicelens.Place
---@return slicelens.Place?
function M.drawn_criterion(place)
  local found = vim.api.nvim_buf_get_extmarks(place.buffer, CRITERIA, 0, -1, { details = true })
  local first, last = found[1], found[#found]
  if first and last[4].end_row then
    local moved = { from = { first[2], first[3] }, to = { last[4].end_row, last[4].end_col } }
    return vim.tbl_extend("force", place, moved)
  end
end

--- Nothing is known about changed lines until the server has seen them.
function M.undim(buffer, first, after_last)
  for _, namespace in ipairs({ DIMMED, HALF_FADED, INACTIVE }) do
    vim.api.nvim_buf_clear_namespace(buffer, namespace, first, after_last)
  end
end

---@class slicelens.Anchor A place that moves with edits.
---@field location fun(): lsp.Location
---@field release fun()

---@param place slicelens.Place
---@param is_chop_start? boolean Say so at the end of the line.
---@return slicelens.Anchor
function M.anchor(place, is_chop_start)
  local id = vim.api.nvim_buf_set_extmark(place.buffer, ANCHORS, place.from[1], place.from[2], {
    end_row = place.to[1],
    end_col = place.to[2],
    end_right_gravity = true,
    virt_text = is_chop_start and CHOP_LABEL or nil,
  })
  local last = editor.location(place)
  return {
    location = function()
      local loaded = vim.api.nvim_buf_is_loaded(place.buffer)
      local mark = loaded
          and vim.api.nvim_buf_get_extmark_by_id(place.buffer, ANCHORS, id, { details = true })
        or {}
      if mark[1] then
        local moved = { from = { mark[1], mark[2] }, to = { mark[3].end_row, mark[3].end_col } }
        last = editor.location(vim.tbl_extend("force", place, moved))
      end
      return last
    end,
    release = function()
      if vim.api.nvim_buf_is_loaded(place.buffer) then
        vim.api.nvim_buf_del_extmark(place.buffer, ANCHORS, id)
      end
    end,
  }
end

vim.api.nvim_create_autocmd("ColorScheme", {
  group = vim.api.nvim_create_augroup("slicelens.marks", {}),
  callback = M.define_highlights,
})
M.define_highlights()

return M
