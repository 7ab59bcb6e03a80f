--- The actions of `:Slice`. The other modules load when the first one runs.
local M = {}

--- Action: module, function, and what it is given after the place of the cursor.
local ACTIONS = {
  backward = { "slicer", "pin_at", {} },
  forward = { "slicer", "pin_at", { direction = "forward" } },
  thin = { "slicer", "pin_at", { thin = true } },
  add = { "slicer", "add" },
  remove = { "slicer", "remove" },
  chop = { "slicer", "mark_chop" },
  changes = { "slicer", "pin_changes", anywhere = true, takes_word = true },
  sources = { "trace", "start", "backward" },
  uses = { "trace", "start", "forward" },
  follow = { "slicer", "toggle_follow" },
  grade = { "options", "next_grade", anywhere = true },
  scope = { "options", "switch_scope", anywhere = true },
  shallower = { "options", "decrease_depth", anywhere = true },
  deeper = { "options", "increase_depth", anywhere = true },
  thinness = { "options", "toggle_thin", anywhere = true },
  carried = { "marks", "toggle_carried", anywhere = true },
  clear = { "slicer", "clear", anywhere = true },
  next = { "navigation", "go_to_part", 1 },
  previous = { "navigation", "go_to_part", -1 },
  select = { "navigation", "select" },
  fold = { "folding", "toggle" },
  why = { "lists", "why" },
  quickfix = { "lists", "parts", anywhere = true },
  criteria = { "lists", "criteria", anywhere = true },
  assumptions = { "lists", "assumptions", anywhere = true },
  frontier = { "lists", "frontier", anywhere = true },
  extract = { "windows", "extracted" },
  graph = { "windows", "graph" },
  help = { "help", "open", anywhere = true },
}

---@return string[]
function M.actions()
  local names = vim.tbl_keys(ACTIONS)
  table.sort(names)
  return names
end

---@param name string
---@param lines? integer[] The first and last line of a selection.
---@param word? string What follows the action: the revision of `changes`.
function M.run(name, lines, word)
  local editor = require("slicelens.editor")
  local action = ACTIONS[name]
  if not action then
    return editor.warn(
      ("there is no action '%s'. Try: %s"):format(name, table.concat(M.actions(), " "))
    )
  elseif word and not action.takes_word then
    return editor.warn(("'%s' takes no argument"):format(name))
  end
  local place = not action.anywhere and editor.require_place(lines) or nil
  if place or action.anywhere then
    require("slicelens." .. action[1])[action[2]](place, action[3] or word)
  end
end

--- A few words for a status line. They hold no text from the source.
---@return string
function M.status()
  return package.loaded["slicelens.slicer"] and require("slicelens.status").text() or ""
end

return M
