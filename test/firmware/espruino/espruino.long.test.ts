import { join } from 'node:path';
import { expect, test } from 'vitest';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { boot, imageFor, meshed } from './boot.js';

test('an application that throws at start, in a handler and in a timer leaves the mesh running', (context) => {
  const folder = scratchFolder({
    'words.ts': "export const BAD = 'boom';",
    'app.ts': `
      import { App, Message } from 'levee-mesh';
      import { BAD } from './words.js';
      const app: App = (mesh) => {
        mesh.onMessage((message: Message) => {
          if (message.text === BAD) throw new Error('in a handler');
          mesh.send(message.from, message.text + ' ' + mesh.id + ' ' + mesh.send(1.5, ''));
        });
        mesh.every(2000, () => { throw 'in a timer'; });
        throw '';
      };
      export default app;`,
  });
  requireProgram('espruino', context);
  const board = boot(context, {}, imageFor('udp', join(folder, 'app.ts')));
  const crowd = meshed(board);
  crowd.send(1, 0, 'boom');
  crowd.send(1, 0, 'echo');
  crowd.run(1500);
  expect(crowd.delivered).toEqual([{ from: 0, to: 1, text: 'echo 0 bad-destination' }]);
  expect(board.lines.filter((line) => line.includes('app-error')).map((line) => line.split('=')[1])).toEqual([
    'unknown',
    'in%20a%20timer',
    'Error%3A%20in%20a%20handler',
    'in%20a%20timer',
  ]);
});
