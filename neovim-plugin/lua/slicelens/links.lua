--- Makes <CR> follow the links in the server's hover, which Neovim shows but cannot open.
local editor = require("slicelens.editor")

local M = {}

--- Matches a link only at the end of a line, so that quoted source text cannot fake one.
local LINK = "%]%((file://[^%s()]+)#L(%d+),(%d+)%)[%s…]*$"

function M.enable(buffer)
  local function has_link(line)
    return line:find(LINK) ~= nil
  end
  if not vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)):any(has_link) then
    return
  end
  vim.keymap.set("n", "<CR>", function()
    local uri, line, column = vim.api.nvim_get_current_line():match(LINK)
    if uri then
      vim.api.nvim_win_close(0, true)
      local start = { line = tonumber(line) - 1, character = tonumber(column) - 1 }
      local client = editor.client(0)
      local location = { uri = uri, range = { start = start, ["end"] = start } }
      vim.lsp.util.show_document(location, client and client.offset_encoding or "utf-8")
    end
  end, { buffer = buffer, desc = "Open the place on this line" })
end

return M
