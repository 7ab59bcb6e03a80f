--- The slice, its criteria, its assumptions, its frontier and the answer to "why?", in the quickfix list.
local editor = require("slicelens.editor")
local navigation = require("slicelens.navigation")
local quickfix = require("slicelens.quickfix")
local slicer = require("slicelens.slicer")
local state = require("slicelens.state")

local M = {}

local function open(title, entries, describe, when_empty)
  if #entries == 0 then
    return editor.warn(when_empty)
  end
  quickfix.open(title, quickfix.items(entries, describe))
end

--- Lists a member of the slice, with `field` as the text of each entry.
local function open_member(member, field, when_empty)
  if slicer.pin_current() then
    open("Slice " .. member, state.slice[member], function(entry)
      return entry[field]
    end, when_empty)
  end
end

function M.parts()
  if slicer.pin_current() then
    open("Slice", navigation.stops(), function(stop, line)
      return (stop.grade == "value" and "" or "(" .. stop.grade .. ") ") .. line
    end, "the slice is empty")
  end
end

function M.frontier()
  open_member("frontier", "name", "nothing is beyond the depth")
end

function M.criteria()
  open_member("criteria", "text", "the slice has no criteria")
end

function M.assumptions()
  open_member("assumptions", "message", "the slice rests on no assumptions")
end

local function describe_step(step)
  local guess = step.guessed and (" (guess: %s)"):format(step.reason) or ""
  return ("%s  ◂ %s%s"):format(step.text, step.plain, guess)
end

function M.why(place)
  slicer.ask("slicelens/why", { about = editor.location(place) }, function(answer)
    open(
      "Why is this here?",
      answer and answer.steps or {},
      describe_step,
      "this code is not in the slice. Put the cursor on a lit value or condition"
    )
  end)
end

return M
