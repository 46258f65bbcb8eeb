/** NodeMCU sets a channel only for an access point, which must let nobody in. */
import { expect, test, vi } from 'vitest';
import { identityFiles, programFiles } from './files.js';
import { after, BOOT_MS, openBareAir, plugIn, statusOf } from './virtual.js';

vi.setConfig({ testTimeout: 90_000 });

async function start(lua: string, id = 0, channel = 6) {
  const air = await openBareAir();
  const board = await plugIn(after(lua, { ...programFiles(), ...identityFiles(id, channel) }), [], air);
  const status = await statusOf(board);
  const channels = () => air.heard.flatMap((message) => (message.type === 'tune' ? message.channel : []));
  const expectChannel = (last: number) => vi.waitFor(() => expect(channels().at(-1)).toBe(last), BOOT_MS / 6);
  return { board, status, expectChannel };
}

test("it is hidden, and its password differs from board to board though the chip's generator is not yet random", async () => {
  const show = `local config = wifi.ap.config
    function wifi.ap.config(c) print("ap", c.hidden, c.auth == wifi.AUTH_WPA2_PSK, c.pwd) config(c) end`;
  const boards = await Promise.all([start(show, 0), start(show, 1)]);
  const settings = boards.map(({ board }) => board.heard.find((line) => line.startsWith('ap')));
  for (const line of settings) expect(line).toMatch(/^ap\s+true\s+true\s+[\da-f]{32}$/);
  expect(settings[0]).not.toBe(settings[1]);
});

test('it closes at exit, even if ESP-NOW has already stopped', async () => {
  const { board, expectChannel } = await start('espnow.stop=function() error("ESP_ERR_ESPNOW_NOT_INIT") end');
  await expectChannel(6);
  await board.console.command('exit');
  await expectChannel(0);
});

test("a start that fails does not leave ESP-IDF's open one, even if Wi-Fi was on", async () => {
  const { status, expectChannel } = await start('wifi.mode(wifi.STATION) wifi.start()', 0, 12);
  expect(status).toMatchObject({ state: 'waiting' });
  await expectChannel(0);
});

test("a board runs on channel 13 if ESP-IDF's saved country allows it", async () => {
  const allow = 'function wifi.ap.config(c) wifi.getchannel=function() return c.channel, 0 end end';
  expect((await start(allow, 0, 13)).status).toMatchObject({ state: 'running', channel: '13' });
});
