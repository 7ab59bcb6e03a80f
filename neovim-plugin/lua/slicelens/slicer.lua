--- What is being sliced, and the latest answer.
---
--- A slice is either pinned by a command, or follows the cursor in follow mode. A pinned slice or
--- chop is stored in the server's union (docs/protocol.md), which moves its criteria with edits. So
--- the client only adds criteria, and asks for the union again after each change.
local editor = require("slicelens.editor")
local marks = require("slicelens.marks")

-- In milliseconds.
local PAUSE_AFTER_MOVE = 30
local PAUSE_AFTER_EDIT = 120
local PAUSE_BEFORE_PREVIEW = 80
--- Half-typed code has wild slices, so follow mode keeps its picture until typing rests this long.
local TYPING_REST = 700
--- For this long after an edit, follow mode prefers its old picture to a provisional answer.
local WAIT_FOR_COMPLETE_ANSWER = 2000
local NO_SLICE = "there is no slice yet. Put the cursor on a value and run :Slice"
local NOTHING_HERE =
  "there is nothing to slice here. Put the cursor on a value or statement in a function"
local OLD_SERVER = "the server is older than this plugin. Update it"

local M = {
  --- The parameters that name the pinned slice in a request.
  PINNED = { union = true },
  client = nil, ---@type vim.lsp.Client?
  slice = nil,
  --- `{ options, is_chop }` while a slice is pinned.
  pin = nil,
  --- Follow the cursor whenever nothing is pinned.
  follow = false,
  chop_start = nil, ---@type slicelens.Anchor?
  --- The text has changed since the slice was computed.
  outdated = false,
  problem = nil, ---@type string?
}

local timer = assert(vim.uv.new_timer())
--- Cancels the request for the slice on screen.
local cancel_latest ---@type function?
--- Additions to the union that the server has not confirmed, each with the function that cancels
--- its request. An addition is a list of anchors: a criterion, or the start and the end of a chop.
local additions = {}
--- An answer is shown only if this has not risen since it was requested.
local revision = 0
--- The buffers whose edits are listened to.
local watched = {}
--- When the text last changed, on the clock of `vim.uv.now`.
local last_edit = -math.huge
--- What actions have changed since follow mode was turned on.
local follow_choices = {}
--- The pin that `M.slice` answers. A preview answers none.
local shown_pin

local function changed()
  vim.api.nvim_exec_autocmds("User", { pattern = "SlicelensChanged", modeline = false })
  vim.cmd.redrawstatus({ bang = true })
end

--- Stops the planned or running refresh of the slice.
local function cancel_refresh()
  timer:stop()
  if cancel_latest then
    cancel_latest()
  end
  cancel_latest = nil
  revision = revision + 1
end

local function watch(buffer)
  local function edited(first, after_last)
    if M.pin or M.follow then
      marks.undim(buffer, first, after_last)
      local file = M.file(buffer)
      if file then
        -- Their line numbers no longer hold, so they could hide lit code.
        file.overview.folds = {}
      end
      M.outdated, last_edit = true, vim.uv.now()
      revision = revision + 1
      M.schedule(PAUSE_AFTER_EDIT)
    end
  end
  watched[buffer] = watched[buffer]
    or vim.api.nvim_buf_attach(buffer, false, {
      on_lines = function(_, _, _, first, _, after_last)
        edited(first, after_last)
      end,
      on_reload = function()
        edited(0, -1)
      end,
      on_detach = function()
        watched[buffer] = nil
        edited(0, -1)
      end,
    })
end

local function show(slice, problem)
  M.slice, M.problem, shown_pin = slice, problem, M.pin
  M.outdated = M.outdated and not slice and M.pin ~= nil
  for buffer in pairs(watched) do
    local uri, criteria = vim.uri_from_bufnr(buffer), {}
    for _, criterion in ipairs(slice and slice.criteria or {}) do
      if editor.same_file(criterion.uri, uri) then
        table.insert(criteria, criterion.range)
      end
    end
    marks.draw(buffer, M.file(buffer) or {}, criteria, M.client and M.client.offset_encoding)
    local start = slice and M.pin and M.pin.is_chop and slice.criteria[1]
    if start and editor.same_file(start.uri, uri) then
      marks.label_chop_start(buffer, start.range.start.line)
    end
    for _, beyond in ipairs(slice and slice.frontier or {}) do
      if editor.same_file(beyond.uri, uri) then
        marks.label_frontier(buffer, beyond.range.start.line)
      end
    end
  end
  changed()
end

--- Calls `done(answer, overtaken, problem)`, and returns a function that cancels the request.
--- `overtaken` means that the text changed before the answer was ready.
local function send(method, params, done)
  local client, live = assert(M.client), true
  local sent, id = client:request(method, params, function(error, answer)
    if live then
      live = false
      local overtaken = error ~= nil and error.code == vim.lsp.protocol.ErrorCodes.ContentModified
      done(
        answer ~= vim.NIL and answer or nil,
        overtaken,
        error and not overtaken and error.message or nil
      )
    end
  end)
  if not sent then
    vim.schedule_wrap(done)(nil, false, "the server has stopped")
  end
  return function()
    if live and id and client.requests[id] then
      client:cancel_request(id)
    end
    live = false
  end
