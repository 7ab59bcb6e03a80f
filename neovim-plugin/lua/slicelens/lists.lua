--- The slice, its criteria, its assumptions, its frontier and the answer to "why?", in the quickfix list.
local editor = require("slicelens.editor")
local navigation = require("slicelens.navigation")
local slicer = require("slicelens.slicer")

local M = {}

local MAX_HEIGHT = 12

local function items_at(locations)
  return vim.lsp.util.locations_to_items(locations, slicer.client.offset_encoding)
end

--- Quickfix items whose text is each entry's `field`.
--- They are in the order given, which `locations_to_items` would not keep.
local function described(entries, field)
  return vim.tbl_map(function(entry)
    local location = entry.location or entry
    local item = items_at({ { uri = location.uri, range = location.range } })[1]
    item.text = entry[field]
    return item
  end, entries)
end

local function open(title, items, when_empty)
  if #items == 0 then
    return editor.warn(when_empty)
  end
  for _, item in ipairs(items) do
    item.end_lnum, item.end_col, item.user_data = nil, nil, nil
  end
  vim.fn.setqflist({}, " ", { title = title, items = items })
  vim.cmd("botright copen")
  -- Sentences wrap, so the lines on screen are counted and not the items.
  local height = #items < MAX_HEIGHT and vim.api.nvim_win_text_height(0, {}).all or MAX_HEIGHT
  vim.api.nvim_win_set_height(0, math.min(height, MAX_HEIGHT))
end

function M.parts()
  if slicer.pin_current() then
    local stops, items = navigation.stops(), {}
    for position, stop in ipairs(stops) do
      stop.position = position
    end
    -- One call reads each file once, but sorts the items by file.
    for _, item in ipairs(items_at(stops)) do
      local stop = item.user_data
      item.text = (stop.grade == "value" and "" or "(" .. stop.grade .. ") ") .. vim.trim(item.text)
      items[stop.position] = item
    end
    open("Slice", items, "the slice is empty")
  end
end

function M.frontier()
  if slicer.pin_current() then
    open("Slice frontier", described(slicer.slice.frontier, "name"), "nothing is beyond the depth")
  end
end

function M.criteria()
  if slicer.pin_current() then
    open("Slice criteria", described(slicer.slice.criteria, "text"), "the slice has no criteria")
  end
end

function M.assumptions()
  if slicer.pin_current() then
    open(
      "Slice assumptions",
      described(slicer.slice.assumptions, "message"),
      "the slice rests on no assumptions"
    )
  end
end

function M.why(place)
  if slicer.pin_current() then
    local params = vim.tbl_extend("force", slicer.PINNED, { about = editor.location(place) })
    slicer.request("slicelens/why", params, function(answer)
      local steps = described(answer and answer.steps or {}, "sentence")
      open(
        "Why is this here?",
        steps,
        "this code is not in the slice. Put the cursor on a lit value or condition"
      )
    end)
  end
end

return M
