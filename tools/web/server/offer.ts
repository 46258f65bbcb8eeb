/** What the command tells its page of the bundle that it built. */
import type { Plan } from '../../image/request.js';

export const OFFER_PATH = '/bundle.json';

export interface OfferedFile {
  readonly name: string;
  readonly base64: string;
}

/** It is null when no `--board` was given. */
export interface Offer {
  readonly plan: Plan;
  /** In the order to write them, so the start-up file is last. */
  readonly files: readonly OfferedFile[];
}