end

local function request_slice(query, done)
  local include = {}
  for buffer in pairs(M.client.attached_buffers) do
    watch(buffer)
    if vim.fn.bufwinid(buffer) ~= -1 then
      table.insert(include, vim.uri_from_bufnr(buffer))
    end
  end
  local params = vim.tbl_extend("force", query, { include = include, overview = true })
  return send("slicelens/slice", params, function(answer, overtaken, problem)
    if answer and not answer.frontier then
      return done(nil, false, OLD_SERVER)
    end
    done(answer, overtaken, problem)
  end)
end

--- Cancels the request before it. `done` is called only if the answer still fits the text.
local function request_latest(query, done)
  cancel_refresh()
  local requested_at = revision
  cancel_latest = request_slice(query, function(answer, overtaken, problem)
    cancel_latest = nil
    if problem then
      -- Follow mode would repeat it at each move.
      if problem ~= M.problem then
        editor.warn(problem)
      end
      show(nil, problem)
    elseif overtaken or requested_at ~= revision then
      M.schedule(PAUSE_AFTER_EDIT)
    else
      done(answer)
    end
  end)
end

--- Those of the pin, or else those of follow mode.
function M.options()
  return M.pin and M.pin.options
    or vim.tbl_extend("force", {
      direction = editor.setting("follow_direction"),
      scope = editor.setting("follow_scope"),
      thin = editor.setting("follow_thin"),
      grade = editor.setting("grade"),
    }, follow_choices)
end

local function has_function_at(slice, place)
  local uri, row = vim.uri_from_bufnr(place.buffer), place.from[1]
  return vim.iter(slice.files):any(function(file)
    return editor.same_file(file.uri, uri)
      and vim.iter(file.functions):any(function(unit)
        return unit.range.start.line <= row and row <= unit.range["end"].line
      end)
  end)
end

local function update_follow(place)
  local function left_of(pause)
    return last_edit + pause - vim.uv.now()
  end
  local function request_at(criterion, done)
    local query = editor.query(editor.location(criterion))
    request_latest(vim.tbl_extend("force", query, M.options()), done)
  end
  local function offer(answer)
    local worse = M.outdated and M.slice and M.slice.complete and answer and not answer.complete
    if worse and left_of(WAIT_FOR_COMPLETE_ANSWER) > 0 then
      M.schedule(left_of(WAIT_FOR_COMPLETE_ANSWER))
    else
      show(answer)
    end
  end
  if left_of(TYPING_REST) > 0 then
    return M.schedule(left_of(TYPING_REST))
  end
  M.client = place.client
  request_at(place, function(answer)
    local last = not answer and not shown_pin and marks.drawn_criterion(place)
    if not last then
      return offer(answer)
    end
    -- Between two words the last criterion stays, or the whole function would light up.
    request_at(last, function(again)
      offer(again and has_function_at(again, place) and again or nil)
    end)
  end)
end

local function addition_query(addition)
  local criterion, chop_end = unpack(addition)
  return vim.tbl_extend(
    "force",
    editor.query(criterion.location()),
    M.pin.options,
    { to = chop_end and chop_end.location(), union = true }
  )
end

--- While a pin waits for the index, the server's preview is shown in place of the old slice.
local function preview()
  local addition, pin, edit = next(additions), M.pin, last_edit
  if not addition or shown_pin == pin then
    return
  end
  local query = vim.tbl_extend("force", addition_query(addition), { preview = true })
  request_slice(query, function(answer, overtaken)
    local wanted = additions[addition] and M.pin == pin and shown_pin ~= pin
    if wanted and not overtaken and edit == last_edit then
      show(answer)
      shown_pin = nil
    end
  end)
end

local function release(anchors)
  for _, anchor in ipairs(anchors) do
    anchor.release()
  end
end

local function release_pin()
  release({ M.chop_start })
  for addition, cancel in pairs(additions) do
    cancel()
    release(addition)
  end
  M.pin, M.chop_start, additions = nil, nil, {}
end

local function update()
  local place = editor.place()
  if next(additions) then
    revision = revision + 1
    preview()
  elseif M.pin then
    request_latest(M.PINNED, function(answer)
      if answer or M.outdated then
        -- While the criterion itself is being retyped the pin stays, and nothing is dimmed.
        return show(answer)
      end
      release_pin()
      update()
    end)
  elseif not M.follow then
    show(nil)
  elseif place then
    update_follow(place)
  end
end

--- If an edit cancels the request, it is sent again with the criterion's new position.
local function add_to_union(addition)
  cancel_refresh()
  local requested_at = revision
  additions[addition] = request_slice(addition_query(addition), function(answer, overtaken, problem)
    if overtaken then
      return add_to_union(addition)
    end
    additions[addition] = nil
    release(addition)
    if not answer then
      editor.warn(problem or NOTHING_HERE)
    end
    if answer and requested_at == revision then
      show(answer)
    else
      update()
    end
  end)
  changed()
