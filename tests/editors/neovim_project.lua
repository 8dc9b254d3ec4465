-- Driven by test_editors.py, in a project of three files. Only the first is opened by hand.
vim.cmd("filetype on")
dofile("parsemend.lua")

local function wait(what, condition)
  assert(vim.wait(120000, condition, 20), "waited in vain for " .. what)
end

local function problems_of(name)
  return #vim.diagnostic.get(vim.fn.bufadd(name))
end

vim.cmd.edit("bill.proto")
wait("the problems of both files", function()
  return problems_of("bill.proto") == 1 and problems_of("broken.proto") == 1
end)

vim.fn.search("Order")
vim.lsp.buf.code_action({ apply = true })
wait("the import", function()
  return problems_of("bill.proto") == 0
end)

vim.fn.search("Line")
vim.lsp.buf.definition()
wait("the definition", function()
  return vim.fn.expand("%:t") == "order.proto" and vim.fn.expand("<cword>") == "Line"
end)

wait("the server", function()
  return #vim.lsp.get_clients({ bufnr = 0 }) == 1
end)
vim.lsp.buf.rename("Item")
wait("the rename", function()
  return vim.fn.expand("<cword>") == "Item"
end)

vim.fn.writefile({ "message Gone {}" }, "gone.proto")
wait("the new file to be seen", function()
  return problems_of("broken.proto") == 0
end)
vim.cmd.wall()
