/** Replaces a board's program. Its identity, network and records stay, and are never read. */
import { IDENTITY_FILE, RECORD_FILE_PREFIX, WIFI_FILE } from '../../../firmware/shared/identity.js';
import type { Offer, OfferedFile } from '../server/offer.js';
import type { Plan } from '../../image/request.js';
import type { BoardFile } from '../../device/flash/board-files.js';
import { removeFiles } from '../../device/flash/install.js';
import { checkModules, checkProfile, reachPrompt, restartIfRefused } from '../../device/flash/prompt.js';
import type { Prompt } from '../../device/flash/prompt.js';
import type { Lines } from '../../device/serial/lines.js';

function isKept(name: string): boolean {
  return name === IDENTITY_FILE || name === WIFI_FILE || name.startsWith(RECORD_FILE_PREFIX);
}

/** Gives the names of the board's files. */
async function check(prompt: Prompt, plan: Plan): Promise<string[]> {
  checkProfile(prompt, plan.board);
  checkModules(prompt, plan);
  const names = await prompt.uploader.list();
  if (!names.includes(IDENTITY_FILE))
    throw new Error('this board has no id or keys, and a page has none to give. Run "levee flash" on it once.');
  if (plan.radio === 'udp' && !names.includes(WIFI_FILE))
    throw new Error('this bundle needs a Wi-Fi network, and the board knows none. Run "levee flash" with --wifi.');
  return names;
}

/** `capacity` is the board's, if it is running. The board is left restarting. */
export async function upload(
  lines: Lines,
  { plan, files: offered }: Offer,
  capacity: number | undefined,
  onProgress: (fraction: number) => void,
): Promise<void> {
  if (capacity !== undefined && capacity !== plan.capacity) {
    throw new Error(
      `this board's mesh has ${capacity} ids, and the bundle ${plan.capacity}. ` +
        `Run "levee console" with --capacity ${capacity}.`,
    );
  }
  const prompt = await reachPrompt(lines, plan.board.interpreter, 0);
  const names = await restartIfRefused(prompt, check(prompt, plan));
  await removeFiles(prompt, names, names.filter(isKept));
  const files = offered.map(({ name, base64 }: OfferedFile): BoardFile => ({
    name,
    content: Buffer.from(base64, 'base64'),
  }));
  for (const file of files) {
    // The first file is the program, and the rest are a line or two.
    await prompt.uploader.write(file.name, file.content, (sentBytes: number): void => {
      if (file === files[0]) onProgress(sentBytes / file.content.length);
    });
  }
  await prompt.uploader.restart();
}
