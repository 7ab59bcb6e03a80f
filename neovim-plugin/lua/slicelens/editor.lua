--- Conversions between buffers and the protocol, settings, and messages to the user.
local M = {}

--- Highest first.
M.GRADES = { "value", "reach", "carried" }
--- Half-typed code has wild answers, so some wait until typing has rested this many milliseconds.
M.TYPING_REST = 700

local STARTUP_MILLISECONDS = 10000
M.DEFAULTS = {
  scope = "workspace",
  grade = "carried",
  follow_scope = "function",
  follow_direction = "backward",
  follow_thin = false,
  opacity = 0.35,
  half_faded_opacity = 0.65,
  mark_carried = false,
  hint = true,
}

---@class slicelens.Place
---@field client vim.lsp.Client
---@field buffer integer
---@field from integer[] Row and byte column, from 0.
---@field to integer[]

function M.setting(name)
  return vim.F.if_nil((vim.g.slicelens or {})[name], M.DEFAULTS[name])
end

function M.warn(message)
  vim.notify("slicelens: " .. message, vim.log.levels.WARN)
end

function M.counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

--- Neovim takes a C header for C++. The server says so if it really is C++.
function M.can_slice(buffer)
  return vim.bo[buffer].filetype ~= "cpp" or vim.endswith(vim.api.nvim_buf_get_name(buffer), ".h")
end

--- The first releases of Neovim 0.11 cannot tell.
function M.is_enabled()
  return vim.lsp.is_enabled == nil or vim.lsp.is_enabled("slicelens")
end

function M.client(buffer)
  return vim.lsp.get_clients({ name = "slicelens", bufnr = buffer })[1]
end

--- The cursor, or the selection that spans these lines. Nil in a buffer with no server.
---@return slicelens.Place?
function M.place(lines)
  local buffer = vim.api.nvim_get_current_buf()
  local client = M.client(buffer)
  local from = { vim.fn.line(".") - 1, vim.fn.col(".") - 1 }
  local to = from
  if lines then
    from, to = { lines[1] - 1, 0 }, { lines[2] - 1, #vim.fn.getline(lines[2]) }
    if
      vim.fn.visualmode() == "v"
      and vim.fn.line("'<") == lines[1]
      and vim.fn.line("'>") == lines[2]
    then
      from[2] = vim.fn.col("'<") - 1
      to[2] = #vim.fn.strcharpart(vim.fn.getline(lines[2]), 0, vim.fn.charcol("'>"), true)
    end
  end
  return client and { client = client, buffer = buffer, from = from, to = to }
end

--- As `place`, but waits for a server that is starting, and says what is wrong if there is none.
function M.require_place(lines)
  local config = vim.lsp.config.slicelens
  if M.client(0) then
    return M.place(lines)
  elseif
    not (vim.list_contains(config.filetypes, vim.bo.filetype) and M.can_slice(0))
    or vim.bo.buftype ~= ""
  then
    return M.warn("put the cursor in a C or Java file first")
  elseif not M.is_enabled() then
    return M.warn(
      "the server is not enabled. Add vim.lsp.enable('slicelens') to your configuration"
    )
  elseif type(config.cmd) == "table" and vim.fn.executable(config.cmd[1]) == 0 then
    return M.warn(
      ("the server '%s' is not installed. See :help slicelens-install"):format(config.cmd[1])
    )
  end
  vim.wait(STARTUP_MILLISECONDS, function()
    return M.client(0) ~= nil
  end, 20)
  return M.place(lines) or M.warn("the server has not started. See :checkhealth slicelens")
end

local function line_of(buffer, row)
  return vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
end

---@param place slicelens.Place
---@return lsp.Location
function M.location(place)
  local function position(at)
    local character =
      vim.str_utfindex(line_of(place.buffer, at[1]), place.client.offset_encoding, at[2], false)
    return { line = at[1], character = character }
  end
  return {
    uri = vim.uri_from_bufnr(place.buffer),
    range = { start = position(place.from), ["end"] = position(place.to) },
  }
end

--- The part of a request that names a criterion.
---@param location lsp.Location
function M.query(location)
  local range = location.range
  local selection = not vim.deep_equal(range.start, range["end"]) and range or nil
  return { textDocument = { uri = location.uri }, position = range.start, range = selection }
end

--- Calls `visit(row, first byte, byte after the last)` for each line of the range.
function M.each_line(lines, range, encoding, visit)
  for row = range.start.line, math.min(range["end"].line, #lines - 1) do
    local line = lines[row + 1]
    local first = row == range.start.line
        and vim.str_byteindex(line, encoding, range.start.character, false)
      or 0
    local last = row == range["end"].line
        and vim.str_byteindex(line, encoding, range["end"].character, false)
      or #line
    if first < last then
      visit(row, first, last)
    end
  end
end

--- The function of a slice's file that holds this row.
function M.function_at(file, row)
  return vim.iter(file.functions):find(function(unit)
    return unit.range.start.line <= row and row <= unit.range["end"].line
  end)
end

function M.file_name(uri)
  return vim.fn.strtrans(vim.fs.basename(vim.uri_to_fname(uri)))
end

--- The editor and the server may escape different characters of one URI.
function M.same_file(uri, other)
  return uri == other or vim.uri_decode(uri) == vim.uri_decode(other)
end

return M