end

--- The old slice stays on screen until the new one is ready, so nothing flickers.
local function replace(client, pin)
  cancel_refresh()
  release_pin()
  M.client, M.pin = client, pin
  M.outdated = M.outdated and not pin
  if client then
    send("slicelens/clear", vim.empty_dict(), function() end)
  end
end

local function start_pin(client, addition, choices)
  local defaults = { scope = editor.setting("scope"), grade = editor.setting("grade") }
  replace(client, { options = vim.tbl_extend("force", defaults, choices), is_chop = #addition == 2 })
  add_to_union(addition)
  vim.defer_fn(preview, PAUSE_BEFORE_PREVIEW)
end

function M.pin_at(place, choices)
  start_pin(place.client, { marks.anchor(place) }, choices)
end

function M.add(place)
  if M.pin and not M.pin.is_chop and M.client == place.client then
    add_to_union({ marks.anchor(place) })
  else
    M.pin_at(place, {})
  end
end

--- Changes the options of all that is pinned, or else those of follow mode.
---@param change fun(options: table, slice: table?): table? The options to replace, or nil for none.
function M.adjust(change)
  if not (M.pin or M.follow) then
    return editor.warn(NO_SLICE)
  end
  -- While an answer is awaited, the slice on screen says nothing about the present options.
  local choices = change(M.options(), not M.busy() and M.slice or nil)
  if not choices then
    return
  elseif not M.pin then
    follow_choices = vim.tbl_extend("force", follow_choices, choices)
    return update()
  end
  M.pin = { options = vim.tbl_extend("force", M.pin.options, choices), is_chop = M.pin.is_chop }
  cancel_refresh()
  for _, cancel in pairs(additions) do
    cancel()
  end
  M.request("slicelens/adjust", M.pin.options, update)
  for _, addition in ipairs(vim.tbl_keys(additions)) do
    add_to_union(addition)
  end
end

--- Removes the criterion nearest to the cursor on its line.
function M.remove(place)
  local here = editor.location(place)
  local nearest, distance = nil, math.huge
  for _, criterion in ipairs(M.slice and M.slice.criteria or {}) do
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
    M.request("slicelens/remove", { id = nearest.id }, update)
  else
    M.clear()
  end
end

function M.mark_chop(place)
  local from = M.chop_start
  if from then
    M.chop_start = nil
    start_pin(place.client, { from, marks.anchor(place) }, {})
  else
    M.chop_start = marks.anchor(place, true)
    changed()
  end
end

function M.toggle_follow(place)
  follow_choices = M.follow and follow_choices or {}
  M.follow = not M.follow or M.pin ~= nil
  replace(place.client, nil)
  update()
end

--- Drops the pin, and with no pin leaves follow mode.
function M.clear()
  M.follow = M.follow and (M.pin or M.chop_start) ~= nil
  replace(M.client, nil)
  update()
end

--- Pins the slice of follow mode, which an action that moves the cursor would otherwise lose.
--- Returns whether there is a slice, and warns if there is none.
function M.pin_current()
  if not M.slice then
    editor.warn(M.busy() and "the slice is not ready yet" or NO_SLICE)
  elseif not M.pin then
    local criterion = M.slice.criteria[1]
    replace(M.client, { options = M.options() })
    local fixed_anchor = {
      location = function()
        return criterion
      end,
      release = function() end,
    }
    add_to_union({ fixed_anchor })
  end
  return M.slice ~= nil
end

--- Any other request. Failures are reported here.
function M.request(method, params, done)
  send(method, params, function(answer, overtaken, problem)
    if overtaken or problem then
      editor.warn(problem or "the text has changed meanwhile. Try again")
    else
      done(answer)
    end
  end)
end

function M.file(buffer)
  local uri = vim.uri_from_bufnr(buffer)
  return vim.iter(M.slice and M.slice.files or {}):find(function(file)
    return editor.same_file(file.uri, uri)
  end)
end

function M.busy()
  return cancel_latest ~= nil or next(additions) ~= nil or timer:is_active()
end

function M.schedule(pause)
  timer:start(pause, 0, vim.schedule_wrap(update))
end

local group = vim.api.nvim_create_augroup("slicelens", {})
local function on(events, callback)
  vim.api.nvim_create_autocmd(events, { group = group, callback = callback })
end

on({ "CursorMoved", "CursorMovedI" }, function()
  if M.follow and not M.pin then
    M.schedule(PAUSE_AFTER_MOVE)
  end
end)
on({ "LspAttach", "BufWinEnter" }, function(event)
  if
    (M.pin or M.follow)
    and editor.client(event.buf)
    and not (watched[event.buf] and M.file(event.buf))
  then
    M.schedule(0)
  end
end)
on("LspDetach", function(event)
  local client = M.client
  vim.schedule(function()
    if
      client
      and client == M.client
      and client.id == event.data.client_id
      and client:is_stopped()
    then
      replace(nil, nil)
      show(nil, "the server has stopped")
    end
  end)
end)
on("ColorScheme", marks.define_highlights)
marks.define_highlights()

return M
