--- The extracted slice and the graph, each in a window beside the file.
local editor = require("slicelens.editor")
local slicer = require("slicelens.slicer")
local state = require("slicelens.state")

local M = {}

local MOST_STATEMENTS = 1500
--- Above this many statements, only the criterion's function starts out open.
local MOST_STATEMENTS_OPEN = 60

local windows = {}

--- Reuses the window of that kind. Source text is shown with its mode lines switched off.
local function open_beside(kind, name, lines)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  for option, value in pairs({ modeline = false, modifiable = false, bufhidden = "wipe" }) do
    vim.bo[buffer][option] = value
  end
  local old = windows[kind]
  if old and vim.api.nvim_buf_is_valid(old) then
    vim.api.nvim_buf_delete(old, { force = true })
  end
  windows[kind] = buffer
  vim.api.nvim_buf_set_name(buffer, ("slicelens://%s/%s"):format(kind, name))
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close" })
  return buffer, vim.api.nvim_open_win(buffer, true, { split = "right" })
end

function M.extracted(place)
  if not slicer.pin_current() then
    return
  elseif state.pin.is_chop or state.pin.options.direction == "forward" then
    return editor.warn("only a backward slice can be extracted")
  end
  local uri, filetype = vim.uri_from_bufnr(place.buffer), vim.bo[place.buffer].filetype
  slicer.ask("slicelens/extract", {}, function(answer)
    for _, file in ipairs(answer and answer.files or {}) do
      if editor.same_file(file.uri, uri) then
        local lines = vim.split(file.text:gsub("\r\n?", "\n"):gsub("\n$", ""), "\n")
        vim.bo[open_beside("extracted", editor.file_name(uri), lines)].filetype = filetype
        return
      end
    end
    editor.warn("nothing in this file is in the slice")
  end)
end

--- Each function's statements in source order, the criterion's function first and then those of the
--- highest grade.
local function by_function(nodes)
  local ranked = { criterion = {}, value = {}, reach = {}, carried = {} }
  for _, node in ipairs(nodes) do
    table.insert(ranked[node.criterion and "criterion" or node.grade], node)
  end
  for _, grade in ipairs(editor.GRADES) do
    vim.list_extend(ranked.criterion, ranked[grade])
  end
  local groups, known = {}, {}
  for _, node in ipairs(ranked.criterion) do
    local key = node.uri .. " " .. node["function"]
    if not known[key] then
      known[key] = {}
      table.insert(groups, known[key])
    end
    table.insert(known[key], node)
  end
  for _, group in ipairs(groups) do
    table.sort(group, function(left, right)
      local a, b = left.range.start, right.range.start
      return a.line < b.line or a.line == b.line and a.character < b.character
    end)
  end
  return groups
end

--- The graph as an outline: a function, its statements, and under each what it depends on.
local function outline(graph)
  local nodes, incoming, lines, targets = {}, {}, {}, {}
  for _, node in ipairs(graph.nodes) do
    nodes[node.id], incoming[node.id] = node, {}
  end
  for _, edge in ipairs(graph.edges) do
    table.insert(incoming[edge.target], edge)
  end
  local function add(node, format, ...)
    table.insert(lines, vim.fn.strtrans(format:format(...)))
    table.insert(targets, node)
  end
  for _, group in ipairs(by_function(graph.nodes)) do
    add(group[1], "%s  %s", group[1]["function"], editor.file_name(group[1].uri))
    for _, node in ipairs(group) do
      add(
        node,
        "  %s %d  %s%s",
        node.criterion and "●" or "○",
        node.range.start.line + 1,
        node.text,
        node.grade == "value" and "" or ("  (%s)"):format(node.grade)
      )
      for _, edge in ipairs(incoming[node.id]) do
        local source = nodes[edge.source]
        add(
          source,
          "      ← %s  %s:%d  %s",
          edge.kind,
          editor.file_name(source.uri),
          source.range.start.line + 1,
          source.text
        )
      end
    end
  end
  if not graph.complete then
    add(graph.nodes[1], "(only the nearest %d statements)", #graph.nodes)
  end
  return lines, targets
end

function M.graph()
  local code = vim.api.nvim_get_current_win()
  slicer.ask("slicelens/graph", { limit = MOST_STATEMENTS }, function(graph)
    if not graph or #graph.nodes == 0 then
      return editor.warn("the slice is empty")
    end
    local encoding = state.client.offset_encoding
    local lines, targets = outline(graph)
    local buffer, window = open_beside("graph", "slice", lines)
    local small = #graph.nodes <= MOST_STATEMENTS_OPEN
    local options = {
      wrap = false,
      number = false,
      foldtext = "",
      foldlevel = small and 1 or 0,
      foldmethod = "expr",
    }
    options.foldexpr = "getline(v:lnum)[0] == ' ' ? 1 : '>1'"
    for option, value in pairs(options) do
      vim.wo[window][0][option] = value
    end
    vim.cmd([[syntax match Title /^\S.*/ | syntax match Comment /^ \+←.*/]])
    vim.cmd([[syntax match SlicelensReach /^  ○.*  (reach)$/]])
    vim.cmd([[syntax match SlicelensCarried /^  ○.*  (carried)$/]])
    vim.fn.search([[^  ●]])
    vim.cmd.normal({ "zv", bang = true })
    vim.keymap.set("n", "<CR>", function()
      local node = targets[vim.fn.line(".")]
      if vim.fn.win_gotoid(code) == 0 then
        vim.cmd("leftabove vsplit")
      end
      vim.lsp.util.show_document({ uri = node.uri, range = node.range }, encoding, { focus = true })
    end, { buffer = buffer, desc = "Open this statement" })
  end)
end

return M
