import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { UsageError } from '../errors.js';
import {
  isNodeOutput,
  isStandardInput,
  sourcesOf,
  type GraphNode,
  type Pipeline,
} from '../graph/pipeline/graph.js';
import { fail } from './exit.js';
import { tell } from './output.js';

/** After this long, a wait for standard input is told of. */
const QUIET_MS = 2000;
/** A shell's pipe has a writer that is meant to write. A socket is what Node gives any child, and often stays idle. */
const SOCKET_PATIENCE_MS = 6000;

let arrival: Promise<boolean> | undefined;

/** Waits for the first bytes or for the end, and leaves the bytes in the stream for whoever reads it. */
function hasText(): Promise<boolean> {
  async function wait(): Promise<boolean> {
    const notice = setTimeout(
      () => tell('note    waiting for standard input. If nothing is to come, add < /dev/null'),
      QUIET_MS,
    ).unref();
    await once(process.stdin, 'readable');
    clearTimeout(notice);
    return process.stdin.readableLength > 0;
  }
  return (arrival ??= isatty(0) ? Promise.resolve(false) : wait());
}

/** Text that still comes ends the command, whose results would be taken for those of that text. */
function stopWaiting(): void {
  process.stdin.unref();
  const error = new UsageError({
    cause: "text came on standard input after the pipeline's example had taken its place",
    cure: 'To wait for it however long it takes, name standard input, as in --set train=-.',
  });
  void hasText().then((hasCome) => hasCome && fail(error, false));
}

/** Whether piped text takes the place of a pipeline's example. */
export async function isPiped(): Promise<boolean> {
  const input = fstatSync(0);
  const patience = input.isSocket() ? [delay(SOCKET_PATIENCE_MS, undefined, { ref: false })] : [];
  const hasCome = await Promise.race([hasText(), ...patience]);
  if (hasCome) return true;
  if (hasCome === undefined) stopWaiting();
  // An empty pipe may mean that the command before it failed.
  if (hasCome === undefined || input.isFIFO() || input.isFile())
    tell("warning nothing came on standard input, so the pipeline's own example is used");
  return false;
}

function readsStandardInput(nodes: readonly GraphNode[]): boolean {
  return nodes
    .flatMap(sourcesOf)
    .some(
      (source) => !isNodeOutput(source) && (source.several ?? [source.path]).some(isStandardInput),
    );
}

/** This takes no byte of the input, which may be the list that a shell loop is going through. */
export function warnOfUnreadInput({ vars }: Pipeline, nodes: readonly GraphNode[]): void {
  const input = fstatSync(0);
  const mayHaveText = input.isFIFO() || (input.isFile() && input.size > 0);
  if (!mayHaveText || readsStandardInput(nodes) || (arrival && !process.stdin.readableLength))
    return;
  const cure = vars.includes('train')
    ? 'To train on it, add --set train=-'
    : 'This pipeline takes its input from files';
  tell(`warning standard input is not read. ${cure}`);
}

/** For nodes that are about to be run or planned, so that neither a wait nor unread text passes in silence. */
export async function awaitInput(pipeline: Pipeline, nodes: readonly GraphNode[]): Promise<void> {
  if (readsStandardInput(nodes)) await hasText();
  else warnOfUnreadInput(pipeline, nodes);
}

/** A stream that was looked at and is not read would keep the command alive as long as its writer. */
export function releaseInput(): void {
  if (arrival) process.stdin.destroy();
}
