--- The cases. Each gets a fresh editor.
local cases = {}

local function test(name, body)
  table.insert(cases, { name = name, body = body })
end

local LABEL = 'label = "größe 😀";'
local SLICE_OF_AREA = {
  [LABEL] = "dimmed",
  ["int area ="] = "lit",
  ["scale(width) * height;"] = "lit",
  ["int edge = width + 7;"] = "dimmed",
  ["= 1"] = "lit",
  ["spare = spare * 5;"] = "dimmed",
  ["if (height > 0)"] = "lit",
}

local function slice_area(editor, file)
  editor:open(file)
  editor:slice("backward", "return |area")
  editor:expect_looks(SLICE_OF_AREA)
end

for main, other in vim.spairs({ ["measure.c"] = "scale.c", ["Measure.java"] = "Scale.java" }) do
  test(
    main .. ": slicing, adding, removing, crossing to another file and clearing",
    function(editor)
      slice_area(editor, main)
      editor:expect_status("backward: %d+ lines in 2 files")
      editor:slice("add", "int |edge")
      editor:expect_looks({ ["int edge = width + 7;"] = "lit", ["= 1"] = "lit", [LABEL] = "dimmed" })
      editor:open(other)
      editor:expect_looks({ ["calls = calls + 1;"] = "dimmed", ["return value * 3;"] = "lit" })
      editor:open(main)
      editor:slice("remove", "return |area")
      editor:expect_looks({ ["int edge = width + 7;"] = "lit", ["= 1"] = "dimmed" })
      editor:slice("clear")
      editor:expect_looks({ [LABEL] = "lit", ["= 1"] = "lit" })
    end
  )

  test(main .. ": the pinned slice keeps up with typing", function(editor)
    slice_area(editor, main)
    editor:move("spare - 3")
    editor:keys("obonus = spare;")
    editor:expect_buffer("bonus = spare;")
    editor:expect_looks({ ["spare = spare * 5;"] = "lit", ["= 1"] = "dimmed", [LABEL] = "dimmed" })
    editor:keys("<Esc>u")
    editor:expect_looks(SLICE_OF_AREA)
  end)

  test(main .. ": hover, why and the graph", function(editor)
    slice_area(editor, main)
    editor:hover("area += |bonus")
    editor:expect_buffer("From.*bonus = 1.*Guarded by.*height > 0.*Feeds")
    editor:keys("<CR>")
    editor:expect_place(main, 8)
    editor:open(other)
    editor:slice("why", "|value * 3")
    editor:expect_buffer("return value %* 3;  ◂ [^\n]*scale.*return area;  ◂ [^\n]*criterion")
    assert(not table.concat(editor:lines()):find("`"))
    editor:keys("G<CR>")
    editor:expect_place(main, 16)
    editor:slice("graph")
    editor:expect_buffer("area %+= bonus.*← control.*height > 0.*● 16  return area")
    editor:move("6  return value * 3")
    editor:keys("<CR>")
    editor:expect_place(other, 6)
  end)
end

test("a changed line is undimmed before the server answers", function(editor)
  slice_area(editor, "measure.c")
  local dimmed_rows = editor:lua(
    [[
    vim.api.nvim_buf_set_text(0, ..., 8, ..., 8, { "x" })
    local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_get_namespaces()["slicelens.dimmed"], { 8, 0 }, { 10, -1 }, {})
    return vim.tbl_map(function(mark) return mark[2] end, marks)
  ]],
    (editor:find("spare * 5"))
  )
  assert(vim.deep_equal(dimmed_rows, { 8, 10 }), vim.inspect(dimmed_rows))
end)

test("forward slices, thin slices, chops and selections", function(editor)
  editor:open("measure.c")
  editor:slice("forward", "int |bonus")
  editor:expect_looks({ ["area += bonus"] = "lit", ["scale(width)"] = "dimmed" })
  editor:slice("thin", "return |area")
  editor:expect_looks({ ["scale(width)"] = "lit", ["height > 0"] = "dimmed" })
  editor:slice("chop", "int |width")
  editor:keys("ggO<Esc>")
  editor:expect_buffer("^\n")
  editor:slice("chop", "return |area")
  editor:expect_status("chop: %d+ lines")
  editor:expect_looks({ ["scale(width)"] = "lit", ["= 1"] = "dimmed", ["width + 7"] = "dimmed" })
  editor:lua("vim.keymap.set('x', 'gs', '<Plug>(slicelens-backward)')")
  editor:move("|width + 7")
  editor:keys("vf7gs")
  editor:expect("dimmed", function()
    return editor:look("width + 7", "SlicelensCriterion")
  end)
end)

