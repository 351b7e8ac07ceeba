// `spindrift farm` on a Slurm of one machine, which listens only on the loopback address.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';

import { examplePath, expect, test } from '../headless/command.ts';

const home = mkdtempSync(join(tmpdir(), 'slurm'));
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin`, SLURM_CONF: join(home, 'slurm.conf') };
const call = (program: string, ...words: string[]) =>
  execFileSync(program, words, { env, encoding: 'utf8', timeout: 30_000 }).trim();

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test.beforeAll(async () => {
  const [host, { username }] = [hostname().split('.')[0], userInfo()];
  chmodSync(home, 0o755);
  writeFileSync(join(home, 'key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    env.SLURM_CONF,
    `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${home}/munge,cred_expire=5
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=${home}/state
SlurmdSpoolDir=${home}/spool
SlurmctldPidFile=${home}/slurmctld.pid
SlurmdPidFile=${home}/slurmd.pid
SlurmctldLogFile=${home}/slurmctld.log
SlurmdLogFile=${home}/slurmd.log
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
`,
  );
  const files = {
    socket: 'munge',
    'key-file': 'key',
    'pid-file': 'munged.pid',
    'log-file': 'munged.log',
    'seed-file': 'seed',
  };
  call('munged', ...Object.entries(files).map(([flag, name]) => `--${flag}=${join(home, name)}`));
  call('slurmctld');
  call('slurmd');
  await expect.poll(() => call('sinfo', '--noheader', '--format=%T'), { timeout: 30_000 }).toBe('idle');
});

test.afterAll(async () => {
  for (const name of ['slurmd', 'slurmctld', 'munged']) {
    const file = join(home, `${name}.pid`);
    if (!existsSync(file)) continue;
    process.kill(Number(readFileSync(file, 'utf8')));
    await expect.poll(() => existsSync(file), { timeout: 15_000 }).toBe(false);
  }
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

function filesIn(folder: string) {
  const paths = readdirSync(folder, { recursive: true }).filter(
    (path) => !path.startsWith('.') && statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path)).toString('base64')]));
}

const OUT = `it's 100%j $(touch x) "out"`;

test('three wedges with a dependent stage give the files of local runs, with one task killed and requeued', async ({
  folder,
}) => {
  test.setTimeout(240_000);
  folder.env = env;
  const job = [examplePath('dam-break'), '--frames', '3-20', '--wedge', 'spacing=0.08,0.12,0.15'];
  const { stdout } = folder.spindrift('farm', ...job, '--out', OUT, '--batch', '6');
  const task = `${/as job (\d+)/.exec(stdout)[1]}_0`;
  const farm = join(folder.path, OUT, '.spindrift/farm');
  await expect
    .poll(() => existsSync(join(farm, 'checkpoints/0/2')), { intervals: [10], timeout: 60_000 })
    .toBe(true);
  call('scontrol', 'requeue', task);

  const status = () =>
    JSON.parse(folder.spindrift('farm', 'status', OUT, '--json').stdout).wedges.map(({ batches }) => batches);
  await expect.poll(status, { intervals: [2000], timeout: 200_000 }).toEqual(Array(3).fill({ done: 3 }));
  expect(readFileSync(join(farm, 'simulate-0.log'), 'utf8')).toContain('Went on from the checkpoint');
  folder.spindrift('run', ...job, '--out', 'local', '--no-contact-sheet');
  const local = filesIn(join(folder.path, 'local'));
  expect(Object.keys(local)).toHaveLength(3 * 19 + 1);
  expect(JSON.stringify(filesIn(join(folder.path, OUT))) === JSON.stringify(local)).toBe(true);
});

test('cancel ends every task, and status says so', async ({ folder }) => {
  folder.env = env;
  folder.spindrift('farm', examplePath('tap'), '--out', 'out', '--sbatch=--hold');
  expect(folder.spindrift('farm', 'status', 'out').stdout).toContain(
    'simulation pending; batches 15 pending',
  );
  expect(folder.spindrift('farm', examplePath('tap'), '--out', 'out').stderr).toContain('still working');
  expect(folder.spindrift('farm', 'cancel', 'out').stdout).toBe('Cancelled 16 tasks.\n');
  expect(folder.spindrift('farm', 'status', 'out')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('failed or were cancelled'),
  });
});

test("a task's log says why Slurm ended it, and a job that Slurm has forgotten still has a status", async ({
  folder,
}) => {
  folder.env = env;
  const job = [examplePath('tap'), '--frames', '1-900000', '--batch', '450000', '--out', 'out'];
  folder.spindrift('farm', ...job);
  const log = join(folder.path, 'out/.spindrift/farm/simulate-0.log');
  await expect.poll(() => existsSync(log), { timeout: 30_000 }).toBe(true);
  folder.spindrift('farm', 'cancel', 'out');
  await expect.poll(() => readFileSync(log, 'utf8'), { timeout: 30_000 }).toContain('CANCELLED');
  const plan = 'out/.spindrift/farm/plan.json';
  folder.write(plan, { ...JSON.parse(folder.read(plan)), submitted: ['9998', '9999'] });
  expect(folder.spindrift('farm', 'status', 'out').stdout).toContain('simulation failed; batches 2 failed');
});
