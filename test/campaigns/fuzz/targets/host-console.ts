/** The input is what a board prints, to a host that has asked for its tables and listens to its events. */
import assert from 'node:assert/strict';
import { eventNames } from '../../../../firmware/shared/protocol.js';
import { eventIn, messageIn, outcomeIn } from '../../../../tools/device/gateway/news.js';
import { readTables } from '../../../../tools/device/inspect/board.js';
import { describeEvent, describeTables } from '../../../../tools/device/inspect/words.js';
import { BoardConsole, RefusedError } from '../../../../tools/device/serial/board-console.js';
import { Lines } from '../../../../tools/device/serial/lines.js';
import { escapeText, fieldBytes } from '../../../../tools/device/serial/protocol.js';
import type { Item } from '../../../../tools/device/serial/protocol.js';
import { FakePort } from '../../../device/flash/fake-port.js';
import { checkPrintable } from '../oracles.js';
import type { Target } from '../target.js';

function checkWhole(...numbers: number[]) {
  for (const number of numbers) assert(Number.isSafeInteger(number), `${number} is passed on as a count or an id`);
}

function checkEvent(item: Item) {
  checkPrintable(describeEvent(item));
  const [event, message, outcome] = [eventIn(item), messageIn(item.fields), outcomeIn(item.fields)];
  if (event) assert(event.node >= 0 && Number.isSafeInteger(event.node), `An event is about node ${event.node}`);
  if (event?.type === 'trust') assert([0, 1, 2].includes(event.trust), `${event.trust} is given as a level of trust`);
  if (message) checkWhole(message.from);
  if (outcome && outcome.status !== 'delivered') checkPrintable(outcome.reason);
}

export const hostConsole: Target = {
  covers: /^tools\/(serial|inspect|gateway)\//,
  longestBytes: 512,
  words: [...eventNames().split(' '), '%1B', '%E2%80%AE', '%C2%9B', '1e999', '-1', '0.5', '__proto__', '\r\n', '\0'],
  seeds: () => [
    '= neighbour id=1 trust=2 requests=0\nok\0= route to=2 via=1 hops=2\nok\0= drop reason=forged count=3\nok',
    '> ! hello protocol=1 board=esp32 stack=levee radio=udp state=running id=1 channel=1\r\nerror code=waiting',
    '! message from=3 claimed=1 broadcast=1 data=hi%20there\n! outcome ticket=1 to=2 status=failed reason=unwanted',
    ...eventNames()
      .split(' ')
      .map((name) => `! ${name} id=2 value=1`),
  ],
  run: async (input) => {
    assert(fieldBytes(new Map([['data', escapeText(input)]]), 'data').equals(input), 'Escaping loses nothing');
    // A zero ends what follows each command. The last line spares a run the wait for an answer.
    const answers = input.toString('latin1').split('\0');
    const port = new FakePort();
    port.onWrite = () => {
      const answer = Buffer.from(`${answers.shift() ?? ''}\nok\n`, 'latin1');
      port.say(answer.subarray(0, answer.length >>> 1));
      port.say(answer.subarray(answer.length >>> 1));
    };
    const client = new BoardConsole(new Lines(port));
    const events: Item[] = [];
    client.onEvent((event) => events.push(event));
    try {
      const tables = await readTables(client);
      for (const [, text] of describeTables(tables)) checkPrintable(text);
      for (const row of [...tables.neighbours, ...tables.routes, tables.drops])
        checkWhole(...Object.values({ ...row }));
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      checkPrintable(error.message);
    }
    events.forEach(checkEvent);
  },
};
