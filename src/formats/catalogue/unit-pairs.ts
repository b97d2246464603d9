import { wholeFile, type Chunks } from '../../files/chunks.js';
import { decodeAll } from '../../files/decoder.js';
import type { Pairs, Reading } from '../corpus/reading.js';
import { UnitPairs } from '../corpus/units.js';
import type { Job } from '../rewriting/adapter.js';
import { membersBelow, type Catalogue } from './members.js';

/** Reads a catalogue with sources and translations as a corpus. `languagesOf` gives those that a file has, source first. */
export function unitReader(
  format: string,
  catalogue: Catalogue,
  languagesOf: (text: string) => (string | undefined)[],
): (chunks: Chunks, reading: Reading) => Pairs {
  return async function* (chunks, reading) {
    const text = decodeAll(await wholeFile(chunks), reading);
    const [source, ...targets] = languagesOf(text);
    const pairs = new UnitPairs(format, reading);
    for (const target of targets) {
      const languages: Job['languages'] = { source: source ?? 'und', target: target ?? 'und' };
      yield membersBelow(catalogue.outline(text, languages))
        .flatMap(({ member: { unit } }) => (unit && !unit.reviving ? unit.segments : []))
        .flatMap(({ source: own, target: other = '', ...rest }) =>
          pairs.add({ texts: [own, other], languages: [source, target], ...rest }),
        );
    }
    yield pairs.finish();
  };
}
