/** Uploads through NodeMCU's prompt, with none of the modules that its default firmware lacks. */
import { NODEMCU_MODULES } from '../../../firmware/nodemcu/modules.js';
import { quote } from '../../input-error.js';
import type { Lines } from '../serial/lines.js';
import { SilentBoardError } from '../serial/port.js';
import type { Interpreter, Uploader } from './uploader.js';

const DETECT_TIMEOUT_MS = 2000;
/** SPIFFS may stop to erase blocks. */
const ANSWER_TIMEOUT_MS = 10_000;
/** As hexadecimal, with its mark and its end, this fills most of the 255 characters that a line may have. */
const PIECE_BYTES = 120;
/** A file has this name until it has been verified, so a pulled cable never leaves half of one under its own. */
const PARTIAL_FILE = 'levee.part';
const ADLER_MODULUS = 65521;

/** No statement can end in this, so it discards one that was half typed. It also ends a receiver. */
const BREAK = '!\n!\n';

/** Every answer is a line of its own that starts with `@`, which no echo does. */
const SAY = 'function LV.say(...) print("\\n@"..table.concat({...}," ")) end';

/** Each of these lines fits the prompt. */
const HELPERS = [
  'function LV.hex(s) return (s:gsub(".",function(c) return ("%02x"):format(c:byte()) end)) end',
  'function LV.raw(s) return (s:gsub("%x%x",function(h) return string.char(tonumber(h,16)) end)) end',
  'function LV.each(n,g) local f=io.open(n) if not f then return end for s in function() return f:read(64) end do g(s) end return f:close() end',
  `function LV.sum(n) local a,b=1,0 LV.each(n,function(s) for i=1,#s do a=(a+s:byte(i))%${ADLER_MODULUS} b=(b+a)%${ADLER_MODULUS} end end) return a,b end`,
  // While this listens the prompt is off, so nothing is echoed. Older firmware has `uart` in place of `console`.
  'function LV.on(g) if console then console.on("data","\\n",g) console.mode(g and 0 or 1) else uart.start(0) uart.on("data","\\n",g,0) end end',
  'function LV.take(f,l) local h=l:match("^%-%-(%x+)\\n") if h then LV.say(f:write(LV.raw(h)) and "ok" or "full") else LV.on() f:close() LV.say("ok") end end',
  'function LV.open(n) local f=io.open(n,"w") if f then LV.on(function(l) LV.take(f,l) end) end LV.say(f and "ok" or "full") end',
];

const PROBE = [
  'LV.m=math.maxinteger==2147483647 and "" or ",32-bit-integers"',
  `for n in ("io ${NODEMCU_MODULES}"):gmatch("%S+") do if not _G[n] then LV.m=LV.m..","..n end end`,
  'LV.c=node and node.chipmodel and node.chipmodel() or "-" LV.s=wifi and wifi.sta.getmac() or "-"',
];

/** What a board has to spare. */
export interface Room {
  /** The heap that would be free if Lua held nothing. NodeMCU has set Wi-Fi up before its prompt. */
  readonly heapBytes: number;
  readonly fileBytes: number;
  /** The whole partition of the flash code store, or 0. */
  readonly storeBytes: number;
  readonly storedModules: readonly string[];
  readonly floatBytes: number;
}

/** A Lua string of digits and backslashes only, whatever the name holds. */
function literal(name: string): string {
  return `"${[...Buffer.from(name)].map((byte: number): string => `\\${byte}`).join('')}"`;
}

function adler32(content: Uint8Array): string {
  let [a, b] = [1, 0];
  for (const byte of content) {
    a = (a + byte) % ADLER_MODULUS;
    b = (b + a) % ADLER_MODULUS;
  }
  return `${a} ${b}`;
}

export class NodemcuUploader implements Uploader {
  private beforeRestart = '';

  constructor(private readonly lines: Lines) {}

  async detect(): Promise<Interpreter | undefined> {
    // A receiver that `BREAK` ends answers too, so this answer differs from all others.
    const isLua = (line: string): true | undefined => line === '@lua' || undefined;
    if (!(await this.lines.ask(`${BREAK}LV={} ${SAY} LV.say("lua")\n`, isLua, DETECT_TIMEOUT_MS))) return undefined;
    for (const line of [...HELPERS, ...PROBE]) await this.run(line);
    const [chip, serial, missing, ...version] = (await this.ask('LV.say(LV.c,LV.s,LV.m,_VERSION)')).split(' ');
    return {
      version: version.join(' '),
      chip: chip.startsWith('esp32') ? chip : undefined,
      serial: serial.replace(/[^\da-z:-]/gi, ''),
      missingModules: missing.split(',').slice(1),
    };
  }

