--- A second Neovim with the plugin loaded, in a copy of the test project. Keys go through its real
--- input loop, so mappings and autocommands run as they do for a user.
local Editor = {}
Editor.__index = Editor

--- Generous, since only a failing test waits this long.
local TIMEOUT_MS = 1000 * tonumber(vim.env.PATIENCE_SECONDS or 120)

function Editor.start(root)
  local scratch = vim.fn.tempname()
  local project = scratch .. "/my projéct"
  vim.fn.mkdir(scratch, "p")
  vim.system({ "cp", "-R", root .. "/tests/editors/project", project }):wait()
  local command = {
    vim.v.progpath,
    "--clean",
    "--embed",
    "--headless",
    "-n",
    "--cmd",
    ("lua vim.opt.runtimepath:append(%q)"):format(root .. "/neovim-plugin"),
  }
  local env = { XDG_CACHE_HOME = scratch .. "/cache", XDG_STATE_HOME = scratch .. "/state" }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = project, env = env })
  local self = setmetatable({ channel = channel, project = project, root = root }, Editor)
  self:lua([[
    _G.notices = {}
    vim.notify = function(message) table.insert(notices, message) end
    vim.o.columns, vim.o.lines, vim.o.cmdheight = 200, 70, 20
    vim.lsp.enable("slicelens")
  ]])
  return self
end

function Editor:stop()
  pcall(vim.rpcnotify, self.channel, "nvim_input", "<C-\\><C-n>:qall!<CR>")
  vim.fn.jobwait({ self.channel }, 5000)
  vim.fn.jobstop(self.channel)
end

function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

function Editor:keys(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

function Editor:open(name)
  self:lua("vim.cmd.edit(vim.fn.fnameescape(...))", name)
end

--- The row and column of text in the current buffer, from 0, or of the `|` in it.
function Editor:find(marked)
  local text = marked:gsub("|", "")
  for number, line in ipairs(self:lines()) do
    local start = line:find(text, 1, true)
    if start then
      return number - 1, start - 1 + (marked:find("|", 1, true) or 1) - 1
    end
  end
  error(marked .. " is not in the buffer")
end

function Editor:lines()
  return self:lua("return vim.api.nvim_buf_get_lines(0, 0, -1, false)")
end

function Editor:move(marked)
  local row, column = self:find(marked)
  self:lua("vim.api.nvim_win_set_cursor(0, { ... })", row + 1, column)
end

function Editor:slice(action, at)
  if at then
    self:move(at)
  end
  self:lua("vim.cmd.Slice(...)", action)
end

--- "lit", "dimmed" or "mixed", going by the highlights that Neovim finds at each byte.
function Editor:look(text, group)
  local row, column = self:find(text)
  return self:lua(
    [[
    local row, column, text, group = ...
    local seen = {}
    for offset in text:gmatch("()%S") do
      local marks = vim.inspect_pos(0, row, column + offset - 1, { syntax = false, treesitter = false }).extmarks
      seen[vim.iter(marks):any(function(mark) return mark.opts.hl_group == group end)] = true
    end
    return seen[true] and (seen[false] and "mixed" or "dimmed") or "lit"
  ]],
    row,
    column,
    text,
    group or "SlicelensDimmed"
  )
end

--- Repeats a look until it gives what is expected: an equal value, or text that has the pattern.
function Editor:expect(expected, look)
  local actual
  local held = vim.wait(TIMEOUT_MS, function()
    actual = type(look) == "string" and self:lua("return " .. look) or look()
    if type(expected) == "string" then
      return type(actual) == "string" and actual:find(expected) ~= nil
    end
    return vim.deep_equal(actual, expected)
  end, 20)
  if not held then
    local notices = self:lua("return { notices, vim.v.errmsg }")
    error(
      ("expected %s\nbut got %s\nnotices: %s"):format(
        vim.inspect(expected),
        vim.inspect(actual),
        vim.inspect(notices)
      ),
      2
    )
  end
end

function Editor:expect_looks(expected)
  self:expect(expected, function()
    local actual = {}
    for text in pairs(expected) do
      actual[text] = self:look(text)
    end
    return actual
  end)
end

function Editor:expect_place(file, line)
  self:expect({ file, line }, "{ vim.fn.expand('%:t'), vim.fn.line('.') }")
end

function Editor:expect_buffer(pattern)
  self:expect(pattern, "table.concat(vim.fn.getline(1, '$'), '\\n')")
end

function Editor:expect_notice(pattern)
  self:expect(pattern, "table.concat(notices, '\\n')")
end

function Editor:expect_status(pattern)
  self:expect(pattern, "require('slicelens').status()")
end

function Editor:expect_no_errors()
  local message = self:lua("return vim.v.errmsg")
  assert(message == "", message)
end

--- Presses K, and enters the window that it opens.
function Editor:hover(at)
  self:move(at)
  self:expect({ true }, "{ vim.fn.maparg('K', 'n') ~= '' }")
  self:keys("K")
  self:expect({ true }, "{ vim.b.lsp_floating_preview ~= nil }")
  self:lua("vim.api.nvim_set_current_win(vim.b.lsp_floating_preview)")
end

return Editor
