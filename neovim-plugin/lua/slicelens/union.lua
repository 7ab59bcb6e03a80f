--- A pinned slice or chop. It is stored in the server's union (docs/protocol.md), which moves its
--- criteria with edits. So the client only adds criteria, and asks again after each change.
local editor = require("slicelens.editor")
local refresh = require("slicelens.refresh")
local state = require("slicelens.state")

local M = {
  --- The parameters that name the union in a request.
  QUERY = { union = true },
}

local NOTHING_HERE =
  "there is nothing to slice here. Put the cursor on a value or statement in a function"

--- The additions that the server has not confirmed, each with the function that cancels its
--- request. An addition is a list of anchors: a criterion, or the start and the end of a chop.
local additions = {}

local function query_of(addition)
  local criterion, chop_end = unpack(addition)
  return vim.tbl_extend(
    "force",
    editor.query(criterion.location()),
    state.pin.options,
    { to = chop_end and chop_end.location(), union = true }
  )
end

local function release(anchors)
  for _, anchor in ipairs(anchors) do
    anchor.release()
  end
end

function M.has_unconfirmed()
  return next(additions) ~= nil
end

--- If an edit cancels the request, it is sent again with the criterion's new position.
function M.add(addition)
  refresh.cancel()
  local requested_at = refresh.revision
  local function done(answer, overtaken, problem)
    if overtaken then
      return M.add(addition)
    end
    additions[addition] = nil
    release(addition)
    if not answer then
      editor.warn(problem or NOTHING_HERE)
    end
    if answer and requested_at == refresh.revision then
      state.show(answer)
    else
      refresh.update()
    end
  end
  additions[addition] = refresh.request("slicelens/slice", query_of(addition), done)
  state.announce()
end

--- Cancels the unconfirmed additions, and returns them.
function M.withdraw()
  for _, cancel in pairs(additions) do
    cancel()
  end
  local withdrawn = vim.tbl_keys(additions)
  additions = {}
  return withdrawn
end

--- Drops the pin, a chop's start and the unconfirmed additions. The server is not told.
function M.unpin()
  release({ state.chop_start })
  vim.iter(M.withdraw()):each(release)
  state.pin, state.chop_start = nil, nil
end

--- While a pin waits for the index, the server's preview is shown in place of the old slice.
function M.preview()
  local addition, pin, edit = next(additions), state.pin, refresh.last_edit
  if not addition or state.shown_pin == pin then
    return
  end
  local query = vim.tbl_extend("force", query_of(addition), { preview = true })
  refresh.request("slicelens/slice", query, function(answer, overtaken)
    local wanted = additions[addition] and state.pin == pin and state.shown_pin ~= pin
    if wanted and not overtaken and edit == refresh.last_edit then
      state.show(answer)
      state.shown_pin = nil
    end
  end)
end

function M.update()
  if M.has_unconfirmed() then
    refresh.revision = refresh.revision + 1
    return M.preview()
  end
  refresh.request_latest("slicelens/slice", M.QUERY, function(answer)
    if answer or state.outdated then
      -- While the criterion itself is being retyped the pin stays, and nothing is dimmed.
      return state.show(answer)
    end
    M.unpin()
    refresh.update()
  end)
end

return M
