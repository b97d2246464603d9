import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Translator, update } from '../../src/index.js';
import { learner } from '../support/learner.js';
import { SOURCES } from '../support/projects.js';

const { w } = learner();
const THINGS = ['book', 'bike', 'house', 'dog', 'key'];
const letters = (n) => [...String(n)].map((digit) => 'bcdfghjklm'[digit]).join('');
const step = fc.record({
  kind: fc.constantFrom(
    'add',
    'add',
    'change',
    'remove',
    'move',
    'edit',
    'edit',
    'update',
    'update',
    'unlock',
  ),
  at: fc.nat(20),
  to: fc.nat(20),
});
let runs = 0;

// Each message has a name that its translation copies, and a person's edit puts a word of its own after that.
test.each(Object.keys(SOURCES))(
  'in %s, no sequence of edits loses what a person wrote',
  async (ending) => {
    const model = await Translator.open(w.path('out'));
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 16 }), async (steps) => {
        const folder = `run-${runs++}`;
        const [source, target, lock] = [`en.${ending}`, `nl.${ending}`, '.ctxsmt.lock'].map(
          (name) => `${folder}/${name}`,
        );
        let [count, isUnlocked] = [0, false];
        const message = () => {
          const [key, name] = [count, `Zork${letters(count++)}o`];
          return { key, name, text: `${name} sees the ${THINGS[key % 5]}.`, words: [] };
        };
        const [messages, written, kept] = [[message(), message(), message()], [], []];
        const files = () => [target, lock].map((name) => (w.has(name) ? w.read(name) : ''));
        async function updateAll() {
          w.write({ [source]: SOURCES[ending](messages) });
          await update(model, w.path(source), w.path(target));
          const [translation, locked] = files();
          for (const word of written) expect(translation + locked).toContain(word);
          // Without a lock, only a key tells which message a text belongs to.
          if (!isUnlocked || !/arb|md|html|txt/.test(ending))
            for (const { name, words } of messages)
              for (const word of [name, ...words]) expect(translation).toContain(word);
          expect(await update(model, w.path(source), w.path(target))).toMatchObject({
            matched: 0,
            translated: 0,
            findings: [],
            written: [],
          });
          expect(files()).toEqual([translation, locked]);
          // The same must hold when the files are read anew, and not known by their sum.
          w.write({ [lock]: locked.replace(/^ *"sum": .*\n/m, '') });
          expect(await update(model, w.path(source), w.path(target))).toMatchObject({
            findings: [],
            written: [],
          });
          expect(files()).toEqual([translation, locked]);
        }
        await updateAll();
        for (const { kind, at, to } of steps) {
          const own = messages[at % messages.length];
          if (kind === 'add') messages.splice(at, 0, message());
          else if (kind === 'change')
            Object.assign(own, {
              text: own.text.replace(/ \w+\.$/, (end) => ` old${end}`),
              words: [],
              isChanged: true,
            });
          else if (kind === 'remove' && messages.length > 1)
            messages.splice(at % messages.length, 1);
          else if (kind === 'move')
            messages.splice(to, 0, ...messages.splice(at % messages.length, 1));
          else if (kind === 'update') await updateAll();
          else if (kind === 'unlock') {
            await updateAll();
            // Deleting the lock is the user's own way to lose what only that has.
            written.splice(0, Infinity, ...written.filter((word) => w.read(target).includes(word)));
            rmSync(w.path(lock));
            isUnlocked = true;
          } else if (kind === 'edit') {
            const [text, word] = [w.read(target), `mens${letters(kept.push(0))}x`];
            const place = [
              ...text.matchAll(
                new RegExp(`(?<!unknown:.*|msgid "|<source>)${own.name}(?! sees)`, 'g'),
              ),
            ]
              .filter(({ index }) => !/^#~/.test(text.slice(text.lastIndexOf('\n', index) + 1)))
              .at(-1);
            if (!place) continue;
            const end = place.index + own.name.length;
            w.write({ [target]: `${text.slice(0, end)} ${word}${text.slice(end)}` });
            written.push(word);
            if (!own.isChanged) own.words.push(word);
          }
        }
        await updateAll();
      }),
      { numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true },
    );
  },
);
