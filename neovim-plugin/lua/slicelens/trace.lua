--- The trace: a tree of where a value comes from, or goes, whose nodes are fetched on demand.
---
--- The server's ids hold only until the workspace changes. So each node also has a `key`, made of
--- the code on its path, and after a change the nodes with the same keys are opened again.
local editor = require("slicelens.editor")
local marks = require("slicelens.marks")
local requests = require("slicelens.requests")
local window = require("slicelens.trace_window")

local M = {}

local MOST_CHILDREN = 100
--- Opening several levels at once lists fewer children of each node.
local DEEP = { depth = 3, limit = 10 }

---@class slicelens.Trace
---@field client vim.lsp.Client
---@field anchor slicelens.Anchor The traced code.
---@field direction "backward"|"forward"
---@field root? table A node as in docs/protocol.md.
---@field open table<string, integer> For the key of each open node, the most children to list.
---@field outdated? boolean The traced code is gone, and `root` is the last answer.
---@field cancels function[] One for each request that has been sent.
local trace ---@type slicelens.Trace?

local timer = assert(vim.uv.new_timer())
local fill, load_root

local function cancel_requests()
  timer:stop()
  for _, cancel in ipairs(trace.cancels) do
    cancel()
  end
  trace.cancels = {}
end

local function reload_after(pause)
  timer:start(pause, 0, vim.schedule_wrap(load_root))
end

local function request(params, done)
  local cancel = requests.send(
    trace.client,
    "slicelens/trace",
    params,
    function(node, overtaken, problem)
      if overtaken then
        reload_after(editor.TYPING_REST)
      else
        done(node, problem)
      end
    end
  )
  table.insert(trace.cancels, cancel)
end

--- Gives keys to the nodes below, and notes those that came with their children as open.
local function adopt(node)
  local seen = {}
  for _, child in ipairs(node.children) do
    local name = table.concat({ child["function"], child.text, child.via }, "\t")
    seen[name] = (seen[name] or 0) + 1
    child.key = ("%s\n%s\t%d"):format(node.key, name, seen[name])
    if #child.children > 0 then
      trace.open[child.key] = DEEP.limit
      adopt(child)
    end
  end
end

local function load_children(node, params)
  request(vim.tbl_extend("force", { id = node.id }, params), function(answer, problem)
    if answer then
      node.children, node.more, node.omitted = answer.children, answer.more, answer.omitted
      fill(node)
    else
      editor.warn(problem)
      trace.open[node.key] = nil
    end
    window.draw(trace)
  end)
end

--- Fetches what is open below a node whose children have just come.
function fill(node)
  adopt(node)
  for _, child in ipairs(node.children) do
    if trace.open[child.key] and child.more and #child.children == 0 and not child["repeat"] then
      load_children(child, { limit = trace.open[child.key] })
    end
  end
end

local function close()
  if trace then
    cancel_requests()
    trace.anchor.release()
    trace = nil
  end
end

local function start(client, anchor, direction)
  trace = { client = client, anchor = anchor, direction = direction, cancels = {} }
  trace.open = { [""] = MOST_CHILDREN }
  load_root()
end

--- What the keys of the window do, each for the node on the cursor's line.
local actions = { closed = close }

function actions.toggle(node)
  if trace.open[node.key] then
    trace.open[node.key] = nil
  elseif window.can_open(node) then
    trace.open[node.key] = MOST_CHILDREN
    if #node.children == 0 then
      load_children(node, { limit = MOST_CHILDREN })
    end
  end
  window.draw(trace)
end

function actions.open_deep(node)
  if window.can_open(node) then
    trace.open[node.key] = DEEP.limit
    load_children(node, DEEP)
    window.draw(trace)
  end
end

function actions.list_rest(node)
  -- Guesses get only a tenth of the limit.
  trace.open[node.key] = 10 * (#node.children + node.omitted)
  load_children(node, { limit = trace.open[node.key] })
end

function actions.reverse()
  cancel_requests()
  start(trace.client, trace.anchor, trace.direction == "forward" and "backward" or "forward")
end

function load_root()
  if not trace then
    return
  end
  cancel_requests()
  local params = editor.query(trace.anchor.location())
  params.direction, params.limit = trace.direction, trace.open[""]
  request(params, function(root, problem)
    local old = trace.root
    if not (root or old) then
      editor.warn(
        problem or "there is no value here to trace. Put the cursor on a variable or call"
      )
      close()
      return window.close()
    end
    -- Where the traced code was deleted, the anchor has moved on to other code.
    trace.outdated = not root or old ~= nil and root.expression ~= old.expression
    if not trace.outdated then
      trace.root, root.key = root, ""
      fill(root)
    end
    if not old then
      window.open(actions)
    end
    window.draw(trace)
  end)
end

---@param place slicelens.Place
function M.start(place, direction)
  close()
  start(place.client, marks.anchor(place), direction)
end

local group = vim.api.nvim_create_augroup("slicelens.trace", {})
vim.api.nvim_create_autocmd("LspNotify", {
  group = group,
  callback = function(event)
    local edited = event.data.method == "textDocument/didChange"
    if edited and trace and trace.root and event.data.client_id == trace.client.id then
      reload_after(editor.TYPING_REST)
    end
  end,
})
vim.api.nvim_create_autocmd("User", {
  group = group,
  pattern = "SlicelensServerRefreshed",
  callback = function()
    if trace and trace.root then
      reload_after(0)
    end
  end,
})

return M
