/** What `levee doctor` makes of the native library in an Espruino board. */
import type { Mesh } from '../../../src/keys/mesh.js';
import { libraryDigest } from '../../image/espruino-digest.js';
import { rebuildAdvice } from '../flash/espruino-fit.js';
import { isRunning } from '../inspect/board.js';
import { fieldText } from '../serial/protocol.js';
import type { Fields } from '../serial/protocol.js';

export interface LibraryFault {
  readonly evidence: string;
  readonly fix: string;
}

function adviceFor(status: Fields, mesh: Mesh | undefined): string {
  return rebuildAdvice(fieldText(status, 'board'), mesh?.capacity);
}

/** For a board that waits because of its library. */
export function libraryFault(status: Fields, mesh: Mesh | undefined): LibraryFault | undefined {
  const problem = fieldText(status, 'problem');
  const fix = adviceFor(status, mesh);
  if (problem === 'old-library')
    return { evidence: 'Its native library is of an older Levee, and holds no compiled core.', fix };
  if (problem === 'other-library') {
    const evidence = 'Its native library and its program are of different versions of Levee.';
    return { evidence, fix: `Flash it again. If that is refused, the library is the odd one. ${fix}` };
  }
  if (problem !== 'identity-capacity' || !status.has('library')) return undefined;
  return { evidence: `Its native library holds ${fieldText(status, 'most')} ids, and its mesh has more.`, fix };
}

/** For a board that runs, but not as this Levee would have it. That is no fault while the frames agree. */
export function libraryNote(status: Fields, mesh: Mesh | undefined): string | null {
  const wouldBeCompiled =
    fieldText(status, 'board').endsWith('-espruino') &&
    status.get('stack') === 'levee' &&
    status.get('radio') === 'espnow' &&
    !status.has('rogue');
  if (!isRunning(status) || !wouldBeCompiled || status.get('library') === libraryDigest()) return null;
  const state = status.has('library')
    ? 'Its native library is of another version of Levee.'
    : 'It interprets the core, as an older Levee did, and its native library may be as old.';
  return `${state} Flashing it again takes this version's library. ${adviceFor(status, mesh)}`;
}
