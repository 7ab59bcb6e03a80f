--- Grades, scope and depth, and what is shown while typing or waiting.
local cases = {}

local function test(name, body)
  table.insert(cases, { name = "grades: " .. name, body = body })
end

local VALUE, REACH, CARRIED, OUTSIDE = "total + share", "limit - 1", "amount * 7", "unused = 4"
local GROUPS =
  { reach = "SlicelensReach", carried = "SlicelensCarried", dimmed = "SlicelensDimmed" }

--- Each text is to be "bright", or wholly in the one group that is named.
local function expect_shades(editor, expected)
  editor:expect(expected, function()
    local actual = {}
    for text in pairs(expected) do
      local found = {}
      for name, group in vim.spairs(GROUPS) do
        found[#found + 1] = ({ dimmed = name, mixed = "partly " .. name })[editor:look(text, group)]
      end
      actual[text] = #found > 0 and table.concat(found, ", ") or "bright"
    end
    return actual
  end)
end

local ALL = { [VALUE] = "bright", [REACH] = "reach", [CARRIED] = "carried", [OUTSIDE] = "dimmed" }

local function slice_sum(editor, action)
  editor:open("tally.c")
  editor:slice(action or "backward", "return |sum")
  expect_shades(editor, ALL)
  editor:expect({ false }, "{ require('slicelens.slicer').is_busy() }")
end

test("three levels, and carried code marked on request", function(editor)
  editor:lua([[
    vim.g.slicelens = { opacity = 0.25, half_faded_opacity = 0.5 }
    vim.api.nvim_set_hl(0, "Normal", { fg = 0x808080, bg = 0x000000 })
    function _G.style(name)
      local group = vim.api.nvim_get_hl(0, { name = "Slicelens" .. name, link = false })
      return { group.fg, group.underdotted == true }
    end
  ]])
  slice_sum(editor)
  editor:expect_status("^backward: %d+ lines · %d+ value, 3 reach, 1 carried$")
  local styles = "{ style('Dimmed'), style('Reach'), style('Carried') }"
  editor:expect({ { 0x202020, false }, { 0x404040, false }, { 0x404040, false } }, styles)
  editor:slice("carried")
  editor:expect({ { 0x202020, false }, { 0x404040, false }, { 0x404040, true } }, styles)
end)

for _, action in ipairs({ "backward", "follow" }) do
  test(action .. ": stepping through the grades", function(editor)
    slice_sum(editor, action)
    editor:slice("grade")
    expect_shades(editor, { [VALUE] = "bright", [REACH] = "dimmed", [CARRIED] = "dimmed" })
    editor:expect_status("value only")
    editor:slice("grade")
    expect_shades(editor, { [REACH] = "reach", [CARRIED] = "dimmed" })
    editor:slice("grade")
    expect_shades(editor, ALL)
    editor:slice("thinness")
    expect_shades(editor, { [VALUE] = "bright", [REACH] = "dimmed" })
    editor:expect_status("thin")
  end)
end

test("scope, depth and the frontier", function(editor)
  slice_sum(editor)
  editor:slice("shallower")
  expect_shades(editor, { ["third(n) / 2"] = "bright", ["n / 3"] = "dimmed" })
  editor:expect_status("depth 1, 1 function beyond")
  editor:expect({ 2 }, function()
    return editor:lua([[
      return vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))
        :map(function(mark) return mark[4].virt_text and mark[2] end):totable()
    ]])
  end)
  editor:slice("frontier")
  editor:expect_buffer("^tally.c|3 .*third$")
  editor:slice("deeper")
  editor:expect_status("depth 2$")
  editor:lua("vim.cmd.cclose()")
  expect_shades(editor, { ["n / 3"] = "bright" })
  editor:slice("deeper")
  editor:expect_status("carried$")
  editor:slice("scope")
  editor:expect_status("backward: 8 lines.*this function$")
  editor:slice("shallower")
  editor:expect_notice("already stays in its own function")
end)

test("options change while the first answer is awaited", function(editor)
  editor:open("tally.c")
  editor:move("return |sum")
  editor:lua("vim.cmd('Slice backward | Slice grade | Slice shallower')")
  expect_shades(editor, { [VALUE] = "bright", [REACH] = "dimmed", ["n / 3"] = "dimmed" })
  editor:expect({ 1 }, "{ #require('slicelens.state').slice.criteria }")
end)

test("moving, listing, folding and the graph go by grade", function(editor)
  slice_sum(editor)
  editor:slice("next", "|unused")
  editor:expect_place("tally.c", 19)
  editor:slice("next", "return |sum")
  editor:expect_place("tally.c", 8)
  editor:slice("next", "|n / 3")
  editor:expect_place("tally.c", 16)
  editor:slice("fold", "return |sum")
  editor:slice("grade")
  editor:expect({ 15, 18 }, "{ vim.fn.foldclosed(16), vim.fn.foldclosedend(16) }")
  slice_sum(editor)
  editor:slice("quickfix")
  editor:expect_buffer("return sum.*third%(n%).*n / 3.*%(reach%) int room.*%(carried%) total =")
  editor:lua("vim.cmd.cclose()")
  editor:slice("graph")
  editor:expect_buffer("limit %- 1;?  %(reach%).*amount %* 7;?  %(carried%)")
end)

test("follow mode keeps its picture through typing, and then renews it", function(editor)
  slice_sum(editor, "follow")
  -- Every picture that is drawn from now on is recorded. None may have lost its dimming.
  editor:lua([[
    _G.blank = 0
    vim.api.nvim_create_autocmd("User", { pattern = "SlicelensChanged", callback = function()
      blank = blank + (require("slicelens.state").slice and 0 or 1)
    end })
  ]])
  editor:keys("O")
  for key in ("sum = sum + unused; "):gmatch(".") do
    editor:keys(key)
    vim.wait(150)
  end
  editor:expect_buffer("sum = sum %+ unused; ")
  expect_shades(editor, { [OUTSIDE] = "bright", [REACH] = "reach" })
  editor:expect({ 0 }, "{ blank }")
end)

test("a pin shows its own function until the server has the whole slice", function(editor)
  editor:open("tally.c")
  editor:expect({ 1 }, "{ #vim.lsp.get_clients({ bufnr = 0 }) }")
  -- The request for the whole slice is held back, as it is by a long indexing.
  editor:lua([[
    local client = vim.lsp.get_clients()[1]
    local request = client.request
    function client:request(method, params, ...)
      if not (params.union and not params.preview) or _G.release then
        return request(self, method, params, ...)
      end
      local rest = { ... }
      _G.release = function() request(self, method, params, unpack(rest)) end
      return true
    end
  ]])
  editor:slice("backward", "return |sum")
  expect_shades(editor, ALL)
  editor:expect_status("8 lines.*provisional")
  editor:keys("20GOshare += unused;<Esc>")
  expect_shades(editor, { [OUTSIDE] = "bright" })
  editor:keys("u")
  expect_shades(editor, ALL)
  editor:lua("release()")
  editor:expect_status("12 lines.*carried$")
end)

return cases
