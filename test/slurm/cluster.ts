import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { until as poll } from '../support/cli.js';

const NODES = ['one', 'two'];
const PATH = `${process.env.PATH}:/usr/sbin`;

/** Most conditions start one of Slurm's programs, so they are asked seldom. */
export const until = (condition) => poll(condition, 250);

async function freePorts(address, count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as any).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, host, address, [port, ...nodePorts]) {
  const { username } = userInfo();
  return `
ClusterName=test
SlurmctldHost=${host}(${address})
SlurmctldPort=${port}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/%n
SlurmctldPidFile=${folder}/controller.pid
SlurmdPidFile=${folder}/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
ReturnToService=2
KillWait=2
${NODES.map((name, k) => `NodeName=${name} NodeHostname=${host} NodeAddr=${address} Port=${nodePorts[k]} CPUs=3 RealMemory=8000`).join('\n')}
PartitionName=main Nodes=ALL Default=YES
PartitionName=other Nodes=ALL
PartitionName=urgent Nodes=ALL PriorityTier=2
`;
}

/** Real Slurm with two nodes on loopback. Its key, ports and files are its own. */
export class Cluster {
  private readonly folder = mkdtempSync(join(tmpdir(), 'ctxsmt-slurm-'));
  private readonly daemons = [];
  private isUp = false;

  async start() {
    const { folder } = this;
    for (const program of ['munged', 'slurmctld', 'slurmd', 'sbatch']) {
      if (PATH.split(':').some((place) => existsSync(join(place, program)))) continue;
      throw new Error(`${program} is missing: apt-get install slurmctld slurmd slurm-client munge`);
    }
    // The daemons listen on the address of the host's name.
    const { address } = await lookup(hostname(), 4);
    if (!address.startsWith('127.'))
      throw new Error(`${hostname()} must name a loopback address in /etc/hosts, not ${address}`);
    const ports = await freePorts(address, 1 + NODES.length);
    process.env.SLURM_CONF = join(folder, 'slurm.conf');
    const host = hostname().split('.')[0];
    writeFileSync(process.env.SLURM_CONF, configuration(folder, host, address, ports));
    writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
    for (const name of ['state', ...NODES]) mkdirSync(join(folder, name));

    this.launch('munged', [
      '--foreground',
      // Munge wants a socket that all users can reach, and this one is private.
      '--force',
      `--socket=${folder}/munge.socket`,
      ...['key', 'pid', 'seed'].map((kind) => `--${kind}-file=${folder}/munge.${kind}`),
    ]);
    await this.await(() => spawnSync('munge', ['-n', '-S', `${folder}/munge.socket`]).status === 0);
    this.launch('slurmctld', ['-D']);
    for (const name of NODES) this.launch('slurmd', ['-D', '-N', name]);
    const states = () => String(spawnSync('sinfo', ['-hN', '-p', 'main', '-o', '%t']).stdout);
    await this.await(() => states() === 'idle\n'.repeat(NODES.length));
    this.isUp = true;
  }

  /** Jobs and tasks of arrays. By default, those that have not ended. */
  jobs(...options) {
    const fields = {
      id: 'i',
      name: 'j',
      state: 'T',
      partition: 'P',
      cpus: 'C',
      memory: 'm',
      time: 'l',
      host: 'N',
      node: 'k',
    };
    const format = Object.values(fields).map((letter) => `%${letter}`);
    const lines = String(execFileSync('squeue', ['-hr', '-o', format.join('|'), ...options]));
    return lines
      .split('\n')
      .filter(Boolean)
      .map((line): any =>
        Object.fromEntries(Object.keys(fields).map((key, k) => [key, line.split('|')[k]])),
      );
  }

  async drain() {
    if (!this.isUp) return;
    execFileSync('scancel', [`--user=${userInfo().uid}`]);
    await until(() => this.jobs().length === 0);
  }

  async stop() {
    try {
      await this.drain();
    } finally {
      for (const daemon of this.daemons.toReversed()) if (daemon.kill()) await once(daemon, 'exit');
      rmSync(this.folder, { recursive: true, force: true });
    }
  }

  private launch(program, args) {
    const log = openSync(join(this.folder, 'daemons.log'), 'a');
    const env = { PATH, SLURM_CONF: process.env.SLURM_CONF };
    this.daemons.push(spawn(program, args, { env, cwd: this.folder, stdio: ['ignore', log, log] }));
  }

  private await(condition) {
    return until(() => {
      if (this.daemons.every(({ exitCode }) => exitCode === null)) return condition();
      throw new Error(`a daemon ended:\n${readFileSync(join(this.folder, 'daemons.log'), 'utf8')}`);
    });
  }
}
