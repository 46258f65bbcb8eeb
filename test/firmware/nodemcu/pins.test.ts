import { expect, test, vi } from 'vitest';
import { openBareAir, plugIn } from './virtual.js';

vi.setConfig({ testTimeout: 60_000 });

test('an output reports each change of its level, and an input follows the outside', async () => {
  const air = await openBareAir();
  const { hears } = await plugIn({}, [], air);
  const read = () => hears(/^[01]$/, '=gpio.read(5)\n');
  await hears(/^0$/, 'gpio.write(4,1) gpio.config{gpio=4,dir=gpio.OUT} gpio.write(4,1) gpio.write(4,0) print(0)\n');
  expect(await read()).toBe('0');
  await hears(/^1$/, 'gpio.config{gpio=5,dir=gpio.IN,pull=gpio.PULL_UP} print(gpio.read(5))\n');
  air.tell({ type: 'hold', pin: 5, high: false });
  await vi.waitFor(async () => expect(await read()).toBe('0'), 10_000);
  expect(air.heard.filter((message) => message.type === 'drive')).toEqual([
    { type: 'drive', pin: 4, high: true },
    { type: 'drive', pin: 4, high: false },
  ]);
});