test("a chop's ends move with edits, and removing either ends the chop", function(editor)
  editor:open("measure.c")
  editor:slice("chop", "int |width")
  editor:slice("chop", "return |area")
  editor:expect_looks({ ["scale(width)"] = "lit", ["= 1"] = "dimmed" })
  editor:move("spare - 3")
  editor:keys("obonus = width; spare = 9;<Esc>ggO<Esc>")
  editor:expect_buffer("^\n.*spare = 9;")
  editor:expect_looks({ ["bonus = width"] = "lit", ["spare = 9"] = "dimmed" })
  editor:expect({ (editor:find("int width")) }, function()
    return editor:lua([[
      return vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))
        :map(function(mark) return mark[4].virt_text and mark[2] end):totable()
    ]])
  end)
  editor:slice("remove", "return |area")
  editor:expect_status("^$")
  editor:expect_looks({ ["spare = 9"] = "lit" })
end)

test("folds from before an edit are not made after it", function(editor)
  slice_area(editor, "measure.c")
  local closed = editor:lua([[
    vim.api.nvim_buf_set_lines(0, 0, 0, false, { "", "" })
    vim.cmd.Slice("fold")
    return vim.fn.foldclosed(10)
  ]])
  assert(closed == -1, "the lit line `int bonus = 1;` is folded")
  editor:expect({ 11, 13 }, "{ vim.fn.foldclosed(12), vim.fn.foldclosedend(12) }")
end)

test("follow mode follows the cursor until a slice is pinned", function(editor)
  editor:open("measure.c")
  editor:slice("follow", "return |area")
  editor:expect_looks(SLICE_OF_AREA)
  editor:keys("11G^ww")
  editor:expect_looks({ ["spare = spare * 5;"] = "lit", ["= 1"] = "dimmed" })
  editor:slice("backward", "return |area")
  editor:keys("11G^ww")
  editor:expect_place("measure.c", 11)
  editor:expect_looks(SLICE_OF_AREA)
  editor:slice("clear")
  editor:expect_status("follow: 3 lines")
  editor:slice("clear")
  editor:expect_looks({ ["= 1"] = "lit" })
end)

test("moving, selecting, folding, listing and extracting", function(editor)
  slice_area(editor, "measure.c")
  editor:slice("previous")
  editor:expect_place("measure.c", 13)
  editor:slice("select")
  editor:expect({ "V", 12, 13 }, "{ vim.fn.mode(), vim.fn.line('v'), vim.fn.line('.') }")
  editor:keys("<Esc>")
  editor:slice("fold")
  editor:expect(
    { -1, 9, 11 },
    "{ vim.fn.foldclosed(8), vim.fn.foldclosed(10), vim.fn.foldclosedend(10) }"
  )
  editor:slice("add", "|spare - 3")
  editor:expect({ -1 }, "{ vim.fn.foldclosed(10) }")
  slice_area(editor, "measure.c")
  editor:slice("extract")
  editor:expect("^slicelens://extracted/measure.c", "vim.fn.bufname()")
  editor:expect_buffer("int bonus = 1;%s*if %(height > 0%)")
  editor:keys("q")
  editor:expect_place("measure.c", 16)
  editor:slice("next")
  editor:expect_place("scale.c", 3)
  editor:slice("quickfix")
  editor:expect_buffer("measure.c|13 .*area %+= bonus;.*scale.c|6 .*return value")
end)

