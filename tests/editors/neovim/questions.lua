--- The trace, and the slice of changes.
local cases = {}

local function test(name, body)
  local function with_ledger(editor)
    vim.system({ "cp", "-R", editor.root .. "/tests/editors/ledger/.", editor.project }):wait()
    body(editor)
  end
  table.insert(cases, { name = "questions: " .. name, body = with_ledger })
end

local function git(editor, ...)
  local identity = { "git", "-c", "user.name=Test", "-c", "user.email=test@example.org" }
  local options = { cwd = editor.project, env = { GIT_CONFIG_GLOBAL = "/dev/null" } }
  local result = vim.system(vim.list_extend(identity, { ... }), options):wait()
  assert(result.code == 0, result.stderr)
end

local function expect_title(editor, pattern)
  editor:expect(pattern, "vim.wo.winbar")
end

test("the trace opens on demand, and marks leaves, repeats and guesses", function(editor)
  editor:open("ledger.c")
  editor:slice("sources", "return |owed")
  editor:expect_buffer(
    "^▾ return owed;[^\n]*\n  ▸ owed = owed %* 2;[^\n]*when days[^\n]*\n  ▸ int owed[^\n]*$"
  )
  expect_title(editor, "Where owed comes from")
  editor:keys("G<Tab>")
  editor:expect_buffer("\n    • return 25;  a constant  ledger.c:5  in fee$")
  editor:keys("2G<Tab>")
  editor:expect_buffer("\n    ↺ owed = owed %* 2;  repeat")
  editor:keys("<Tab>")
  editor:expect({ 4 }, "{ vim.fn.line('$') }")
  editor:keys("G<CR>")
  editor:expect_place("ledger.c", 5)
  editor:slice("sources", "return |checked")
  editor:expect_buffer("audit%(&checked%);  guess .*audit has no source")
  editor:keys("GK")
  editor:expect(
    "guess: audit has no",
    "table.concat(vim.fn.getbufline(vim.fn.winbufnr(vim.b.lsp_floating_preview or -1), 1, '$'))"
  )
  editor:keys("gg<CR>")
  editor:expect_place("ledger.c", 20)
  editor:slice("uses", "return |25")
  expect_title(editor, "Where 25 goes")
  editor:keys("O")
  editor:expect_buffer("balance%(1%) == 50.*%(test%)")
  editor:keys("r")
  expect_title(editor, "Where 25 comes from")
  editor:keys("q")
  editor:expect({ 1 }, "{ vim.fn.winnr('$') }")
  editor:keys("2G:Slice sources<CR>")
  editor:expect_notice("no value here to trace")
end)

test("the trace follows edits, and keeps its open steps", function(editor)
  editor:open("ledger.c")
  editor:slice("sources", "return |owed")
  editor:expect_buffer("▸ int owed")
  -- The edit comes first, so the step's id is no longer good.
  editor:lua([[vim.fn.setbufline("ledger.c", 5, "return 30;"); vim.cmd.normal("Go")]])
  editor:expect_buffer("return 30;  a constant  ledger.c:5")
  editor:lua([[vim.fn.appendbufline("ledger.c", 0, "")]])
  editor:expect_buffer("return 30;  a constant  ledger.c:6")
  editor:lua([[vim.fn.deletebufline("ledger.c", 14)]])
  expect_title(editor, "out of date")
end)

test("a long list of steps is cut, and many guesses share one closed line", function(editor)
  local source = { "int pick(int n) {", "int x = 0;" }
  for case = 1, 104 do
    table.insert(source, ("if (n == %d) x = %d;"):format(case, case))
  end
  vim.fn.writefile(vim.list_extend(source, { "return x;", "}" }), editor.project .. "/many.c")
  editor:open("many.c")
  editor:slice("sources", "return |x")
  editor:expect_buffer("▸ up to %d+ more$")
  editor:keys("G<Tab>")
  editor:expect({ 1 + 105 }, "{ vim.fn.line('$') }")
  editor:keys("q")
  editor:expect_place("many.c", 107)
  source = { "void fill(int *);", "int f(void) {", "int x = 1;" }
  vim.list_extend(source, vim.fn["repeat"]({ "fill(&x);" }, 14))
  vim.list_extend(source, { "return x;", "}" })
  vim.fn.writefile(source, editor.project .. "/unseen.c")
  editor:open("unseen.c")
  editor:slice("sources", "return |x")
  editor:expect_buffer("int x = 1;[^\n]*\n  ▸ 10 guesses\n  ▸ up to 4 more$")
  editor:keys("G<CR>")
  editor:expect_buffer("▸ 14 guesses$")
  editor:keys("G<CR>")
  editor:expect_buffer("▾ 14 guesses\n.*fill%(&x%);  guess")
end)

test("changes are sliced and listed, saved or not", function(editor)
  editor:open("ledger.c")
  editor:slice("changes")
  editor:expect_notice("not in a git repository")
  git(editor, "init")
  git(editor, "add", ".")
  git(editor, "commit", "-m", "Start")
  editor:slice("changes")
  editor:expect_notice("no C or Java code has changed since HEAD")
  editor:expect_status("^$")
  editor:lua("vim.cmd('Slice changes nowhere')")
  editor:expect_notice("nowhere: no such revision")
  editor:lua("vim.fn.setline(5, 'return 30;')")
  editor:slice("changes")
  editor:expect_buffer(
    "fee  %(changed%).*balance  %(1 step away%).*test_balance  %(test, 2 steps away%)$"
  )
  editor:expect_status("^changes: %d+ lines in 2 files")
  editor:keys("G<CR>")
  editor:expect_place("test_ledger.c", 3)
  editor:expect_looks({ ["ignored = 6"] = "dimmed", ["return balance"] = "lit" })
  editor:open("ledger.c")
  editor:expect_looks({ ["return checked"] = "dimmed", ["return owed"] = "lit" })
  editor:lua("vim.fn.setline(18, 'int checked = 9;')")
  editor:expect_looks({ ["return checked"] = "lit" })
  editor:expect("audited", "vim.inspect(vim.fn.getqflist())")
  editor:slice("shallower")
  editor:expect_status("depth 1, 1 function beyond")
  editor:slice("thinness")
  editor:expect_notice("only the depth")
  editor:slice("why", "|owed * 2")
  editor:expect_notice("needs a criterion")
  editor:slice("clear")
  editor:expect_status("^$")
end)

return cases
