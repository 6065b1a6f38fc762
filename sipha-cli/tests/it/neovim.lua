-- Attaches `sipha lsp` to the buffer, mends its first error, and prints what it saw as JSON.
-- It keeps to calls that Neovim has had since 0.7.

local seen = { errors = {} }

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), 'timed out waiting for ' .. what)
end

local client = vim.lsp.start_client({
  name = 'sipha',
  cmd = { vim.env.SIPHA, 'lsp' },
  on_exit = function(status) seen.status = status end,
})
vim.lsp.buf_attach_client(0, client)

await('an error', function() return #vim.diagnostic.get(0) > 0 end)
for _, it in ipairs(vim.diagnostic.get(0)) do
  table.insert(seen.errors, { it.lnum, it.col, it.end_col, it.message })
end

local first = vim.diagnostic.get(0)[1]
vim.api.nvim_buf_set_text(0, first.lnum, first.col, first.end_lnum, first.end_col, { 'name' })
await('the error to go', function() return #vim.diagnostic.get(0) == 0 end)
seen.mended = vim.fn.getline(first.lnum + 1)

vim.lsp.stop_client(client)
await('the server to end', function() return seen.status ~= nil end)

io.stdout:write(vim.fn.json_encode(seen))
vim.cmd('qall!')
