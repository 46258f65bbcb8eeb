/** `levee flash --wipe`. It needs no key store, but tells the one that there is. */
import type { Mesh } from '../../../src/keys/mesh.js';
import { planOf } from '../../image/request.js';
import { withWiped } from '../keys/enrol.js';
import { KeyStore } from '../keys/store.js';
import { Lines } from '../serial/lines.js';
import { openPort } from '../serial/port.js';
import { BOOT_FILES, readBootCount } from './board-files.js';
import type { FlashOptions } from './flash.js';
import { removeFiles } from './install.js';
import { reachPrompt, serialOf } from './prompt.js';

const SKETCH_WIPED =
  "Levee's identity and records are removed from this board, and its sketch stays. NVS only marks them as erased, so " +
  'run "esptool erase-flash" before you give the board away.\n';

export async function wipe(options: FlashOptions): Promise<void> {
  const { board } = planOf(options);
  const store = new KeyStore(options.store);
  const hasStore = options.store !== undefined || store.exists();
  if (hasStore) store.read();

  const port = await openPort(options.port);
  try {
    const prompt = await reachPrompt(new Lines(port), board.interpreter, 0);
    const { uploader } = prompt;
    const names = await uploader.list();
    const bootCount = await readBootCount(uploader, names);
    await removeFiles(prompt, names, []);
    if (hasStore) {
      await store.update((mesh: Mesh): { mesh: Mesh } => ({ mesh: withWiped(mesh, serialOf(prompt), bootCount) }));
    }
    for (const name of BOOT_FILES) await uploader.remove(name);
    await uploader.unprepare?.();
    await uploader.purge?.();
    // The keys are in the interpreter's memory too.
    await uploader.restart();
    const { name, title } = prompt.kind;
    process.stdout.write(
      name === 'native' ? SKETCH_WIPED : `Levee and its keys are removed from this ${title} board.\n`,
    );
  } finally {
    await port.close();
  }
}
