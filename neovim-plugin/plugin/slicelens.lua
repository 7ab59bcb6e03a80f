if vim.g.loaded_slicelens then
  return
end
vim.g.loaded_slicelens = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("slicelens needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

local slicelens = require("slicelens")

vim.api.nvim_create_user_command("Slice", function(command)
  slicelens.run(
    command.fargs[1] or "backward",
    command.range > 0 and { command.line1, command.line2 } or nil,
    #command.fargs > 1 and table.concat(command.fargs, " ", 2) or nil
  )
end, {
  nargs = "*",
  range = true,
  bar = true,
  desc = "Slice at the cursor",
  complete = function(typed, line, cursor)
    if line:sub(1, cursor):find("Sl%a*%s+%S+%s") then
      return {}
    end
    return vim.tbl_filter(function(action)
      return vim.startswith(action, typed)
    end, slicelens.actions())
  end,
})

for _, action in ipairs(slicelens.actions()) do
  local plug = ("<Plug>(slicelens-%s)"):format(action)
  vim.keymap.set("n", plug, ("<Cmd>Slice %s<CR>"):format(action), { desc = "Slice " .. action })
  vim.keymap.set(
    "x",
    plug,
    (":Slice %s<CR>"):format(action),
    { desc = "Slice " .. action, silent = true }
  )
end

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("slicelens.hint", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "slicelens" then
      require("slicelens.help").hint_once()
      return true -- Removes this autocommand.
    end
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("slicelens.links", {}),
  pattern = "markdown",
  callback = function(event)
    if vim.bo[event.buf].buftype == "nofile" then
      require("slicelens.links").enable(event.buf)
    end
  end,
})
