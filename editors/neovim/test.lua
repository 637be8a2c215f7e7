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

local function no_messages()
  wait_for("no messages", function()
    return #vim.diagnostic.get(0) == 0
  end)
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

local function fix_rename_and_format()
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
  no_messages()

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

---@param name string
---@param lines string[]
local function edit(name, lines)
  vim.cmd("edit " .. vim.fn.fnameescape(name))
  vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
end

local function other_notations_and_names()
  local wrong = { "s = t;" }
  local files = { ["é [1].ll1"] = wrong, ["git://HEAD/a.ll1"] = wrong, ["untitled://b.ll1"] = wrong }
  files["A.g4"] = { "grammar A;", "s : t ;" }
  -- Half of a surrogate pair, as a file from Windows may have it.
  files["half.ll1"] = { "// \237\160\128", "s = t;" }
  for name, lines in pairs(files) do
    edit(name, lines)
    message("undefined")
  end
  edit("a.bnf", { "S -> a S" })
  message("unproductive")
end

local function a_new_file_under_a_link()
  vim.fn.mkdir("real")
  assert(vim.loop.fs_symlink("real", "link"))
  edit("link/new.ll1", { "s = t;" })
  message("undefined")
  vim.cmd("write")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { 's = "t";' })
  no_messages()
end

local function a_changed_import()
  vim.fn.writefile({ 'old = "a";' }, "part.ll1")
  edit("whole.ll1", { 'import "part.ll1";', "s = new;" })
  message("undefined")
  vim.fn.writefile({ 'new = "a";' }, "part.ll1")
  vim.cmd("write")
  no_messages()
end

local function a_rename_in_a_large_workspace()
  vim.fn.mkdir("many/deep", "p")
  vim.fn.system("cd many && seq 50001 | xargs touch")
  vim.fn.writefile({ 'import "../../part.ll1";', "s = new;" }, "many/deep/far.ll1")
  vim.fn.search("new")
  vim.lsp.buf.rename("newer")
  wait_for("the far importer", function()
    return vim.fn.bufloaded("many/deep/far.ll1") == 1 and text_of("many/deep/far.ll1"):find("newer") ~= nil
  end)
end

local function drive()
  fix_rename_and_format()
  other_notations_and_names()
  a_new_file_under_a_link()
  a_changed_import()
  a_rename_in_a_large_workspace()
end

local is_fine, failure = pcall(drive)
io.stdout:write(is_fine and "neovim: all is fine\n" or "neovim: " .. failure .. "\n")
vim.cmd(is_fine and "qall!" or "cquit!")
