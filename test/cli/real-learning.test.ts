import { join } from 'node:path';
import { expect } from 'vitest';
import { Translator } from '../../src/index.js';
import { workspace } from '../support/cli.js';
import { reading } from '../support/corpora.js';
import { SHARED } from '../support/paths.js';
import { sharedBytes, sharedTest } from '../support/shared.js';

const DATA = join(SHARED, 'data/project-en-es');
const RUN = `ctxsmt run best --variant baseline --set source=en --set target=es --set translationMemory=true --set dev=${DATA}/dev.po --set test=${DATA}/dev.po`;

sharedTest(
  'one correction leaves nearly all other strings as they were, though its counts weigh much',
  async () => {
    const w = workspace();
    await w.succeed(
      `${RUN} --set train=${DATA}/memory.po --set 'general=${DATA}/others/{geany,thunar,meld}.po.gz' --out out`,
    );
    const { pairs } = await reading(sharedBytes('data/project-en-es/approved.po'));
    const sources = pairs
      .map(([source]) => source)
      .filter((source) => !/file/i.test(source))
      .slice(0, 400);
    const model = await Translator.open(w.path('out'));
    const before = await model.translateLines(sources);
    await model.learn('The file is too large', 'El fichero es demasiado grande');
    const changed = (await model.translateLines(sources)).filter((text, k) => text !== before[k]);
    expect(changed.length).toBeLessThan(0.03 * sources.length);
  },
);

sharedTest(
  'learning approved strings gains most of what retraining does, and other programs’ do no harm',
  async () => {
    const { pairs } = await reading(sharedBytes('data/project-en-es/test.po'));
    const slice = pairs.slice(0, 600);
    const w = workspace({ 'reference.txt': slice.map(([, target]) => `${target}\n`).join('') });
    async function bleuOf(folder) {
      const lines = await (
        await Translator.open(w.path(folder))
      ).translateLines(slice.map(([source]) => source));
      const [{ bleu }] = await w.records(
        'ctxsmt score - --ref reference.txt --lowercase',
        `${lines.join('\n')}\n`,
      );
      return bleu;
    }
    await w.succeed(`${RUN} --set train=${DATA}/memory.po --out learnt && cp -r learnt other`);
    await w.succeed(`${RUN} --set train=${DATA}/memory.po,${DATA}/approved.po --out retrained`);
    const before = await bleuOf('learnt');
    await w.succeed(
      `ctxsmt learn learnt ${DATA}/approved.po && ctxsmt learn other ${DATA}/others/{geany,thunar}.po.gz`,
    );
    const gain = (await bleuOf('retrained')) - before;
    expect(gain).toBeGreaterThan(2);
    expect((await bleuOf('learnt')) - before).toBeGreaterThan(0.8 * gain);
    expect(await bleuOf('other')).toBeGreaterThan(before);
  },
);
