--- The words for a status line.
local slicer = require("slicelens.slicer")

local M = {}

local function kind()
  local pin = slicer.pin
  if not pin then
    return "follow"
  elseif pin.is_chop then
    return "chop"
  end
  return pin.options.thin and "thin" or pin.options.direction or "backward"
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
    return ("%s: %s%s"):format(
      kind(),
      size(slicer.slice),
      slicer.slice.complete and "" or " (provisional)"
    )
  end
  return slicer.pin and "slicing" or slicer.follow and "follow" or ""
end

return M
