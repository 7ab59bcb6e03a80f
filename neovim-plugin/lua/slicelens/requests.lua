--- Requests to the server.
local editor = require("slicelens.editor")

local M = {}

local OLD_SERVER = "the server is older than this plugin. Update it"

--- Calls `done(answer, overtaken, problem)`, and returns a function that cancels the request.
--- `overtaken` means that the text changed before the answer was ready.
---@param client vim.lsp.Client
function M.send(client, method, params, done)
  local codes, live = vim.lsp.protocol.ErrorCodes, true
  local sent, id = client:request(method, params, function(error, answer)
    if not live then
      return
    end
    live = false
    if error and error.code == codes.ContentModified then
      done(nil, true)
    elseif error then
      done(nil, false, error.code == codes.MethodNotFound and OLD_SERVER or error.message)
    elseif method == "slicelens/slice" and type(answer) == "table" and not answer.frontier then
      done(nil, false, OLD_SERVER)
    else
      done(answer ~= vim.NIL and answer or nil, false)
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

--- Calls `done(answer)`, or else tells the user what went wrong.
function M.ask(client, method, params, done)
  M.send(client, method, params, function(answer, overtaken, problem)
    if overtaken or problem then
      editor.warn(problem or "the text has changed meanwhile. Try again")
    else
      done(answer)
    end
  end)
end

return M
