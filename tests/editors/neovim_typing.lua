-- Driven by test_editors.py: nvim -l neovim_typing.lua CONFIGURATION… FILE. It types the lines of FILE.wanted into FILE.
vim.cmd("filetype plugin indent on")
for index = 1, #arg - 1 do
  dofile(arg[index])
end
local file = arg[#arg]
vim.cmd.edit(file)
assert(vim.wait(120000, function()
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  return client and client.initialized
end, 20))
-- Once this is answered, the tables are built.
local document = { textDocument = { uri = vim.uri_from_bufnr(0) } }
vim.lsp.get_clients({ bufnr = 0 })[1]:request_sync("textDocument/foldingRange", document, 120000)

local lines = vim.tbl_map(vim.trim, vim.fn.readfile(file .. ".wanted"))
vim.api.nvim_feedkeys("i" .. table.concat(lines, "\r") .. vim.keycode("<Esc>"), "tx", false)
vim.cmd.write()
assert(#vim.lsp.get_clients({ bufnr = 0 }) == 1)
