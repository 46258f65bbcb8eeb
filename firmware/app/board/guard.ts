/** Keeps what an application throws from the firmware. */
import { toText } from '../language/convert.js';
import { nextJob } from '../language/jobs.js';

export function guard(task: () => unknown): void {
  let text = 'unknown';
  try {
    task();
    return;
  } catch (fault) {
    try {
      text = toText(fault);
    } catch {
      // What was thrown cannot even be described.
    }
  }
  leveeReport('app-error', text === '' ? 'unknown' : text);
}

/** Follows each call from the firmware. */
export function runJobs(): void {
  for (let job = nextJob(); job !== undefined; job = nextJob()) guard(job);
}
