--- The actions that choose what is sliced, and the events that renew the slice.
---
--- A slice is pinned by a command (union.lua, changes.lua), or follows the cursor (follow.lua).
local changes = require("slicelens.changes")
local editor = require("slicelens.editor")
local follow = require("slicelens.follow")
local marks = require("slicelens.marks")
local refresh = require("slicelens.refresh")
local requests = require("slicelens.requests")
local state = require("slicelens.state")
local union = require("slicelens.union")

local M = {}

-- In milliseconds.
local PAUSE_AFTER_MOVE = 30
local PAUSE_BEFORE_PREVIEW = 80

local NO_SLICE = "there is no slice yet. Put the cursor on a value and run :Slice"

local function update()
  local place = editor.place()
  if state.pin and state.pin.changes then
    changes.update()
  elseif state.pin then
    union.update()
  elseif not state.follow then
    state.show(nil)
  elseif place then
    follow.update(place)
  end
end
refresh.update = update

function M.is_busy()
  return refresh.is_pending() or union.has_unconfirmed()
end

--- The old slice stays on screen until the new one is ready, so nothing flickers.
local function replace(client, pin)
  refresh.cancel()
  union.unpin()
  state.client, state.pin = client, pin
  state.outdated = state.outdated and not pin
  if client then
    requests.send(client, "slicelens/clear", vim.empty_dict(), function() end)
  end
end

local function start_pin(client, addition, choices)
  local defaults = { scope = editor.setting("scope"), grade = editor.setting("grade") }
  replace(
    client,
    { options = vim.tbl_extend("force", defaults, choices), is_chop = #addition == 2 }
  )
  union.add(addition)
  vim.defer_fn(union.preview, PAUSE_BEFORE_PREVIEW)
end

function M.pin_at(place, choices)
  start_pin(place.client, { marks.anchor(place) }, choices)
end

--- It also works from a buffer with no server, such as a git log, if only one server runs.
function M.pin_changes(_, revision)
  local running = vim.lsp.get_clients({ name = "slicelens" })
  local place = editor.place() or #running ~= 1 and editor.require_place() or nil
  if not place and #running ~= 1 then
    return
  end
  local document = place and { uri = vim.uri_from_bufnr(place.buffer) }
  replace(place and place.client or running[1], {
    options = { direction = "forward", scope = "workspace", grade = "carried" },
    changes = { revision = revision or "HEAD", textDocument = document },
  })
  update()
  state.announce()
end

function M.add(place)
  local pin = state.pin
  if pin and not (pin.is_chop or pin.changes) and state.client == place.client then
    union.add({ marks.anchor(place) })
  else
    M.pin_at(place, {})
  end
end

--- Changes the options of all that is pinned, or else those of follow mode.
---@param change fun(options: table, slice: table?): table? The options to replace, or nil for none.
function M.adjust(change)
  local pin = state.pin
  if not (pin or state.follow) then
    return editor.warn(NO_SLICE)
  end
  -- While an answer is awaited, the slice on screen says nothing about the present options.
  local choices = change(state.options(), not M.is_busy() and state.slice or nil)
  if not choices then
    return
  elseif not pin then
    state.follow_choices = vim.tbl_extend("force", state.follow_choices, choices)
    return update()
  elseif pin.changes and not vim.deep_equal(vim.tbl_keys(choices), { "depth" }) then
    return editor.warn("of a slice of changes, only the depth can be changed")
  end
  state.pin =
    vim.tbl_extend("force", pin, { options = vim.tbl_extend("force", pin.options, choices) })
  refresh.cancel()
  if pin.changes then
    return update()
  end
  local unconfirmed = union.withdraw()
  requests.ask(state.client, "slicelens/adjust", state.pin.options, update)
  vim.iter(unconfirmed):each(union.add)
end

--- Removes the criterion nearest to the cursor on its line.
function M.remove(place)
  local here = editor.location(place)
  local nearest, distance = nil, math.huge
  for _, criterion in ipairs(state.slice and state.slice.criteria or {}) do
    local first, last, cursor = criterion.range.start, criterion.range["end"], here.range.start
    local away = math.max(first.character - cursor.character, cursor.character - last.character, 0)
    if
      editor.same_file(criterion.uri, here.uri)
      and first.line == cursor.line
      and away < distance
    then
      nearest, distance = criterion, away
    end
  end
  if not nearest then
    editor.warn("there is no criterion on this line. :Slice criteria lists them")
  elseif nearest.id then
    requests.ask(state.client, "slicelens/remove", { id = nearest.id }, update)
  else
    M.clear()
  end
end

function M.mark_chop(place)
  local from = state.chop_start
  if from then
    state.chop_start = nil
    start_pin(place.client, { from, marks.anchor(place) }, {})
  else
    state.chop_start = marks.anchor(place, true)
    state.announce()
  end
end

function M.toggle_follow(place)
  state.follow_choices = state.follow and state.follow_choices or {}
  state.follow = not state.follow or state.pin ~= nil
  replace(place.client, nil)
  update()
end

--- Drops the pin, and with no pin leaves follow mode.
function M.clear()
  state.follow = state.follow and (state.pin or state.chop_start) ~= nil
  replace(state.client, nil)
  update()
end

--- Pins the slice of follow mode, which an action that moves the cursor would otherwise lose.
--- Returns whether there is a slice, and warns if there is none.
function M.pin_current()
  if not state.slice then
    editor.warn(M.is_busy() and "the slice is not ready yet" or NO_SLICE)
  elseif not state.pin then
    local criterion = state.slice.criteria[1]
    replace(state.client, { options = state.options() })
    local fixed_anchor = {
      location = function()
        return criterion
      end,
      release = function() end,
    }
    union.add({ fixed_anchor })
  end
  return state.slice ~= nil
end

--- Sends a request about the slice on screen, which it pins. Failures are reported here.
function M.ask(method, params, done)
  if state.pin and state.pin.changes then
    editor.warn("this needs a criterion. Put the cursor on a change and run :Slice forward")
  elseif M.pin_current() then
    requests.ask(state.client, method, vim.tbl_extend("force", union.QUERY, params), done)
  end
end

local group = vim.api.nvim_create_augroup("slicelens", {})
local function on(events, callback, pattern)
  vim.api.nvim_create_autocmd(events, { group = group, callback = callback, pattern = pattern })
end

on({ "CursorMoved", "CursorMovedI" }, function()
  if state.follow and not state.pin then
    refresh.schedule(PAUSE_AFTER_MOVE)
  end
end)
on({ "LspAttach", "BufWinEnter" }, function(event)
  local buffer = event.buf
  if not ((state.pin or state.follow) and editor.client(buffer)) then
    return
  end
  local in_slice, drawn = state.file(buffer) ~= nil, state.buffers[buffer]
  if in_slice and not drawn and state.pin and state.pin.changes and not vim.bo[buffer].modified then
    -- A slice of changes is slow to compute again, and this is the text that it was made from.
    refresh.watch(buffer)
    state.draw(buffer)
  elseif not (in_slice and drawn) then
    refresh.schedule(0)
  end
end)
on("User", function()
  refresh.schedule(0)
end, "SlicelensServerRefreshed")
on("LspDetach", function(event)
  local client = state.client
  vim.schedule(function()
    if
      client
      and client == state.client
      and client.id == event.data.client_id
      and client:is_stopped()
    then
      replace(nil, nil)
      state.show(nil, "the server has stopped")
    end
  end)
end)

return M
