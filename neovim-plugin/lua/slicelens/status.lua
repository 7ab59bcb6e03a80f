--- The words for a status line.
local editor = require("slicelens.editor")
local state = require("slicelens.state")

local M = {}

local function kind(options)
  local pin = state.pin
  if pin and pin.changes then
    return "changes"
  end
  local name = not pin and "follow" or pin.is_chop and "chop" or options.direction or "backward"
  if not options.thin then
    return name
  end
  return name == "backward" and "thin" or name .. ", thin"
end

--- Such as "12 value, 30 reach". Nil if all lines are of the grade `value`.
local function grades(overview)
  local counts = {}
  for _, grade in ipairs(editor.GRADES) do
    if grade == "value" or overview.lineCounts[grade] > 0 then
      table.insert(counts, ("%d %s"):format(overview.lineCounts[grade], grade))
    end
  end
  return #counts > 1 and table.concat(counts, ", ") or nil
end

--- The lines by grade, and what has been left out. Follow mode is expected to stay in its function.
local function details(slice, options)
  local words = { grades(slice.overview) }
  words[#words + 1] = ({ value = "value only", reach = "value and reach only" })[options.grade]
  if (options.scope == "function") == (state.pin ~= nil) then
    table.insert(words, state.pin and "this function" or "workspace")
  end
  if type(options.depth) == "number" then
    local count = #slice.frontier
    local beyond = (", %s beyond"):format(editor.counted(count, "function"))
    table.insert(words, "depth " .. options.depth .. (count > 0 and beyond or ""))
  end
  return #words > 0 and " · " .. table.concat(words, " · ") or ""
end

local function size(slice)
  local lines, files = slice.overview.lineCount, slice.overview.fileCount
  return editor.counted(lines, "line") .. (files > 1 and (" in %d files"):format(files) or "")
end

function M.text()
  if state.problem then
    return "slice failed"
  elseif state.chop_start then
    return "chop: mark the end"
  elseif state.slice then
    return ("%s: %s%s%s"):format(
      kind(state.options()),
      size(state.slice),
      details(state.slice, state.options()),
      state.slice.complete and "" or " (provisional)"
    )
  end
  if state.pin and state.pin.changes and state.shown_pin == state.pin then
    return "changes: none"
  end
  return state.pin and "slicing" or state.follow and "follow" or ""
end

return M
