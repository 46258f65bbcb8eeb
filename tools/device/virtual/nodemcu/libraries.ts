/** Gives fengari the libraries that NodeMCU's firmware has, and no others. */
import type { Value } from './lua.js';
import type { Machine } from './machine.js';

/** Those that reach the computer go, also from the registry. The collector is JavaScript's, so it counts nothing. */
const LIBRARIES = `
  local write = ...
  local registry = debug.getregistry()
  registry._LOADED, registry._PRELOAD, registry._IO_input, registry._IO_output = {}
  os, fengari, package, require, debug.debug = nil
  unpack, loadstring = table.unpack, load
  local concat, pack, tostring = table.concat, table.pack, tostring
  function collectgarbage() return 0 end
  function dofile(name) return assert(loadfile(name))() end
  function print(...)
    local words = pack(...)
    for i = 1, words.n do words[i] = tostring(words[i]) end
    write(concat(words, "\\t") .. "\\n")
  end
  -- The firmware's floats have 4 bytes. An uploader asks, to see that luac.cross was built with it.
  local packsize = string.packsize
  function string.packsize(format) return format == "n" and 4 or packsize(format) end
  -- NodeMCU keeps its libraries in flash, where nothing can be added to them.
  for _, name in ipairs({ "coroutine", "debug", "math", "string", "table", "utf8" }) do
    local library = _G[name]
    _G[name] = setmetatable({}, {
      __index = library,
      __newindex = function() error("table is Readonly", 2) end,
      __pairs = function() return next, library end,
    })
  end`;

export function confineLibraries({ lua, write }: Machine): void {
  lua.call(lua.compile(LIBRARIES, '=boot'), (text: Value): void => write(text as string));
}
