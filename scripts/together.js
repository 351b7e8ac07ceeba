// Runs npm scripts side by side, and fails if any does. The checks use one core each.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const statuses = await Promise.all(
  process.argv.slice(2).map(async (name) => {
    const [status] = await once(spawn(`npm run ${name}`, { shell: true, stdio: 'inherit' }), 'close');
    if (status !== 0) console.error(`npm run ${name} failed.`);
    return status;
  }),
);
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1;
