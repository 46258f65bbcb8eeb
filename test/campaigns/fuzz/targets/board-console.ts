/** The input is what a board's serial port receives, after one byte that picks the stack and the size of the pieces. */
import assert from 'node:assert/strict';
import { IDENTITY_FILE } from '../../../../firmware/shared/identity.js';
import { LINE_BYTES, commandNames } from '../../../../firmware/shared/protocol.js';
import { revocationSecret } from '../../../../src/keys/derive.js';
import { escapeText } from '../../../../tools/device/serial/protocol.js';
import { Board, IDENTITY, MESH } from '../board.js';
import type { Target } from '../target.js';

const PIECE_BYTES = [1, 7, 64, Infinity];

/** Every whole line that is not empty, up to the first that ends the console. */
function commandsIn(text: string) {
  const lines = text
    .split(/[\r\n]/)
    .slice(0, -1)
    .filter(Boolean);
  const last = lines.findIndex((line) => line.length <= LINE_BYTES && /^(exit|restart)( |$)/.test(line));
  return last < 0 ? lines.length : last + 1;
}

export const boardConsole: Target = {
  covers: /^firmware\//,
  longestBytes: LINE_BYTES + 200,
  words: [...commandNames().split(','), 'bench', 'links', 'call', 'frames', 'lift', '%00', '%FF', '999999999', '\r\n'],
  seeds: () =>
    [
      ...commandNames().split(','),
      'events on\nsend 2 hello%20there\nping 3\nbroadcast all\nroutes',
      `post 0 ${'x'.repeat(1024)}`,
      `send 0 ${'%41'.repeat(LINE_BYTES / 3)}\nstatus`,
      `revoke 3 ${escapeText(revocationSecret(MESH.master, 3))}\nsend 3 x`,
      'selftest 0123456789abcdef',
      'bench links 1 abcdefghijkl\nbench call 3\nbench frames\nbroadcast x\nbench lift',
    ].map((commands) => `\x02${commands}\n`),
  run: (input) => {
    const [choice, text] = [input.at(0) ?? 0, input.toString('latin1', 1)];
    const board = new Board(choice & 4 ? 'aodv' : 'levee', new Map(choice & 8 ? [] : [[IDENTITY_FILE, IDENTITY]]));
    const size = PIECE_BYTES[choice % PIECE_BYTES.length];
    for (let at = 0; at < text.length; at += size) board.firmware.console.input(text.slice(at, at + size));
    board.pass(200);
    const answers = board.lines.filter(({ mark }) => mark === 'ok' || mark === 'error');
    assert.equal(answers.length, commandsIn(text), 'Each command has one answer');
  },
};
