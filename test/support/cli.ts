import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { ROOT } from './paths.js';

export const BIN = join(ROOT, 'bin/ctxsmt.js');
/** Node reads any extra certificates each time it starts, and no test needs them. */
const NO_CERTIFICATES = 'NODE_EXTRA_CA_CERTS=';

/** For the tests that never ask what ran. Many train the same models, and with this cache only the first pays for them. */
export const COMMON_CACHE = process.env.CTXSMT_TEST_CACHE;

export function ndjson(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function until(condition, interval = 20) {
  return vi.waitUntil(condition, { timeout: 120_000, interval });
}

/** A folder in which the built command runs as a real process. */
export class Workspace {
  readonly folder = mkdtempSync(join(tmpdir(), 'ctxsmt-test-'));
  private readonly children = [];

  constructor(
    files = {},
    private readonly cache = 'cache',
  ) {
    this.write(files);
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries<any>(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8');
  }

  has(name) {
    return existsSync(this.path(name));
  }

  list(name) {
    return this.has(name) ? readdirSync(this.path(name)) : [];
  }

  /** Each node's status in `out/run.json`. */
  statuses(out = 'out') {
    return Object.fromEntries(
      JSON.parse(this.read(`${out}/run.json`)).nodes.map(({ id, status }) => [id, status]),
    );
  }

  /** Starts a line of bash, in which `ctxsmt` is the built command. */
  start(script, input = '') {
    const env = {
      ...process.env,
      NODE: process.execPath,
      BIN,
      CTXSMT_CACHE: this.cache,
      CTXSMT_DATA: '',
      // Each thread loads the library anew, and the test files fill the cores already. Tests of threads ask for more.
      CTXSMT_THREADS: '1',
    };
    const prelude = `set -o pipefail; ctxsmt() { ${NO_CERTIFICATES} "$NODE" "$BIN" "$@"; }; export -f ctxsmt;`;
    const child = spawn('bash', ['-c', `${prelude} ${script}`], { cwd: this.folder, env });
    this.children.push(child);
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (seen[name] += text));
    child.stdin.on('error', () => undefined);
    if (input !== null) child.stdin.end(input);
    const done = new Promise<any>((resolve) =>
      child.on('close', (status) => resolve({ status, ...seen })),
    );
    return { child, seen, done };
  }

  /** Starts the command itself, so that signals reach it. */
  launch(args, input?) {
    return this.start(`${NO_CERTIFICATES} exec "$NODE" "$BIN" ${args}`, input);
  }

  async succeed(script, input?) {
    const result = await this.start(script, input).done;
    expect(result.status, result.stderr).toBe(0);
    return result;
  }

  async records(script, input?) {
    return ndjson((await this.succeed(script, input)).stdout);
  }

  /** The message of a command that must fail cleanly. */
  async fail(script, status = 1, input?) {
    const result = await this.start(script, input).done;
    expect(result.status, result.stderr).toBe(status);
    expect(result.stderr).not.toMatch(/^\s+at /m);
    return result.stderr;
  }

  remove() {
    for (const child of this.children) child.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A workspace that lasts as long as the test. */
export function workspace(files = {}, cache?) {
  const made = new Workspace(files, cache);
  onTestFinished(() => made.remove());
  return made;
}
