--- Moving through the slice, and selecting it.
local editor = require("slicelens.editor")
local slicer = require("slicelens.slicer")

local M = {}

--- To the next or previous line with lit code, going on into other files and round again.
function M.go_to_part(place, step)
  if not slicer.pin_current() then
    return
  end
  local current, here, parts = slicer.file(place.buffer), 0, {}
  for index, file in ipairs(slicer.slice.files) do
    here = file == current and index or here
    for _, range in ipairs(file.overview.lines) do
      table.insert(parts, { index = index, uri = file.uri, range = range })
    end
  end
  local ordered = step > 0 and parts or vim.iter(parts):rev():totable()
  local target = vim.iter(ordered):find(function(part)
    return step
        * (part.index ~= here and part.index - here or part.range.start.line - place.from[1])
      > 0
  end) or ordered[1]
  if target then
    vim.lsp.util.show_document(
      { uri = target.uri, range = target.range },
      slicer.client.offset_encoding,
      { focus = true }
    )
  end
end

--- A selection cannot have gaps, so this takes the run of lit lines at or after the cursor.
function M.select(place)
  if not slicer.pin_current() then
    return
  end
  local first, last
  for _, range in ipairs((slicer.file(place.buffer) or {}).ranges or {}) do
    if not last or range.start.line > last + 1 then
      if last and last >= place.from[1] then
        break
      end
      first = range.start.line
    end
    last = range["end"].line
  end
  if not first then
    return editor.warn("nothing in this file is in the slice")
  end
  vim.cmd.normal({ ("%dGV%dG"):format(first + 1, last + 1), bang = true })
end

return M