test("folding keeps the slice on screen", function(editor)
  local source = { "int far(int n) {", "  int kept = n, other = 0;" }
  vim.list_extend(source, vim.fn["repeat"]({ "  other++;" }, 200))
  vim.list_extend(source, { "  return kept;", "}", "int after(int n) {" })
  vim.list_extend(source, vim.fn["repeat"]({ "  n++;" }, 200))
  vim.fn.writefile(vim.list_extend(source, { "}" }), editor.project .. "/long.c")
  editor:open("long.c")
  editor:slice("backward", "return |kept")
  editor:expect_status("3 lines")
  editor:expect({ true }, "{ vim.fn.line('w0') > 100 }")
  editor:slice("fold")
  editor:expect({ 1, #source }, "{ vim.fn.line('w0'), vim.fn.line('w$') }")
  editor:slice("fold")
  editor:expect({ 203, true }, "{ vim.fn.line('.'), vim.fn.winline() < vim.fn.winheight(0) - 5 }")
end)

test("a header is served though its type is cpp, and C++ is not", function(editor)
  vim.fn.writefile({ "int main() { return 0; }" }, editor.project .. "/main.cpp")
  editor:open("main.cpp")
  editor:slice("backward", "return |0")
  editor:expect_notice("C or Java file")
  editor:open("clamp.h")
  editor:expect("^cpp$", "vim.bo.filetype")
  editor:slice("backward", "? |wanted")
  editor:expect_looks({ ["idle = 5"] = "dimmed", ["int wanted"] = "lit" })
  editor:expect("my projéct$", "vim.lsp.get_clients()[1].root_dir")
  editor:expect({ 0 }, "{ #vim.lsp.get_clients({ bufnr = vim.fn.bufnr('main.cpp') }) }")
  vim.fn.writefile(
    { "namespace n {", "template <class T> class Box { public: T held; };", "}" },
    editor.project .. "/box.h"
  )
  editor:open("box.h")
  editor:slice("backward", "T |held")
  editor:expect_notice("box%.h: .*C%+%+")
end)

test("a new user gets one hint, which leads to the help", function(editor)
  editor:open("measure.c")
  editor:expect_notice(":Slice help")
  editor:lua("require('slicelens.help').hint_once()")
  editor:expect({ 1 }, "{ #notices }")
  editor:slice("help")
  editor:expect({ "help", "slicelens.txt" }, "{ vim.bo.filetype, vim.fn.expand('%:t') }")
end)

test("markup and escape codes stay text", function(editor)
  local name = "<b>[x](y)\27[31m %.c"
  local source = {
    "int odd(int n) {",
    '  int first = "\27[2J [go](command:quit) `"[n];',
    "  return first;",
    "}",
  }
  vim.fn.writefile(source, editor.project .. "/" .. name)
  editor:open(name)
  editor:slice("backward", "return |first")
  editor:expect_status("3 lines")
  editor:hover("return |first")
  editor:expect_buffer("``.*%[go%]%(command:quit%).*``")
  assert(not table.concat(editor:lines()):find("\27"))
  editor:lua("vim.cmd.close()")
  editor:slice("graph")
  editor:expect_buffer("<b>%[x%]%(y%)%^%[%[31m %%%.c.*%[go%]%(command:quit%)")
end)

test("inactive code is neither lit nor dimmed", function(editor)
  local source = { "int f(int n) {", "#if 0", "  n = 1;", "#endif", "  return n;", "}" }
  vim.fn.writefile(source, editor.project .. "/off.c")
  editor:open("off.c")
  editor:slice("backward", "return |n")
  editor:expect({ "dimmed", "lit" }, function()
    return { editor:look("n = 1;", "SlicelensInactive"), editor:look("n = 1;") }
  end)
end)

test("mistakes are explained", function(editor)
  editor:slice("backward")
  editor:expect_notice("C or Java file")
  editor:open("measure.c")
  editor:slice("sideways")
  editor:expect_notice("no action 'sideways'")
  editor:slice("why")
  editor:expect_notice("no slice yet")
  editor:keys("2G:Slice<CR>")
  editor:expect_notice("nothing to slice here")
  editor:expect_status("^$")
  slice_area(editor, "measure.c")
  editor:slice("why", "|spare * 5")
  editor:expect_notice("not in the slice")
  editor:lua("vim.lsp.stop_client(vim.lsp.get_clients())")
  editor:expect_looks({ [LABEL] = "lit" })
end)

test("completion, help and health", function(editor)
  editor:expect({ "fold", "follow", "forward" }, "vim.fn.getcompletion('Slice fo', 'cmdline')")
  local help =
    table.concat(vim.fn.readfile(editor.root .. "/neovim-plugin/doc/slicelens.txt"), "\n")
  for _, action in ipairs(editor:lua("return require('slicelens').actions()")) do
    assert(help:find("\n\t[%a, ]*" .. action .. "[\t,]"), action .. " is not in the help file")
  end
  editor:lua("vim.g.slicelens = { grade = 'value', follow_thin = true, hint = 0, shade = 1 }")
  editor:lua("vim.cmd.checkhealth('slicelens')")
  editor:expect_buffer(
    "OK slicelens %d[^\n]*\n[^\n]*hint must be true or false\n[^\n]*shade is not a setting"
  )
  editor:lua(
    "vim.lsp.config('slicelens', { cmd = { 'no-such-server' } }); vim.cmd.checkhealth('slicelens')"
  )
  editor:expect_buffer("ERROR 'no%-such%-server' is not a program")
end)

return cases
