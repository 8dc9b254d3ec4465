-- What `make edit` runs, after the printed configuration.
vim.diagnostic.config({ virtual_text = true })
vim.o.expandtab, vim.o.shiftwidth, vim.o.number = true, 2, true
vim.o.winbar = "]d next error   gra quick-fix   gggqG format   grn rename   Ctrl-X Ctrl-O complete   :q! leave"
vim.cmd.edit("build/edit/orders.lua")
