import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFirst, levee } from '../../cli/levee.js';
import { scratchFolder } from '../../support/scratch.js';

buildFirst();

test(
  'a reliable flow outlasts an outage that a plain one does not, and 1,024 bytes arrive',
  { timeout: 240_000 },
  () => {
    const folder = scratchFolder();
    const once = (startSeconds: number, bytes: number, reliable: boolean) => ({
      from: 0,
      to: 1,
      startSeconds,
      stopSeconds: startSeconds + 1,
      perSecond: 1,
      bytes,
      reliable,
    });
    const scenario = {
      seconds: 55,
      layout: { kind: 'links', nodes: 2, links: [[0, 1]] },
      // The plain message shows that the route is gone. One that left before the restart would end as unknown.
      flows: [once(3, 1024, true), once(16, 8, true), once(12, 9, false)],
      events: [
        { atSeconds: 11, node: 1, action: 'off' },
        { atSeconds: 44, node: 1, action: 'on' },
      ],
    };
    writeFileSync(join(folder, 'desk.json'), JSON.stringify(scenario));
    const { status, stdout, stderr } = levee(folder, 'bench', 'desk.json', '--virtual', '--json');
    expect(status, stderr).toBe(0);
    const flows = [{ delivered: 1 }, { delivered: 1 }, { delivered: 0 }];
    expect(JSON.parse(stdout)).toMatchObject({ complete: true, flows, prediction: { flows } });
  },
);
