-- Driven by test_editors.py, in a folder that has the printed configuration and the files.
vim.cmd("filetype on")
dofile("parsemend.lua")

local function wait(what, condition)
  assert(vim.wait(120000, condition, 20), "waited in vain for " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function mend_and_format(file)
  vim.cmd.edit(file)
  wait("an error", function()
    return #vim.diagnostic.get(0) == 1
  end)
  local problem = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { problem.lnum + 1, problem.col })
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.isPreferred
    end,
  })
  wait("the error to go", function()
    return #vim.diagnostic.get(0) == 0
  end)
  vim.bo.expandtab, vim.bo.shiftwidth = true, 2
  vim.lsp.buf.format({ timeout_ms = 120000 })
  vim.cmd.write()
end

mend_and_format("a.json")
mend_and_format("a.xpl")
mend_and_format("calc/a.calc")
assert(vim.bo.commentstring == "# %s")
mend_and_format("a.lua")

vim.api.nvim_win_set_cursor(0, { 1, 6 })
vim.lsp.buf.rename("greeting")
wait("the rename", function()
  return not text():find("word")
end)

vim.api.nvim_buf_set_lines(0, -1, -1, true, { "gree" })
local line = vim.api.nvim_buf_line_count(0) - 1
local asked = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = 4 } }
local client = vim.lsp.get_clients({ bufnr = 0 })[1]
for _, item in ipairs(client:request_sync("textDocument/completion", asked, 120000).result) do
  if item.label:find("^gree") then
    vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), client.offset_encoding)
  end
end
vim.cmd.write()
