-- A configuration file: mostly tables, with a few callbacks.
return {
  "example/notes",
  version = "1.*",
  lazy = false,
  dependencies = {
    "example/icons",
    { "example/lists", branch = "main" },
    { "example/dates", optional = true },
  },
  keys = {
    { "<leader>n", "<cmd>Notes<cr>", desc = "Open the notes" },
    { "<leader>t", "<cmd>Today<cr>", desc = "Today's page" },
  },
  opts = {
    folder = os.getenv("HOME") .. "/notes",
    window = {
      width = 40,
      side = "left",
      border = {},
    },
    mappings = {
      ["<C-n>"] = "next",
      ["<C-p>"] = "previous",
      ["q"] = function(page)
        page:close()
      end,
    },
    filetypes = { "markdown", "text" },
  },
  config = function(_, opts)
    local notes = require("notes")
    notes.setup({
      folder = opts.folder,
      on_open = function(page)
        print("Opened " .. page.name .. " in " .. opts.folder)
      end,
      sort = true,
    })
    app.settings.wrap = true
    app.settings.title = "Notes: " .. notes.count()
    app.keys.set("n", "<leader>s", function()
      if notes.current() == nil then
        return
      elseif notes.current().changed then
        notes.save()
      else
        app.notify("Nothing to save", app.levels.INFO)
      end
    end, { silent = true })
  end,
}
