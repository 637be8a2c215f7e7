-- Ellone in Neovim 0.7 or later. Copy this file into ~/.config/nvim/plugin/.

local settings = { name = "ellone", cmd = { "ellone", "lsp" }, root_dir = vim.fn.getcwd() }

---@type integer?
local client

local function attach()
  vim.bo.filetype = "ellone"
  vim.bo.commentstring = "// %s"
  if vim.lsp.start then
    vim.lsp.start(settings)
  else
    client = client or vim.lsp.start_client(settings)
    vim.lsp.buf_attach_client(0, client)
  end
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.ll1", callback = attach })
