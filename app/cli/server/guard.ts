// Keeps other web sites, which can all send requests to a loopback port, away from the project's files.
import type { IncomingMessage } from 'node:http';

import { ISOLATION_HEADERS } from './isolation.ts';
import { Refusal } from './refusal.ts';

const CONTENT_POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // Menus and dialogs add style elements of their own.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SECURITY_HEADERS = {
  ...ISOLATION_HEADERS,
  'Content-Security-Policy': CONTENT_POLICY.join('; '),
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
};

export function checkSender({ headers, socket, url = '' }: IncomingMessage): void {
  // Any other host is a name that someone has pointed at this machine.
  const host = headers.host?.toLowerCase();
  const port = socket.localPort === 80 ? '' : `:${socket.localPort}`;
  if (host !== `127.0.0.1${port}` && host !== `localhost${port}`) {
    throw new Refusal(403, 'The editor answers only at its own loopback address.');
  }
  const isForeign = headers.origin !== undefined && headers.origin !== `http://${host}`;
  // Browsers send no Origin with a plain GET, but do say where it came from. A link to the page is fine.
  const isLink = headers['sec-fetch-mode'] === 'navigate' && /^\/(\?|$)/.test(url);
  const isEmbedded = !isLink && ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));
  if (isForeign || isEmbedded) throw new Refusal(403, 'The editor answers only its own pages.');
}
