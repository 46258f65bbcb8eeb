/** The files of a NodeMCU board: the program, and the `init.lua` that loads it. docs/nodemcu.md explains the loading. */
import { createHash } from 'node:crypto';
import type { Bundle } from '../compiler/core/bundle.js';
import { PIECE_HEAD, PIECE_TAIL } from '../compiler/core/lua-pieces.js';
import type { Layout } from './layout.js';
import { CODE_STORE_ADVICE, loadedHeapBytes, RESERVE_BYTES, storedHeapBytes } from './nodemcu-heap.js';
import { PROGRAM, STORE_IMAGE_FILE } from './nodemcu-names.js';
import type { Plan } from './request.js';

const START_FILE = 'init.lua';
const STAMP_DIGITS = 16;

/** A collection starts once the heap has grown by 6%, and runs to its end. By default Lua lets the heap double. */
const COLLECTOR_PAUSE_PERCENT = 106;
const COLLECTOR_SPEED_PERCENT = 1_000_000;
/** Functions dropped between two collections. */
const DROPPED_AT_ONCE = 6;

/**
 * `starts` gives where each piece begins in the program's file, and where the last ends. They go into a string, which
 * takes half the heap of a table. The file stays open, since SPIFFS is slow to find one.
 */
function loader(stamp: string, firstLine: string, starts: readonly number[]): string {
  const packed = Buffer.alloc(4 * starts.length);
  starts.forEach((start: number, i: number): number => packed.writeInt32LE(start, 4 * i));
  const functions = starts.length - 3;
  return `-- Starts Levee. Written by "levee build".
collectgarbage("setpause", ${COLLECTOR_PAUSE_PERCENT})
collectgarbage("setstepmul", ${COLLECTOR_SPEED_PERCENT})
local stored = node and node.LFS.get("${PROGRAM}")
if stored and stored(true) == "${stamp}" then
  if file and file.exists("${STORE_IMAGE_FILE}") then file.remove("${STORE_IMAGE_FILE}") end
  return stored()
end
if node then node.stripdebug(3) end
local program = io.open("${PROGRAM}.lua", "r")
if not program or program:read(${firstLine.length}) ~= ${JSON.stringify(firstLine)} then
  return print('Levee is incomplete. Run "levee flash" again.')
end
local starts = "${[...packed].map((byte: number): string => `\\${byte}`).join('')}"
local function piece(n, tail)
  local from, to = string.unpack("<i4i4", starts, 4 * n + 1)
  program:seek("set", from)
  local parts, i = { ${JSON.stringify(PIECE_HEAD)}, program:read(to - from), tail }, 0
  return assert(load(function() i = i + 1 return parts[i] end, "=${PROGRAM}", "t"))
end
local slots, hand = piece(0, ${JSON.stringify(PIECE_TAIL)})(), 0
local function isShort() return node and node.heap() < ${RESERVE_BYTES} end
setmetatable(slots, { __index = function(_, n)
  if n > ${functions} then return nil end
  if isShort() then collectgarbage() end
  for _ = 1, ${Math.ceil(functions / DROPPED_AT_ONCE)} do
    if not isShort() then break end
    for _ = 1, ${DROPPED_AT_ONCE} do hand = hand % ${functions} + 1 slots[hand] = nil end
    collectgarbage()
  end
  piece(n)(slots)
  return slots[n]
end })
piece(${functions + 1})(slots)
`;
}

/** The program is also one whole chunk, from which the flash code store can be built. */
export function layOutNodemcu({ code, pieces, appBytes = 0 }: Bundle, { capacity }: Plan): Layout {
  const stamp = createHash('sha256').update(code).digest('hex').slice(0, STAMP_DIGITS);
  const firstLine = `if ... then return "${stamp}" end\n`;
  const starts = [firstLine.length];
  pieces.forEach((piece: string, n: number): void => {
    const wrapping = (n === 0 ? 0 : PIECE_HEAD.length) + PIECE_TAIL.length;
    starts.push(starts[n] + Buffer.byteLength(piece) - wrapping);
  });
  const files = [
    { name: `${PROGRAM}.lua`, bytes: Buffer.from(firstLine + code) },
    { name: START_FILE, bytes: Buffer.from(loader(stamp, firstLine, starts)) },
  ];
  const [start, end] = starts.slice(-2);
  const sizes = { startBytes: end - start, functionBytes: start - appBytes, appBytes };
  const relief = { memory: storedHeapBytes(capacity, sizes), advice: CODE_STORE_ADVICE };
  return { files, memory: loadedHeapBytes(capacity, sizes), relief };
}
