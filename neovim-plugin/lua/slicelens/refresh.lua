--- When to ask for the slice again, and dropping the answers that an edit has outdated.
local editor = require("slicelens.editor")
local marks = require("slicelens.marks")
local requests = require("slicelens.requests")
local state = require("slicelens.state")

--- In milliseconds.
local PAUSE_AFTER_EDIT = 120

local M = {
  --- Brings the slice up to date. slicer.lua supplies it.
  update = function() end,
  --- An answer is shown only if this has not risen since it was requested.
  revision = 0,
  --- When the text last changed, on the clock of `vim.uv.now`.
  last_edit = -math.huge,
}

local timer = assert(vim.uv.new_timer())
--- Cancels the request for the slice on screen.
local cancel_latest ---@type function?

function M.schedule(pause)
  timer:start(pause, 0, vim.schedule_wrap(M.update))
end

--- If the last edit is less than `pause` ago, schedules an update for then and returns true.
function M.put_off(pause)
  local left = M.last_edit + pause - vim.uv.now()
  if left > 0 then
    M.schedule(left)
  end
  return left > 0
end

--- Stops the planned or running refresh of the slice.
function M.cancel()
  timer:stop()
  if cancel_latest then
    cancel_latest()
  end
  cancel_latest = nil
  M.revision = M.revision + 1
end

function M.is_pending()
  return cancel_latest ~= nil or timer:is_active()
end

function M.watch(buffer)
  local function edited(first, after_last)
    if state.pin or state.follow then
      marks.undim(buffer, first, after_last)
      local file = state.file(buffer)
      if file then
        -- Their line numbers no longer hold, so they could hide lit code.
        file.overview.folds = {}
      end
      state.outdated, M.last_edit = true, vim.uv.now()
      M.revision = M.revision + 1
      M.schedule(PAUSE_AFTER_EDIT)
    end
  end
  state.buffers[buffer] = state.buffers[buffer]
    or vim.api.nvim_buf_attach(buffer, false, {
      on_lines = function(_, _, _, first, _, after_last)
        edited(first, after_last)
      end,
      on_reload = function()
        edited(0, -1)
      end,
      on_detach = function()
        state.buffers[buffer] = nil
        edited(0, -1)
      end,
    })
end

--- As `requests.send`, for a result that is to be drawn in the visible buffers.
function M.request(method, query, done)
  local include = {}
  for buffer in pairs(state.client.attached_buffers) do
    M.watch(buffer)
    if vim.fn.bufwinid(buffer) ~= -1 then
      table.insert(include, vim.uri_from_bufnr(buffer))
    end
  end
  local params = vim.tbl_extend("force", query, { include = include, overview = true })
  return requests.send(state.client, method, params, done)
end

--- Cancels the request before it. `done` is called only if the answer still fits the text.
---@param failed? fun() Is called before a failure is shown.
function M.request_latest(method, query, done, failed)
  M.cancel()
  local requested_at = M.revision
  cancel_latest = M.request(method, query, function(answer, overtaken, problem)
    cancel_latest = nil
    if problem then
      -- Follow mode would repeat it at each move.
      if problem ~= state.problem or state.pin ~= state.shown_pin then
        editor.warn(problem)
      end
      if failed then
        failed()
      end
      state.show(nil, problem)
    elseif overtaken or requested_at ~= M.revision then
      M.schedule(PAUSE_AFTER_EDIT)
    else
      done(answer)
    end
  end)
end

return M
