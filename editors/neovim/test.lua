-- Drives the server from Neovim, with the settings beside this file. `ellone` must be on the PATH.
-- Usage, in an empty folder: nvim --headless --clean -u ellone.lua -c 'luafile test.lua'

local TIMEOUT_MS = 60000

---@param what string
---@param holds fun(): boolean
local function wait_for(what, holds)
  assert(vim.wait(TIMEOUT_MS, holds, 10), "still waiting for " .. what)
end

---@param name string
---@return string
local function text_of(name)
  return table.concat(vim.api.nvim_buf_get_lines(vim.fn.bufnr(name), 0, -1, true), "\n")
end

---@param pattern string
---@return table
local function message(pattern)
  local found
  wait_for("a message with " .. pattern, function()
    found = vim.tbl_filter(function(diagnostic)
      return diagnostic.message:find(pattern) ~= nil
    end, vim.diagnostic.get(0))[1]
    return found ~= nil
  end)
  return found
end

---@param diagnostic table
local function apply_fix(diagnostic)
  local before = text_of("main.ll1")
  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
  vim.lsp.buf.code_action()
  wait_for("a quick fix", function()
    return text_of("main.ll1") ~= before
  end)
end

local function drive()
  vim.fn.writefile({ "token Number = /[0-9]+/;", 'atom = Number | "😀" "(" atom ")";' }, "base.ll1")
  vim.fn.writefile({ 'import "base.ll1";', 'sum=sum"+"sum#add|"😀é" atmo#one;' }, "main.ll1")
  vim.ui.select = function(choices, _, choose)
    choose(choices[1])
  end
  vim.cmd("edit main.ll1")

  local undefined = message("undefined.*`atmo`")
  assert(vim.fn.getline(2):sub(undefined.col + 1, undefined.end_col) == "atmo", "the place is wrong")
  apply_fix(undefined)
  apply_fix(message("ambiguous"))
  wait_for("no messages", function()
    return #vim.diagnostic.get(0) == 0
  end)

  vim.fn.search("atom")
  vim.lsp.buf.rename("operand")
  wait_for("the new name", function()
    return text_of("main.ll1"):find("operand") ~= nil and vim.fn.bufloaded("base.ll1") == 1
  end)
  assert(text_of("base.ll1"):find('operand = Number | "😀" "(" operand ")";', 1, true), text_of("base.ll1"))

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format({ timeout_ms = TIMEOUT_MS }, TIMEOUT_MS)
  local formatted = 'sum\n  = sum "+" sum    #add\n  | "😀é" operand  #one\n  ;\n'
  assert(text_of("main.ll1"):find(formatted, 1, true), text_of("main.ll1"))
end

local is_fine, failure = pcall(drive)
io.stdout:write(is_fine and "neovim: all is fine\n" or "neovim: " .. failure .. "\n")
vim.cmd(is_fine and "qall!" or "cquit!")
