import { concatMap, concatWith, defer, pipe, type OperatorFunction } from 'rxjs';
import { LineDecoder, type Line } from '../../formats/lines.js';

/** The bytes of another tool's model or n-best list, to lines. */
export function lines(): OperatorFunction<Uint8Array | string, Line> {
  const decoder = new LineDecoder({ asWritten: true });
  return pipe(
    concatMap((chunk) => decoder.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk)),
    concatWith(defer(() => decoder.end())),
  );
}
