--- Pins the plugin's interface of release 0.1.0. tests/released has the rest of that interface.
local cases = {}

local function test(name, body)
  table.insert(cases, { name = "released: " .. name, body = body })
end

local ACTIONS = "backward forward thin add remove chop follow clear next previous select fold why"
  .. " quickfix criteria assumptions extract graph"

test("each action has its completion and its mappings", function(editor)
  local offered = editor:lua("return vim.fn.getcompletion('Slice ', 'cmdline')")
  for action in ACTIONS:gmatch("%S+") do
    assert(vim.list_contains(offered, action), action .. " is not offered")
    for mode in ("nx"):gmatch(".") do
      local plug = ("<Plug>(slicelens-%s)"):format(action)
      assert(editor:lua("return vim.fn.maparg(...)", plug, mode) ~= "", plug .. " is not mapped")
    end
  end
end)

test("a mapping, the highlight groups, the status and its event", function(editor)
  editor:lua([[vim.cmd("autocmd User SlicelensChanged let g:changed = v:true")]])
  editor:open("measure.c")
  editor:move("return |area")
  editor:lua([[vim.keymap.set("n", "Q", "<Plug>(slicelens-backward)")]])
  editor:keys("Q")
  editor:expect_status("backward: %d+ lines in 2 files")
  editor:expect_looks({ ["spare = spare * 5;"] = "dimmed" })
  editor:expect({ true }, "{ vim.g.changed }")
  for group in ("Dimmed Inactive Criterion Chop"):gmatch("%S+") do
    assert(editor:lua("return vim.fn.hlexists(...)", "Slicelens" .. group) == 1, group)
  end
end)

test("scope and opacity", function(editor)
  editor:lua([[
    vim.g.slicelens = { scope = "function", opacity = 0.5 }
    vim.o.termguicolors = true
    vim.api.nvim_set_hl(0, "Normal", { fg = 0x808080, bg = 0x202020 })
  ]])
  editor:open("measure.c")
  editor:slice("backward", "return |area")
  editor:expect_looks({ ["spare = spare * 5;"] = "dimmed" })
  assert(not editor:lua("return require('slicelens').status()"):find("2 files"))
  editor:expect({ 0x505050 }, "{ vim.api.nvim_get_hl(0, { name = 'SlicelensDimmed', link = false }).fg }")
end)

test("follow_scope and follow_direction", function(editor)
  editor:lua([[vim.g.slicelens = { follow_scope = "workspace", follow_direction = "forward" }]])
  editor:open("measure.c")
  editor:slice("follow", "int |width")
  editor:expect_status("follow.* in 2 files")
  editor:expect_looks({ ["int bonus = 1;"] = "dimmed", ["last_edge = edge;"] = "lit" })
end)

return cases
