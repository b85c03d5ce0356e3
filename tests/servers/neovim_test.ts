/** Runs the set-up of the docs in Neovim, without a screen. */

import { assertEquals } from "@std/assert";
import { Folder } from "../support/cli.ts";
import { documented, installIn, LATE, MENDED, OWED, RANGE } from "./support.ts";

/** Types a file's text, fixes its slip, saves it, and asks for the code like its last function. */
const SESSION = `
local function wait(holds) assert(vim.wait(120000, holds, 20), "gave up waiting") end
local function shown()
  return vim.tbl_map(function(each)
    local line = vim.api.nvim_buf_get_lines(0, each.lnum, each.lnum + 1, true)[1]
    return { line:sub(each.col + 1, each.end_col), each.message }
  end, vim.diagnostic.get(0))
end
local seen = {}
vim.cmd("edit new.js")
vim.bo.fileformat = "dos"
vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.fn.readfile("typed.txt"))
wait(function() return #shown() == 2 end)
seen.before = shown()
vim.ui.select = function(actions, _, choose) choose(actions[1]) end
vim.api.nvim_win_set_cursor(0, { 3, 0 })
vim.lsp.buf.code_action()
wait(function() return #shown() == 1 end)
vim.cmd("write")
vim.cmd("6,15PmatchLike")
wait(function() return #vim.fn.getqflist() > 0 end)
seen.like = vim.tbl_map(function(item)
  return { vim.fn.bufname(item.bufnr), item.lnum, item.text }
end, vim.fn.getqflist())
io.stdout:write(vim.fn.json_encode(seen))
`;

Deno.test("Neovim gets diagnostics, applies a fix, and lists similar code", async () => {
  using folder = new Folder({ "late.js": LATE, "typed.txt": RANGE + OWED });
  using home = new Folder({ "init.lua": documented("lua"), "session.lua": SESSION });
  const { stdout, stderr } = await new Deno.Command("nvim", {
    args: ["--headless", "-n", "-i", "NONE", "-u", home.at("init.lua")]
      .concat("-c", `luafile ${home.at("session.lua")}`, "-c", "qall!"),
    cwd: folder.path,
    env: { PATH: installIn(home), XDG_STATE_HOME: home.path, NVIM_LOG_FILE: home.at("log") },
  }).output();
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assertEquals(output && JSON.parse(output), {
    before: [
      ["minSize", "`minSize` should probably be `maxSize` (copied from line 2)"],
      ["function owed(orders, rate) {", "This function is 100% like late at late.js:1"],
    ],
    like: [["late.js", 1, "100% like late at late.js:1"]],
  }, output + errors);
  assertEquals(folder.read("new.js"), (MENDED + OWED).replaceAll("\n", "\r\n"));
});
