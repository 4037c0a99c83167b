import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** Serves a script under a content security policy, and gives the first body that it posts back. */
export async function runInChromium(script, policy, profile) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const flags = [
    '--headless',
    '--no-sandbox',
    '--disable-gpu',
    '--disable-background-networking',
    '--disable-component-update',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    '--remote-debugging-pipe',
    `--user-data-dir=${profile}`,
  ];
  const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'];
  const browser = spawn('chromium', [...flags, `http://127.0.0.1:${server.address().port}/`], {
    stdio,
  });
  const exited = once(browser, 'exit');
  try {
    return await new Promise((resolve, reject) => {
      exited.then(() => reject(new Error('Chromium ended first')), reject);
      AbortSignal.timeout(120_000).onabort = () => reject(new Error('the page posted nothing'));
      server.on('request', async (request, response) => {
        if (request.method === 'POST') resolve(await text(request));
        const isScript = request.url === '/main.js';
        const type = isScript ? 'text/javascript' : 'text/html';
        response.writeHead(200, {
          'content-type': `${type}; charset=utf-8`,
          'content-security-policy': policy,
        });
        response.end(
          isScript ? script : '<!doctype html><script type="module" src="/main.js"></script>',
        );
      });
    });
  } finally {
    browser.kill();
    await exited.catch(() => {});
    server.close().closeAllConnections();
  }
}
