--- Draws a trace in a window below the code, and binds its keys.
local editor = require("slicelens.editor")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("slicelens.trace")
local HEIGHT = 14
local MOST_LOOSE_GUESSES = 3
local LONGEST_VIA = 20
local LONGEST_TITLE = 40
local KEYS = "<Tab> open or close  O open deeper  <CR> go  p peek  K details  r reverse  q quit"
local OPTIONS = {
  wrap = false,
  number = false,
  relativenumber = false,
  signcolumn = "no",
  foldenable = false,
  list = false,
  spell = false,
  cursorline = true,
  winfixheight = true,
}

local buffer ---@type integer?
--- The window in which code is opened.
local code_window ---@type integer?
local encoding ---@type string
--- For each line, its `node`. A line that is no step has an `action`, which the keys run instead.
local rows = {}

local function is_open()
  return buffer ~= nil and vim.api.nvim_buf_is_valid(buffer)
end

function M.can_open(node)
  return not node["repeat"] and (node.more or #node.children > 0)
end

local function shortened(text, most)
  return vim.fn.strchars(text) > most and vim.fn.strcharpart(text, 0, most - 1) .. "…" or text
end

local function place_name(node)
  return ("%s:%d"):format(editor.file_name(node.location.uri), node.location.range.start.line + 1)
end

--- A line is built of chunks: `{ text, highlight group }`.
local function code_chunks(node)
  local group = node["repeat"] and "Comment"
    or node.grade == "carried" and "SlicelensCarried"
    or nil
  local first, last = node.text:find(node.expression, 1, true)
  if not first or node["repeat"] then
    return { { node.text, group } }
  end
  return {
    { node.text:sub(1, first - 1), group },
    { node.text:sub(first, last), "SlicelensTraced" },
    { node.text:sub(last + 1), group },
  }
end

local function mark_chunks(node, parent)
  local chunks = {}
  local function add(wanted, text, group)
    if wanted then
      table.insert(chunks, { "  " .. text, group or "Comment" })
    end
  end
  add(node.guessed, "guess", "SlicelensGuess")
  add(node["repeat"], "repeat", "SlicelensLeaf")
  add(node.note, node.note, "SlicelensLeaf")
  add(true, place_name(node), "Directory")
  add(not parent or parent["function"] ~= node["function"], "in " .. node["function"])
  add(node.test, "(test)")
  add(node.grade == "carried" and parent and parent.grade ~= "carried", "(carried)")
  add(node.guards[1] and not node["repeat"], "when " .. (node.guards[1] or ""))
  add(node.guessed, node.reason, "SlicelensGuess")
  return chunks
end

--- On real code a few sure steps can drown in guesses, which then get a closed line of their own.
--- Returns the other children, and those guesses.
local function split_off_guesses(children)
  local sure, guesses = {}, {}
  for _, child in ipairs(children) do
    table.insert(child.guessed and guesses or sure, child)
  end
  if #sure == 0 or #guesses <= MOST_LOOSE_GUESSES then
    return children, {}
  end
  return sure, guesses
end

local function add_rows(trace, node, parent, indent)
  local open = trace.open[node.key] and M.can_open(node)
  local waiting = open and #node.children == 0
  local sign = waiting and "…"
    or open and "▾"
    or M.can_open(node) and "▸"
    or node["repeat"] and "↺"
    or "•"
  local chunks = { { indent .. sign .. " ", node.guessed and "SlicelensGuess" or "Special" } }
  -- Needed only where a statement has more than one source.
  if
    node.via ~= ""
    and vim.iter(parent.children):any(function(each)
      return each.via ~= node.via
    end)
  then
    table.insert(chunks, { shortened(node.via, LONGEST_VIA) .. " ← ", "Comment" })
  end
  vim.list_extend(chunks, code_chunks(node))
  table.insert(rows, { node = node, chunks = vim.list_extend(chunks, mark_chunks(node, parent)) })
  local loose, guesses = split_off_guesses(open and node.children or {})
  for _, child in ipairs(loose) do
    add_rows(trace, child, node, indent .. "  ")
  end
  if #guesses > 0 then
    local group = { key = node.key .. "\nguesses", children = guesses }
    local text = ("%s  %s %d guesses"):format(
      indent,
      trace.open[group.key] and "▾" or "▸",
      #guesses
    )
    table.insert(rows, { node = group, action = "toggle", chunks = { { text, "SlicelensGuess" } } })
    for _, child in ipairs(trace.open[group.key] and guesses or {}) do
      add_rows(trace, child, node, indent .. "    ")
    end
  end
  if open and not waiting and node.omitted > 0 then
    local text = ("%s  ▸ up to %d more"):format(indent, node.omitted)
    table.insert(rows, { node = node, action = "list_rest", chunks = { { text, "Comment" } } })
  end
end

local function title(trace)
  local words = ("Where %s %s"):format(
    vim.fn.strtrans(shortened(trace.root.expression, LONGEST_TITLE)),
    trace.direction == "forward" and "goes" or "comes from"
  )
  local remark = trace.outdated and " (out of date: the traced code has changed)"
    or not trace.root.complete and " (incomplete: some code could not be analysed)"
    or ""
  return ("%s%s%%=%%<%%#Comment#  %s"):format(words:gsub("%%", "%%%%"), remark, KEYS)
end

---@param trace slicelens.Trace
function M.draw(trace)
  if not (is_open() and trace.root) then
    return
  end
  rows, encoding = {}, trace.client.offset_encoding
  add_rows(trace, trace.root, nil, "")
  local lines, highlights = {}, {}
  for number, row in ipairs(rows) do
    local line = ""
    for _, chunk in ipairs(row.chunks) do
      local first = #line
      line = line .. vim.fn.strtrans(chunk[1])
      table.insert(highlights, { number - 1, first, { end_col = #line, hl_group = chunk[2] } })
    end
    lines[number] = line
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  for _, highlight in ipairs(highlights) do
    vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, unpack(highlight))
  end
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = title(trace)
  end
end

local function go_to(node)
  if vim.fn.win_gotoid(code_window) == 0 then
    vim.cmd("topleft new")
    code_window = vim.api.nvim_get_current_win()
  end
  vim.lsp.util.show_document(node.location, encoding, { focus = true })
end

local function peek(node)
  local own = vim.api.nvim_get_current_win()
  go_to(node)
  vim.cmd.normal({ "zz", bang = true })
  vim.api.nvim_set_current_win(own)
end

--- All that is known of a node, since its line may be cut off.
local function show_details(node)
  local lines = { node.text, ("%s in %s"):format(place_name(node), node["function"]) }
  for _, guard in ipairs(node.guards) do
    table.insert(lines, "when " .. guard)
  end
  lines[#lines + 1] = node.note
  lines[#lines + 1] = node.guessed and "guess: " .. node.reason or nil
  lines[#lines + 1] = node.grade == "carried" and "carried: in another call, or at an unknown time"
    or nil
  lines[#lines + 1] = node["repeat"] and "repeat: it is shown elsewhere in this tree" or nil
  vim.lsp.util.open_floating_preview(
    vim.tbl_map(vim.fn.strtrans, lines),
    "",
    { focus_id = "slicelens" }
  )
end

local function bind_keys(actions)
  local function bind(keys, description, act)
    vim.keymap.set("n", keys, function()
      local row = rows[vim.fn.line(".")]
      local chosen = actions[row.action] or act
      chosen(row.node)
    end, { buffer = buffer, desc = description, nowait = true })
  end
  for _, keys in ipairs({ "<Tab>", "o", "za" }) do
    bind(keys, "Open or close this step", actions.toggle)
  end
  bind("O", "Open three levels", actions.open_deep)
  bind("<CR>", "Go to the code", go_to)
  bind("p", "Show the code, and stay here", peek)
  bind("K", "Show this step's guards, and why it is a guess", show_details)
  vim.keymap.set("n", "r", actions.reverse, { buffer = buffer, desc = "Trace the other way" })
  vim.keymap.set("n", "q", M.close, { buffer = buffer, desc = "Close" })
end

--- Enters the window, which is made if need be.
function M.open(actions)
  if vim.api.nvim_get_current_buf() ~= buffer then
    code_window = vim.api.nvim_get_current_win()
  end
  if not is_open() then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "slicelens://trace")
    for option, value in pairs({
      modeline = false,
      bufhidden = "wipe",
      filetype = "slicelens-trace",
    }) do
      vim.bo[buffer][option] = value
    end
    bind_keys(actions)
    vim.api.nvim_create_autocmd("BufWipeout", { buffer = buffer, callback = actions.closed })
  end
  if vim.fn.win_gotoid(vim.fn.bufwinid(buffer)) == 0 then
    local height = math.min(HEIGHT, math.floor(vim.o.lines / 2))
    vim.api.nvim_open_win(buffer, true, { split = "below", win = -1, height = height })
    for option, value in pairs(OPTIONS) do
      vim.wo[0][0][option] = value
    end
  end
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
end

function M.close()
  if is_open() then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
end

return M
