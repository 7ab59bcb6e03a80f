--- The forward slice of what differs from a git revision, and the list of the functions in it.
local editor = require("slicelens.editor")
local quickfix = require("slicelens.quickfix")
local refresh = require("slicelens.refresh")
local state = require("slicelens.state")

local M = {}

--- The id of the quickfix list that the pin keeps up to date.
local list

local function remark(unit)
  if unit.distance == 0 then
    return unit.test and "test, changed" or "changed"
  end
  local words = editor.counted(unit.distance, "step") .. " away"
  return (unit.test and "test, " or "")
    .. words
    .. (unit.grade == "value" and "" or ", " .. unit.grade)
end

--- Nearest first, and tests last.
local function items_of(impact)
  local code, tests = {}, {}
  for _, unit in ipairs(impact.functions) do
    table.insert(unit.test and tests or code, unit)
  end
  local items = quickfix.items(vim.list_extend(code, tests), function(unit)
    return ("%s  (%s)"):format(unit.name, remark(unit))
  end)
  for _, gone in ipairs(impact.removed) do
    table.insert(
      items,
      { text = ("%s  (removed from %s)"):format(gone.name, editor.file_name(gone.uri)) }
    )
  end
  return items
end

--- The first answer opens the list, and later ones only renew it.
function M.update()
  local pin = state.pin
  local is_first = not (state.shown_pin and state.shown_pin.changes == pin.changes)
  if not is_first and refresh.put_off(editor.TYPING_REST) then
    return
  end
  local function give_up_if_first()
    state.pin = not is_first and pin or nil
  end
  local query = vim.tbl_extend("force", pin.changes, { slice = true, depth = pin.options.depth })
  refresh.request_latest("slicelens/impact", query, function(impact)
    local items, revision = items_of(impact), pin.changes.revision
    if is_first and #items == 0 then
      local reason = #impact.changes == 0 and "no C or Java code has changed since %s"
        or "the changes since %s affect no function"
      editor.warn(reason:format(revision))
      state.pin = nil
      return refresh.update()
    end
    state.show(impact.slice ~= vim.NIL and impact.slice or nil)
    if is_first then
      list = quickfix.open("Affected by the changes since " .. revision, items)
    else
      quickfix.renew(list, items)
    end
  end, give_up_if_first)
end

return M
