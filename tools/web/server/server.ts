/** Serves a `Site` to this computer alone. No request reaches the file system. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { InputError } from '../../input-error.js';
import { LOOPBACK } from '../../device/virtual/contract.js';
import type { Site } from './site.js';

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  // The next run may offer another bundle at the same address.
  'Cache-Control': 'no-store',
};

const TYPES: Readonly<Record<string, string>> = {
  '': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

function answer(site: Site, request: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: string, type: string = 'text/plain'): void => {
    response.writeHead(status, { ...HEADERS, Allow: 'GET, HEAD', 'Content-Type': `${type}; charset=utf-8` }).end(body);
  };
  // Another site can point its own name at this address, and its pages could then read the bundle.
  const name = request.headers.host?.replace(/:\d+$/, '');
  if (name !== LOOPBACK && name !== 'localhost') return send(403, `Open this page at ${LOOPBACK}.\n`);
  if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, 'This server only gives out files.\n');
  const path = (request.url ?? '').split('?')[0];
  const body = site.get(path);
  if (body === undefined) return send(404, 'There is no such file.\n');
  send(200, body, TYPES[extname(path)]);
}

/** Port 0 is any free one. */
export async function serve(site: Site, port: number): Promise<Server> {
  const server = createServer((request: IncomingMessage, response: ServerResponse): void =>
    answer(site, request, response),
  );
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const fault = code === 'EADDRINUSE' ? 'is in use' : 'needs privileges';
    throw new InputError(`port ${port} ${fault}. Give --listen another, or leave it out to get a free one.`);
  }
  return server;
}
