-- Drives the server from Neovim. LUA_SERVER holds its path; test.rs runs this.

local TIMEOUT_MS = 60000

local function check(what, found, wanted)
  assert(vim.deep_equal(found, wanted), what .. ": " .. vim.inspect(found))
end

local function wait_for(what, holds)
  assert(vim.wait(TIMEOUT_MS, holds, 10), "still waiting for " .. what)
end

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

-- Puts the cursor on the first character of `text`, and gives the parameters for that place.
local function place(number, text)
  local column = assert(vim.fn.getline(number):find(text, 1, true)) - 1
  vim.api.nvim_win_set_cursor(0, { number, column })
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function ask(method, parameters)
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, TIMEOUT_MS)))
  return reply.result, reply.error or reply.err
end

-- Those of the `words` that are offered before `text`.
local function offered(number, text, words)
  local labels = vim.tbl_map(function(item)
    return item.label
  end, (ask("completion", place(number, text))))
  return vim.tbl_filter(function(word)
    return vim.tbl_contains(labels, word)
  end, words)
end

local function rename(number, text, name)
  return ask("rename", vim.tbl_extend("force", place(number, text), { newName = name }))
end

local function drive()
  vim.cmd("edit " .. vim.fn.tempname() .. ".lua")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    "local total = 0",
    "function M.add(list)",
    "  local function twice(total) return 2 * total end",
    "  for _, item in ipairs(list) do",
    '    print("😀é", total + twice(item)) -- total',
    "  end",
    "  return total",
    "end",
  })
  local client = vim.lsp.start_client({ name = "lua", cmd = { vim.env.LUA_SERVER } })
  vim.lsp.buf_attach_client(0, client)
  wait_for("the server", function()
    return vim.lsp.get_client_by_id(client).initialized
  end)

  set_line(1, 'local total = "😀é" .. * 0')
  wait_for("an error", function()
    return #vim.diagnostic.get(0) > 0
  end)
  local errors = vim.diagnostic.get(0)
  check("the errors", { #errors, errors[1].message }, { 1, "expected an expression, found `*`" })
  check("its place", vim.fn.getline(1):sub(errors[1].col + 1, errors[1].end_col), "*")

  -- All of this is asked while the first line is broken.
  local words = { "break", "do", "nil", "return", "item", "total", "twice" }
  check("a statement in a loop", offered(5, "print", words), { "break", "do", "return", "item", "total", "twice" })
  check("a statement after it", offered(7, "eturn", words), { "do", "return", "total", "twice" })
  check("an operand", offered(5, "wice", words), { "nil", "item", "total", "twice" })
  check("a field", offered(2, "add", words), {})
  check("a comment", offered(5, "- total", words), {})

  local outline = vim.tbl_map(function(symbol)
    return { symbol.name, symbol.location.range.start.line, symbol.containerName }
  end, (ask("documentSymbol", { textDocument = vim.lsp.util.make_text_document_params() })))
  check("the outline", outline, { { "M.add", 1 }, { "twice", 2, "M.add" } })

  check("a keyword as a name", select(2, rename(5, "total", "end")).message, "`end` is no name")
  check("a name in use", select(2, rename(5, "total", "item")).message, "there is a variable `item` already")
  vim.lsp.util.apply_workspace_edit(rename(5, "total", "sum"), "utf-16")
  check("the renamed lines", vim.tbl_map(vim.fn.getline, { 1, 3, 5, 7 }), {
    'local sum = "😀é" .. * 0',
    "  local function twice(total) return 2 * total end",
    '    print("😀é", sum + twice(item)) -- total',
    "  return sum",
  })

  set_line(1, "local sum = 0")
  wait_for("the error to go", function()
    return #vim.diagnostic.get(0) == 0
  end)
end

local has_passed, failure = pcall(drive)
io.stdout:write(has_passed and "passed\n" or failure .. "\n")
vim.cmd(has_passed and "qall!" or "cquit!")
