// The routes of `app/project.ts`.
import { createReadStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';

import * as z from 'zod';

import { LIMITS } from '../../../engine/limits.ts';
import { ABSENT, MOST_VERSIONS, ROUTES } from '../../project.ts';
import { hashOf, type ProjectFolder } from './folder.ts';
import { Refusal } from './refusal.ts';

interface Exchange {
  project: ProjectFolder;
  path: string;
  request: IncomingMessage;
  response: ServerResponse;
}

const LONGEST_PATH = 4096;

async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = new Refusal(413, `That is more than the ${limit / 2 ** 20} MiB that the editor takes.`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size > limit) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function sendJson(response: ServerResponse, value: unknown): void {
  response.setHeader('Content-Type', 'application/json');
  response.end(JSON.stringify(value));
}

async function getFile({ project, path, response }: Exchange): Promise<void> {
  // Whatever a file holds, a browser must never run it as a page of the editor's origin.
  response.setHeader('Content-Type', 'application/octet-stream');
  if (project.isGraph(path)) {
    const bytes = await project.readGraph(path);
    response.setHeader('ETag', `"${hashOf(bytes)}"`);
    response.end(bytes);
  } else {
    const real = await project.locateFile(path);
    response.setHeader('ETag', `"${await project.versionOf(path)}"`);
    await pipeline(createReadStream(real), response);
  }
}

async function putFile({ project, path, request, response }: Exchange): Promise<void> {
  const expected = request.headers['if-match']?.replaceAll('"', '');
  if (expected === undefined) throw new Refusal(428, 'A save must name the version that it replaces.');
  const version = await project.save(path, await readBody(request, LIMITS.graphBytes), expected);
  response.writeHead(204, { ETag: `"${version}"` }).end();
}

async function getFolder({ project, path, response }: Exchange): Promise<void> {
  sendJson(response, await project.list(path));
}

async function postVersions({ project, request, response }: Exchange): Promise<void> {
  const body = await readBody(request, MOST_VERSIONS * LONGEST_PATH);
  let paths: string[];
  try {
    paths = z.array(z.string()).max(MOST_VERSIONS).parse(JSON.parse(body.toString()));
  } catch {
    throw new Refusal(400, `Send a JSON list of at most ${MOST_VERSIONS} paths.`);
  }
  const versions: string[] = [];
  for (const path of paths) versions.push(await project.versionOf(path).catch(() => ABSENT));
  sendJson(response, versions);
}

/** By method and route. */
export const HANDLERS = new Map<string, (exchange: Exchange) => Promise<void>>([
  [`GET ${ROUTES.file}`, getFile],
  [`PUT ${ROUTES.file}`, putFile],
  [`GET ${ROUTES.folder}`, getFolder],
  [`POST ${ROUTES.versions}`, postVersions],
]);
