--- Moving through the slice, and selecting it.
local editor = require("slicelens.editor")
local slicer = require("slicelens.slicer")
local state = require("slicelens.state")

local M = {}

--- The lines of the slice in reading order, each as `{ uri, range, grade }`.
function M.stops()
  local stops = {}
  for _, part in ipairs(state.slice.overview.parts) do
    local file = state.slice.files[part.file + 1]
    for _, line in ipairs(part.lines) do
      local range = file.overview.lines[line + 1]
      table.insert(stops, { uri = file.uri, range = range, grade = part.grade })
    end
  end
  return stops
end

--- To the next or previous line of the slice in reading order, and round again. From a line outside
--- the slice, to the nearest one that way in the file, of the highest grade there.
function M.go_to_part(place, step)
  if not slicer.pin_current() then
    return
  end
  local stops, uri = M.stops(), (state.file(place.buffer) or {}).uri
  local function ahead(stop)
    return stop.uri == uri and step * (stop.range.start.line - place.from[1]) or -1
  end
  local following, nearest = nil, {}
  for index, stop in ipairs(stops) do
    local best = nearest[stop.grade]
    if ahead(stop) == 0 then
      following = stops[(index - 1 + step) % #stops + 1]
    elseif ahead(stop) > 0 and (not best or ahead(stop) < ahead(best)) then
      nearest[stop.grade] = stop
    end
  end
  local target = following or nearest.value or nearest.reach or nearest.carried or stops[1]
  if target then
    vim.lsp.util.show_document(
      { uri = target.uri, range = target.range },
      state.client.offset_encoding,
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
  for _, range in ipairs((state.file(place.buffer) or {}).ranges or {}) do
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
