import { request } from 'node:http';
import type { IncomingMessage, RequestOptions } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { serveConsole } from '../../tools/web/server/console.js';
import { serve } from '../../tools/web/server/server.js';

async function start() {
  const server = await serve(new Map([['/', 'the page']]), 0);
  onTestFinished(() => void server.close());
  const { address, port } = server.address() as AddressInfo;
  const ask = (options: RequestOptions) =>
    new Promise<IncomingMessage>((resolve, reject) =>
      request({ host: address, port, agent: false, ...options }, (response) => resolve(response.resume()))
        .on('error', reject)
        .end(),
    );
  return { address, port, ask };
}

test('the page is on loopback, under a policy that allows only its own files', async () => {
  const { address, port, ask } = await start();
  expect(address).toBe('127.0.0.1');
  const { statusCode, headers } = await ask({ path: '/?any', headers: { host: `localhost:${port}` } });
  expect(statusCode).toBe(200);
  const policy = String(headers['content-security-policy']);
  expect(policy).toContain("default-src 'none'");
  expect(policy.replace(/[a-z-]+ '(self|none)'(; )?/g, '')).toBe('');
});

test('another host name, another path and another method are refused', async () => {
  const { port, ask } = await start();
  for (const name of ['rebound.invalid', '127.0.0.1.invalid', 'localhost:1@rebound.invalid'])
    expect((await ask({ headers: { host: `${name}:${port}` } })).statusCode, name).toBe(403);
  for (const path of ['/../package.json', '/%2e%2e/package.json', '/package.json', '/page.ts', '//', '/%'])
    expect((await ask({ path })).statusCode, path).toBe(404);
  expect((await ask({ method: 'POST' })).statusCode).toBe(405);
});

test('bad arguments are named', async () => {
  const { port } = await start();
  await expect(serve(new Map(), port)).rejects.toThrow(`port ${port} is in use`);
  await expect(serveConsole({ listen: '65536' })).rejects.toThrow('from 1 to 65535');
  await expect(serveConsole({ rogue: 'rreq-flood' })).rejects.toThrow('--rogue describes a bundle. Add --board');
});
