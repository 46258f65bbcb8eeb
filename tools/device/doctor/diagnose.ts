/** From what a board says, the other boards and the key store, to why it is alone. */
import { FRAME_VERSION, Label } from '../../../src/core/wire/frame.js';
import { keyRow } from '../../../src/keys/derive.js';
import { memberOf } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { espNowAdvice } from '../flash/advice.js';
import { fixFor } from '../flash/greeting.js';
import { fieldNumber, isRunning } from '../inspect/board.js';
import { FAULT_FIX, describeFaults } from '../inspect/words.js';
import { fieldText } from '../serial/protocol.js';
import type { Fields } from '../serial/protocol.js';
import { LOW_MEMORY_BYTES, isLowOnMemory } from './examine.js';
import type { Examination } from './examine.js';
import { libraryFault } from './library.js';

const FIXES = {
  channel: 'Flash every board from one key store, which sets the channel.',
  keys: 'Flash every board from one key store. If this mesh has another, name it with --store.',
  'frame-version': 'Flash every board with one version of Levee.',
  'duplicate-id': 'Flash one of the two with --node and an id that "levee keys list" does not show.',
  'low-memory': 'Have the application keep less, or make a mesh of a smaller capacity.',
  stack: 'Flash every board with one --stack.',
  radio: 'Flash every board with one --radio.',
  revoked: 'Flash it again, and it gets a new id.',
  'self-test': 'Write its firmware again with "levee flash --image". If that does not help, report a bug.',
  'index-check': FAULT_FIX,
  silence: 'Bring a running board near it, or plug both in and give --port twice. On udp, check the Wi-Fi network.',
};

export interface Finding {
  readonly cause: keyof typeof FIXES | 'missing-module' | 'library' | 'waiting';
  readonly evidence: string;
  readonly fix: string;
}

type Cause = keyof typeof FIXES;
/** A cause, whether it holds, and what shows it. */
type Check = readonly [cause: Cause, holds: boolean, evidence: string];

function ownChecks({ status, tables, selfTest }: Examination): Check[] {
  const frames = fieldNumber(status, 'frames');
  const faults = fieldNumber(status, 'faults');
  const age = frames < FRAME_VERSION ? 'older' : 'newer';
  const alone = tables.neighbours.length === 0;
  const hears = (reason: string): boolean => tables.drops[reason] > 0;
  // To a board with neighbours, a stranger's frames are only noise.
  return [
    [
      'frame-version',
      frames !== FRAME_VERSION,
      `Its frames are of version ${frames}, which is ${age} than this Levee's ${FRAME_VERSION}.`,
    ],
    ['frame-version', alone && hears('version'), 'It hears frames of an older or a newer version than its own.'],
    ['keys', alone && hears('forged'), "It hears frames on its channel that were made with another network's keys."],
    ['stack', alone && hears('malformed'), "It hears frames that it cannot read, as another stack's would be."],
    [
      'duplicate-id',
      hears('duplicate-id'),
      `It hears another board of its network with its own id, ${fieldText(status, 'id')}, or a recording of itself.`,
    ],
    [
      'low-memory',
      isLowOnMemory(status),
      `It has ${fieldText(status, 'free')} bytes of memory free, and needs ${LOW_MEMORY_BYTES}.`,
    ],
    ['index-check', faults > 0, `Since it started, ${describeFaults(faults)}.`],
    ['self-test', selfTest?.hmacCorrect === false, 'Its HMAC gives a wrong answer, so no other board believes it.'],
  ];
}

function storeChecks({ status }: Examination, mesh: Mesh): Check[] {
  const network = new HostKeyring(keyRow(mesh.master, 0)).digest(Label.Digest, 0, new Uint8Array(0), 0, 0);
  const foreign = status.has('network') && fieldNumber(status, 'network') !== network;
  const [id, channel] = [fieldNumber(status, 'id'), fieldNumber(status, 'channel')];
  return [
    ['channel', channel !== mesh.channel, `It is on channel ${channel}, and the key store's mesh on ${mesh.channel}.`],
    ['keys', foreign, "It has another network's keys than the key store's."],
    ['revoked', !foreign && memberOf(mesh, id)?.state === 'revoked', `The key store has revoked its id, ${id}.`],
  ];
}

function pairChecks({ status }: Examination, other: Examination): Check[] {
  const differs = (name: string): boolean =>
    status.has(name) && other.status.has(name) && status.get(name) !== other.status.get(name);
  const contrast = (cause: Cause, name: string, words: string): Check => [
    cause,
    differs(name),
    `Its ${words} is ${fieldText(status, name)}, and that of the board on ${other.port} is ${fieldText(other.status, name)}.`,
  ];
  return [
    contrast('channel', 'channel', 'channel'),
    contrast('frame-version', 'frames', 'frame version'),
    contrast('stack', 'stack', 'stack'),
    contrast('radio', 'radio', 'radio'),
    ['keys', differs('network'), `It has another network's keys than the board on ${other.port}.`],
    ['duplicate-id', !differs('id') && !differs('network'), `The board on ${other.port} has the same id.`],
  ];
}

function whyWaiting(status: Fields, mesh: Mesh | undefined): Finding {
  const fault = libraryFault(status, mesh);
  if (fault) return { cause: 'library', ...fault };
  const problem = fieldText(status, 'problem');
  const chip = fieldText(status, 'board').split('-')[0];
  const module = /^no-module-(.*)/.exec(problem)?.[1];
  const fix = module === 'levee' ? `It has no ESP-NOW. ${espNowAdvice(chip)}` : fixFor(problem);
  return module === undefined
    ? { cause: 'waiting', evidence: `It could not start: ${problem}.`, fix }
    : { cause: 'missing-module', evidence: `Its interpreter lacks the module ${module}.`, fix };
}

/** One finding for each cause, with all that shows it. `all` may include `board`. */
export function diagnose(board: Examination, all: readonly Examination[], mesh: Mesh | undefined): Finding[] {
  if (!isRunning(board.status)) return [whyWaiting(board.status, mesh)];
  const others = all.filter((other: Examination): boolean => other !== board && isRunning(other.status));
  const checks = [
    ...ownChecks(board),
    ...(mesh ? storeChecks(board, mesh) : []),
    ...others.flatMap((other: Examination): Check[] => pairChecks(board, other)),
  ];
  const found = new Map<Cause, string[]>();
  for (const [cause, holds, evidence] of checks) if (holds) found.set(cause, [...(found.get(cause) ?? []), evidence]);
  // A failed check is survived, so it does not explain why a board is alone.
  if (found.size === Number(found.has('index-check')) && board.tables.neighbours.length === 0) {
    found.set('silence', [
      'It has no neighbour. The others are off, out of range, on another channel, or cannot hear it.',
    ]);
  }
  return [...found].map(([cause, evidence]: [Cause, string[]]): Finding => ({
    cause,
    evidence: evidence.join(' '),
    fix: FIXES[cause],
  }));
}
