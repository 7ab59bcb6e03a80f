--- The words for a status line.
local editor = require("slicelens.editor")
local slicer = require("slicelens.slicer")

local M = {}

local function kind(options)
  local pin = slicer.pin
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
  if (options.scope == "function") == (slicer.pin ~= nil) then
    table.insert(words, slicer.pin and "this function" or "workspace")
  end
  if type(options.depth) == "number" then
    local count = #slice.frontier
    local beyond = (", %d function%s beyond"):format(count, count == 1 and "" or "s")
    table.insert(words, "depth " .. options.depth .. (count > 0 and beyond or ""))
  end
  return #words > 0 and " · " .. table.concat(words, " · ") or ""
end

local function size(slice)
  local lines, files = slice.overview.lineCount, slice.overview.fileCount
  return ("%d line%s"):format(lines, lines == 1 and "" or "s")
    .. (files > 1 and (" in %d files"):format(files) or "")
end

function M.text()
  if slicer.problem then
    return "slice failed"
  elseif slicer.chop_start then
    return "chop: mark the end"
  elseif slicer.slice then
    return ("%s: %s%s%s"):format(
      kind(slicer.options()),
      size(slicer.slice),
      details(slicer.slice, slicer.options()),
      slicer.slice.complete and "" or " (provisional)"
    )
  end
  return slicer.pin and "slicing" or slicer.follow and "follow" or ""
end

return M
