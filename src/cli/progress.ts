import type { GraphNode } from '../graph/pipeline/graph.js';
import type { NodeResult, RunListener } from '../graph/run/scheduler.js';
import { printable } from './output.js';

const logUpdate =
  process.stderr.isTTY && process.env.TERM !== 'dumb' ? await import('log-update') : undefined;

const TERMINAL_REFRESH_MS = 100;
const LOG_REFRESH_MS = 10_000;

/** A node, or a file that is being translated. */
type Task = Pick<GraphNode, 'id'>;

interface Running {
  start: number;
  done: number;
  total: number;
  unit: string;
  /** Of its jobs, if it has any. */
  state?: string;
}

function duration(seconds: number): string {
  return seconds < 100 ? `${seconds.toFixed(1)} s` : `${Math.round(seconds / 60)} min`;
}

function describe(id: string, { start, done, total, unit, state }: Running): string {
  const seconds = (performance.now() - start) / 1000;
  if (state) return printable(`slurm   ${id}  ${state}  ${duration(seconds)}`);
  if (done === 0 || done >= total) return `running ${id}  ${duration(seconds)}`;
  const rate = done / seconds;
  const percent = Math.floor((100 * done) / total);
  return `running ${id}  ${percent}%  ${rate.toFixed(rate < 10 ? 1 : 0)} ${unit}/s  ${duration((total - done) / rate)} left`;
}

/** Progress on standard error: live lines on a terminal, and plain ones anywhere else. */
export class Progress implements RunListener {
  private readonly running = new Map<Task, Running>();
  private readonly live = logUpdate?.createLogUpdate(process.stderr, { showCursor: true });
  private readonly timer = setInterval(
    () => this.refresh(),
    this.live ? TERMINAL_REFRESH_MS : LOG_REFRESH_MS,
  ).unref();
  private readonly counts = { ran: 0, cached: 0 };
  private stopped = false;

  started(node: Task): void {
    this.running.set(node, { start: performance.now(), done: 0, total: 0, unit: '' });
    if (!this.live) this.print(`running ${node.id}`);
  }

  progressed(node: Task, done: number, total: number, unit: string): void {
    const running = this.running.get(node);
    if (running) Object.assign(running, { done, total, unit });
  }

  queued(node: GraphNode, state: string): void {
    const running = this.running.get(node);
    if (running) running.state = state;
  }

  told(node: GraphNode, message: string): void {
    this.print(`slurm   ${node.id}: ${message}`);
  }

  finished({ node, status, seconds, entry }: NodeResult): void {
    this.running.delete(node);
    this.counts[status]++;
    if (status === 'ran') this.print(`ran     ${node.id}  ${duration(seconds)}`);
    for (const note of entry.notes) {
      const warning = /^warning: (.*)/s.exec(note)?.[1];
      this.print(`${warning ? 'warning' : 'note   '} ${node.id}: ${warning ?? note}`);
    }
  }

  warned(message: string): void {
    this.print(`warning ${message}`);
  }

  summarize(): void {
    this.print(
      `${this.counts.ran} nodes ran and ${this.counts.cached} were cached, in ${duration(process.uptime())}`,
    );
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.timer);
    this.live?.clear();
  }

  private print(line: string): void {
    if (this.stopped) return;
    this.live?.clear();
    process.stderr.write(`${printable(line)}\n`);
  }

  private refresh(): void {
    const lines = [...this.running].map(([{ id }, running]) => describe(id, running));
    if (!this.live) lines.forEach((line) => this.print(line));
    else if (lines.length > 0) this.live(lines.join('\n'));
  }
}
