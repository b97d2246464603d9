import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Runs a script under the Python that the Translate Toolkit has, and parses what it prints. */
export function python(script, input: string | Uint8Array = '') {
  const pocount = execFileSync('which', ['pocount'], { encoding: 'utf8' }).trim();
  const [program, ...args] = readFileSync(pocount, 'utf8')
    .split('\n')[0]
    .slice(2)
    .trim()
    .split(' ');
  return JSON.parse(
    execFileSync(program, [...args, '-c', `import io, json, sys\n${script}`], {
      input,
      encoding: 'utf8',
    }),
  );
}
