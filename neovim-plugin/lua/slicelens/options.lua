--- The actions that change the options of the slice on screen.
local editor = require("slicelens.editor")
local slicer = require("slicelens.slicer")

local M = {}

local NEXT_GRADE = { carried = "value", value = "reach", reach = "carried" }
--- In a request, null is the same as no depth. Unlike nil, it replaces an earlier one in a table.
local NO_LIMIT = vim.NIL

local function limit_of(options)
  return options.depth ~= NO_LIMIT and options.depth or nil
end

function M.next_grade()
  slicer.adjust(function(options)
    return { grade = NEXT_GRADE[options.grade] }
  end)
end

function M.toggle_thin()
  slicer.adjust(function(options)
    return { thin = not options.thin }
  end)
end

function M.switch_scope()
  slicer.adjust(function(options)
    return { scope = options.scope == "function" and "workspace" or "function", depth = NO_LIMIT }
  end)
end

--- A slice with no limit may be many calls deep, so the first step goes straight to one call.
function M.decrease_depth()
  slicer.adjust(function(options)
    local depth = limit_of(options)
    if options.scope == "function" or depth == 0 then
      return editor.warn("the slice already stays in its own function")
    end
    return { depth = depth and depth - 1 or 1 }
  end)
end

--- Once nothing lies beyond the depth, the limit is lifted.
function M.increase_depth()
  slicer.adjust(function(options, slice)
    local depth = limit_of(options)
    if options.scope == "function" then
      return { scope = "workspace", depth = 1 }
    elseif not depth then
      return editor.warn("the slice already has no limit of depth")
    end
    return { depth = slice and slice.complete and #slice.frontier == 0 and NO_LIMIT or depth + 1 }
  end)
end

return M
