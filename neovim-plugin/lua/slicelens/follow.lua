--- The slice that follows the cursor.
local editor = require("slicelens.editor")
local marks = require("slicelens.marks")
local refresh = require("slicelens.refresh")
local state = require("slicelens.state")

local M = {}

--- For this many milliseconds after an edit, the old picture is preferred to a provisional answer.
local WAIT_FOR_COMPLETE_ANSWER = 2000

local function request_at(place, done)
  local query = vim.tbl_extend("force", editor.query(editor.location(place)), state.options())
  refresh.request_latest("slicelens/slice", query, done)
end

local function offer(answer)
  local shown = state.slice
  local worse = state.outdated and shown and shown.complete and answer and not answer.complete
  if not (worse and refresh.put_off(WAIT_FOR_COMPLETE_ANSWER)) then
    state.show(answer)
  end
end

local function has_function_at(slice, place)
  local uri, row = vim.uri_from_bufnr(place.buffer), place.from[1]
  return vim.iter(slice.files):any(function(file)
    return editor.same_file(file.uri, uri) and editor.function_at(file, row) ~= nil
  end)
end

---@param place slicelens.Place
function M.update(place)
  if refresh.put_off(editor.TYPING_REST) then
    return
  end
  state.client = place.client
  request_at(place, function(answer)
    local last = not answer and not state.shown_pin and marks.drawn_criterion(place)
    if not last then
      return offer(answer)
    end
    -- Between two words the last criterion stays, or the whole function would light up.
    request_at(last, function(again)
      offer(again and has_function_at(again, place) and again or nil)
    end)
  end)
end

return M
