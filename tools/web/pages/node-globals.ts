/** Node's globals, for the command line's uploaders and parser. Each export replaces the global of its name. */
import { notify } from './dom.js';

export { Buffer } from 'buffer';

/** What a terminal would be told, such as to press reset. */
export const process = { stderr: { write: (text: string): void => notify(text) } };
