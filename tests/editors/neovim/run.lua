--- Runs the cases in real Neovim against the real server: `nvim --clean -l run.lua [pattern]`.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = here .. "/?.lua;" .. package.path

local Editor = require("editor")
local passed, failed = 0, 0

local cases = {}
for _, module in ipairs({ "slicing", "grades", "questions", "released" }) do
  vim.list_extend(cases, (require(module)))
end

for _, case in ipairs(cases) do
  if case.name:find(arg[1] or "") then
    local editor = Editor.start(vim.fs.normalize(here .. "/../../.."))
    local ok, problem = xpcall(function()
      case.body(editor)
      editor:expect_no_errors()
    end, debug.traceback)
    editor:stop()
    io.write(ok and "ok    " or "FAIL  ", case.name, "\n", ok and "" or problem .. "\n")
    passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  end
end

io.write(("neovim: %d passed, %d failed\n"):format(passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1)
