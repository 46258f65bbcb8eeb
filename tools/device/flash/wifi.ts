/** The network that `--radio udp` joins. No message here holds the password. */
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { WIFI_FILE } from '../../../firmware/shared/identity.js';
import { InputError, quote } from '../../input-error.js';
import type { BoardFile } from './board-files.js';

/** From IEEE 802.11. */
const SSID_BYTES = 32;
const LEAST_PASSWORD_BYTES = 8;
const MOST_PASSWORD_BYTES = 63;

function askHidden(question: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk: unknown, _encoding: string, done: () => void): void => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  process.stderr.write(question);
  return new Promise<string>((resolve: (line: string) => void, reject: (error: Error) => void): void => {
    reader.once('line', resolve).once('close', (): void => reject(new InputError('no password was typed.')));
  }).finally((): void => {
    reader.close();
    process.stderr.write('\n');
  });
}

async function readPassword(ssid: string): Promise<string> {
  const given = process.env.LEVEE_WIFI_PASSWORD;
  if (given !== undefined) return given;
  if (process.stdin.isTTY) return askHidden(`Password of ${quote(ssid)} (Enter for none): `);
  throw new InputError('--wifi needs a password. Run it in a terminal, or set LEVEE_WIFI_PASSWORD (empty for none).');
}

export async function wifiFile(ssid: string): Promise<BoardFile> {
  if (ssid === '' || Buffer.byteLength(ssid) > SSID_BYTES || /[\n\0]/.test(ssid)) {
    throw new InputError(`--wifi is ${quote(ssid)}. A network's name is one line of 1 to ${SSID_BYTES} bytes.`);
  }
  const password = await readPassword(ssid);
  const bytes = Buffer.byteLength(password);
  if (bytes > MOST_PASSWORD_BYTES || (bytes > 0 && bytes < LEAST_PASSWORD_BYTES) || /[\r\n]/.test(password)) {
    throw new InputError(
      `a Wi-Fi password is one line of ${LEAST_PASSWORD_BYTES} to ${MOST_PASSWORD_BYTES} bytes, or empty for an open network.`,
    );
  }
  return { name: WIFI_FILE, content: Buffer.from(`${ssid}\n${password}`) };
}

export function passwordIn({ content }: BoardFile): string {
  return Buffer.from(content).toString().split('\n')[1] ?? '';
}
