local function type_of(path)
  local function fits(pattern)
    return ("/" .. path):lower():find(pattern) ~= nil
  end
  for _, row in ipairs(files) do
    if fits(row[2]) and not vim.iter(row):skip(2):any(fits) then
      return row[1]
    end
  end
end
-- The pattern takes any path. It has the server's name in it only to differ from that of another such configuration.
vim.filetype.add({ pattern = { [("[%s]*..*"):format(name:gsub("%p", "%%%0"))] = type_of } })

-- A language that has a plugin of its own is left to that.
_G.parsemend = _G.parsemend or { packaged = {}, indent = {} }
if name ~= "parsemend" then
  _G.parsemend.packaged[name] = true
end

vim.lsp.config(name, {
  cmd = command,
  filetypes = vim.tbl_keys(languages),
  root_dir = function(buffer, start)
    if name ~= "parsemend" or not _G.parsemend.packaged[vim.bo[buffer].filetype] then
      start(vim.fs.root(buffer, { "parsemend.toml", ".git" }))
    end
  end,
  before_init = function(params)
    -- Pushed diagnostics also follow a grammar that is edited in another window.
    local others = name == "parsemend" and vim.tbl_keys(_G.parsemend.packaged) or nil
    params.initializationOptions = { diagnostics = "push", leaveAlone = others }
  end,
  on_attach = function(client, buffer)
    vim.lsp.completion.enable(true, client.id, buffer) -- or else a snippet is not expanded
  end,
})
vim.lsp.enable(name)

-- The margin of line v:lnum, as the server would have it; -1 leaves the line as it is.
_G.parsemend.indent[name] = function()
  local client, line = vim.lsp.get_clients({ bufnr = 0, name = name })[1], vim.v.lnum - 1
  local is_typing = vim.fn.mode() == "i"
  local typed = is_typing and vim.fn.getline(line + 1):sub(1, vim.fn.col(".") - 1) or ""
  if not client or typed:find("%S%s") then
    return -1
  end
  local answer = client:request_sync("textDocument/onTypeFormatting", {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = vim.str_utfindex(typed, client.offset_encoding) },
    ch = typed:match("%S$") or "\n",
    options = { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo.expandtab },
  }, 2000, vim.api.nvim_get_current_buf())
  for _, edit in ipairs(answer and answer.result or {}) do
    if edit.range.start.line == line then
      return vim.fn.strdisplaywidth(edit.newText)
    end
  end
  return -1
end

local keys = { "o", "O", "!^F", "0}", "0)", "0]", "0{", "_", "<o>", "<O>", "<e>", "<0>" }
vim.list_extend(keys, vim.split("abcdfghijklmnpqrstuvwxyzABCDEFGHIJKLMNPQRSTUVWXYZ123456789", ""))

vim.api.nvim_create_autocmd("FileType", {
  pattern = vim.tbl_keys(languages),
  callback = function(event)
    local settings, options = languages[event.match], vim.bo[event.buf]
    if not settings.indent or (name == "parsemend" and _G.parsemend.packaged[event.match]) then
      return
    end
    vim.b[event.buf].did_indent = true -- so that Neovim's own script for a file type of this name stays out
    options.commentstring = settings.comment or options.commentstring
    options.expandtab, options.shiftwidth, options.softtabstop = settings.indent > 0, settings.indent, -1
    options.indentexpr = ("luaeval('parsemend.indent[%q]()')"):format(name)
    options.indentkeys = table.concat(keys, ",")
  end,
})
