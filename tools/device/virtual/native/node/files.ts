/** The port's files. They lie where ../idf/nvs.c puts them, so a board keeps its flash whichever runs it. */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = 'files';
/** A power cut leaves the old file or the new one. */
const UNFINISHED = 'unfinished-file';

/** The core names only its own files. */
export function fileFunctions(): object {
  mkdirSync(FOLDER, { recursive: true, mode: 0o700 });
  return {
    leveePortReadFile: (name: string, into: Uint8Array): number => {
      if (!existsSync(join(FOLDER, name))) return 0;
      const content = readFileSync(join(FOLDER, name));
      if (content.length <= into.length) into.set(content);
      return content.length;
    },
    leveePortWriteFile: (name: string, content: Uint8Array): boolean => {
      try {
        writeFileSync(UNFINISHED, content);
        renameSync(UNFINISHED, join(FOLDER, name));
        return true;
      } catch {
        return false;
      }
    },
    leveePortRemoveFile: (name: string): void => rmSync(join(FOLDER, name), { force: true }),
  };
}
