/** Changes a board's files, in an order that leaves it fit for the next `levee flash` wherever the cable is pulled. */
import { Progress } from '../../cli/terminal/progress.js';
import { BOOT_FILES } from './board-files.js';
import type { BoardFile } from './board-files.js';
import type { Prompt } from './prompt.js';
import { FORMER_STARTUP_FILE } from './uploader.js';

/** Every file of Levee's but the start-up file, which is never there without others. */
function ownFiles(names: readonly string[]): string[] {
  return names.filter((name: string): boolean => name.startsWith('levee.'));
}

async function keepFormerStartup(
  { kind, uploader }: Prompt,
  names: readonly string[],
  tell: (note: string) => void,
): Promise<void> {
  if (!names.includes(kind.startupFile) || ownFiles(names).length > 0) return;
  const content = await uploader.read(kind.startupFile);
  if (!content?.length) return;
  await uploader.write(FORMER_STARTUP_FILE, content, (): void => undefined);
  tell(`The board's own ${kind.startupFile} is now its file ${FORMER_STARTUP_FILE}.`);
}

/** Removes Levee's files but for the boot records and `kept`. Nothing runs at power-up once this has begun. */
export async function removeFiles(
  { kind, uploader }: Prompt,
  names: readonly string[],
  kept: readonly string[],
): Promise<void> {
  const own = ownFiles(names);
  if (own.length > 0) await uploader.remove(kind.startupFile);
  for (const name of own) if (!BOOT_FILES.includes(name) && !kept.includes(name)) await uploader.remove(name);
}

/** `names` are the board's files. The start-up file among `files` is written last. `tell` gets notes for the user. */
export async function installFiles(
  prompt: Prompt,
  names: readonly string[],
  files: readonly BoardFile[],
  tell: (note: string) => void,
): Promise<void> {
  await keepFormerStartup(prompt, names, tell);
  await prompt.uploader.prepare?.(tell);
  await removeFiles(
    prompt,
    names,
    files.map((file: BoardFile): string => file.name),
  );
  const totalBytes = files.reduce((sum: number, file: BoardFile): number => sum + file.content.length, 0);
  const rank = ({ name }: BoardFile): number => Number(name === prompt.kind.startupFile);
  const progress = new Progress('Uploading');
  let doneBytes = 0;
  try {
    for (const { name, content } of files.toSorted((a: BoardFile, b: BoardFile): number => rank(a) - rank(b))) {
      await prompt.uploader.write(name, content, (sentBytes: number): void =>
        progress.update((doneBytes + sentBytes) / totalBytes),
      );
      doneBytes += content.length;
    }
  } finally {
    progress.clear();
  }
}
