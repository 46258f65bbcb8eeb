/** Uses each part of the API once. Node 0 leads, node 1 echoes, and node 0 tells node 1 what it saw. */
import type { App } from '../../../src/api/contract.js';

const tour: App = (mesh) => {
  const seen: string[] = [];
  if (mesh.id === 1) {
    mesh.onMessage((message) => {
      if (message.broadcast) mesh.send(message.from, `${message.text} ${message.claimed ? 'claimed' : 'proven'}`);
      else if (message.text.substring(0, 4) !== 'saw ') mesh.send(message.from, message.bytes, { reliable: true });
    });
    return;
  }
  let long = '';
  for (let i = 0; i < 128; i++) long += '01234567';
  mesh.onMessage((message) => {
    const bytes = message.bytes;
    if (bytes.length === 3) seen.push(`${bytes[0]}-${bytes[1]}-${bytes[2]}`);
    else if (message.text === long || message.text === 'é' || bytes.length === 0) seen.push(`${bytes.length}`);
    else seen.push(message.text);
    if (seen.length === 5) mesh.broadcast('all');
    if (seen.length === 6) mesh.send(1, `saw ${seen.sort().join(',')}`);
  });
  mesh.onEvent((event) => {
    if (event.type !== 'neighbour-found') return;
    mesh.after(500, () => {
      mesh.send(event.node, long, { onOutcome: (outcome) => seen.push(outcome.status) });
      for (const data of [[0, 200, 255], 'é', '']) mesh.send(event.node, data, { reliable: true });
    });
  });
};

export default tour;
