-- Ellone in Neovim 0.7 or later. Copy this file into ~/.config/nvim/plugin/.

local settings = { name = "ellone", cmd = { "ellone", "lsp" }, root_dir = vim.fn.getcwd() }

---@type integer?
local client

local function attach()
  if vim.lsp.start then
    vim.lsp.start(settings)
  else
    client = client or vim.lsp.start_client(settings)
    vim.lsp.buf_attach_client(0, client)
  end
end

local function set_filetype()
  vim.bo.filetype = "ellone"
  vim.bo.commentstring = "// %s"
end

local events = { "BufRead", "BufNewFile" }
vim.api.nvim_create_autocmd(events, { pattern = "*.ll1", callback = set_filetype })
vim.api.nvim_create_autocmd(events, { pattern = { "*.ll1", "*.bnf", "*.g4" }, callback = attach })