  async list(): Promise<string[]> {
    const { rows } = await this.rows('for n in pairs(file.list()) do LV.say("row",LV.hex(n)) end LV.say("ok")');
    return rows.map((row: Buffer): string => row.toString());
  }

  async read(name: string): Promise<Uint8Array | undefined> {
    const { rows, end } = await this.rows(
      `LV.say(LV.each(${literal(name)},function(s) LV.say("row",LV.hex(s)) end) and "ok" or "none")`,
    );
    return end === 'ok' ? Buffer.concat(rows) : undefined;
  }

  async write(name: string, content: Uint8Array, onProgress: (sentBytes: number) => void): Promise<void> {
    const store = async (line: string): Promise<void> => {
      if ((await this.ask(line)) === 'ok') return;
      throw new Error(
        `the board has no room for ${quote(name)}. Remove files from it, or run file.format() at its prompt.`,
      );
    };
    await store(`LV.open("${PARTIAL_FILE}")`);
    for (let at = 0; at < content.length; at += PIECE_BYTES) {
      const piece = Buffer.from(content.subarray(at, at + PIECE_BYTES));
      // To a board that has restarted meanwhile, this is a comment.
      await store(`--${piece.toString('hex')}`);
      onProgress(at + piece.length);
    }
    await store('--');
    if ((await this.ask(`LV.say(LV.sum("${PARTIAL_FILE}"))`)) !== adler32(content)) {
      await this.remove(PARTIAL_FILE);
      throw new Error(`${quote(name)} was damaged on its way to the board. Try again, with another cable if need be.`);
    }
    await this.remove(name);
    await store(`LV.say(file.rename("${PARTIAL_FILE}",${literal(name)}) and "ok" or "full")`);
  }

  remove(name: string): Promise<void> {
    return this.run(`file.remove(${literal(name)})`);
  }

  restart(): Promise<void> {
    this.lines.write(`${this.beforeRestart}node.restart()\n`);
    this.beforeRestart = '';
    return Promise.resolve();
  }

  /** The next `restart` has NodeMCU install this image in its flash code store before it runs `init.lua`. */
  storeAtRestart(name: string): void {
    this.beforeRestart = `node.LFS.reload(${literal(name)}) `;
  }

  async room(): Promise<Room> {
    // The second collection frees what the first has finalised.
    await this.run('collectgarbage() collectgarbage() LV.h=node.heap()+math.floor(collectgarbage("count")*1024)');
    const { rows, end } = await this.rows(
      'for _,n in ipairs(node.LFS.list() or {}) do LV.say("row",LV.hex(n)) end ' +
        'LV.say(LV.h,(file.fsinfo()),node.LFS.config.lfs_size,string.packsize("n"))',
    );
    const [heapBytes, fileBytes, storeBytes, floatBytes] = end.split(' ').map(Number);
    return { heapBytes, fileBytes, storeBytes, floatBytes, storedModules: rows.map(String) };
  }

  /** Wi-Fi is off meanwhile, so no access point opens, and nothing is saved. */
  async takesChannel(channel: number): Promise<boolean> {
    const settings = `{ssid="levee",auth=wifi.AUTH_OPEN,channel=${channel}}`;
    const check = `wifi.stop() wifi.mode(wifi.SOFTAP) LV.t=pcall(wifi.ap.config,${settings}) wifi.mode(wifi.NULLMODE)`;
    return (await this.ask(`${check} LV.say(LV.t and "ok" or "no")`)) === 'ok';
  }

  private async run(statement: string): Promise<void> {
    await this.ask(`${statement} LV.say("ok")`);
  }

  private async ask(line: string): Promise<string> {
    return (await this.rows(line)).end;
  }

  private async rows(line: string): Promise<{ rows: Buffer[]; end: string }> {
    const rows: Buffer[] = [];
    const match = (answer: string): string | undefined => {
      if (answer.startsWith('Lua error:'))
        throw new Error("the board's prompt refused a command. Its firmware needs the io and file modules.");
      if (answer.startsWith('@row ')) rows.push(Buffer.from(answer.slice('@row '.length), 'hex'));
      else if (answer.startsWith('@')) return answer.slice(1);
      return undefined;
    };
    const end = await this.lines.ask(`${line}\n`, match, ANSWER_TIMEOUT_MS);
    if (end === undefined) throw new SilentBoardError(this.lines.port.path, 'Press its reset button and try again.');
    return { rows, end };
  }
}
