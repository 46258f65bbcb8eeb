/** A board's end of the air. */
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { LOOPBACK } from './contract.js';
import type { FromAir, Launch, ToAir } from './contract.js';

/** Returns the function that sends. If the air closes, the board goes on alone. */
export function joinAir({ airPort, mac }: Launch, listener: (message: FromAir) => void): (message: ToAir) => void {
  const socket = connect({ host: LOOPBACK, port: airPort, noDelay: true });
  const leave = (): void => void socket.destroy();
  socket.on('error', leave);
  createInterface({ input: socket })
    .on('error', leave)
    .on('line', (line: string): void => listener(JSON.parse(line) as FromAir));
  const post = (message: ToAir): void => void (socket.writable && socket.write(`${JSON.stringify(message)}\n`));
  post({ type: 'join', mac });
  return post;
}
