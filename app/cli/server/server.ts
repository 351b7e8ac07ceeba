import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

import { SpindriftError } from '../../../engine/problem.ts';
import type { ProjectFolder } from './folder.ts';
import { checkSender, SECURITY_HEADERS } from './guard.ts';
import { Refusal, refusalOf } from './refusal.ts';
import { HANDLERS } from './routes.ts';
import { loadSite, type Site } from './site.ts';

/** A browser keeps autosaves for each port apart, so the editor returns to the same one when it can. */
const USUAL_PORT = 7463;
const PORTS_TRIED = 20;

export interface ServerOptions {
  project: ProjectFolder;
  /** The folder of the built editor. */
  site: string;
  /** 0 is any free port. */
  port?: number;
}

async function answer(
  project: ProjectFolder,
  site: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
  response.setHeader('Cache-Control', 'no-store');
  try {
    checkSender(request);
    const [route, query] = (request.url ?? '').split(/\?(.*)/);
    const handler = HANDLERS.get(`${request.method} ${route}`);
    const path = new URLSearchParams(query).get('path') ?? '';
    if (handler) await handler({ project, path, request, response });
    else if (request.method === 'GET' || request.method === 'HEAD') await site(route, response);
    else throw new Refusal(405, 'The editor has no such route.');
  } catch (error) {
    if (response.headersSent) return void response.destroy();
    const { status, message } = refusalOf(error);
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' });
    response.end(message);
  }
}

async function listen(server: Server, wanted: number | undefined): Promise<void> {
  const ports =
    wanted === undefined ? Array.from({ length: PORTS_TRIED }, (_, n) => USUAL_PORT + n) : [wanted];
  for (const port of ports) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EADDRINUSE' && port !== ports.at(-1)) continue;
      const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${code})`;
      throw new SpindriftError(`Port ${port} ${cause}. Give another with --port, or --port 0 for any.`);
    }
  }
}

export async function startServer(options: ServerOptions): Promise<{ url: string; server: Server }> {
  const site = await loadSite(options.site, options.project.info);
  const server = createServer((request, response) => void answer(options.project, site, request, response));
  await listen(server, options.port);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server };
}
