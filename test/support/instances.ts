import { InstanceBaseBuilder } from '../../src/context/instance-base.js';
import { Vocabulary } from '../../src/text/vocabulary.js';

/** An instance base from lines of `phrase value... class`, and a way to ask a classifier about such a line. */
export function instancesOf(lines) {
  const [phrases, classes, builder] = [
    new Vocabulary(),
    new Vocabulary(),
    new InstanceBaseBuilder(),
  ];
  for (const line of lines) {
    const [phrase, ...values] = line.split(' ');
    const label = values.pop();
    builder.addSentence({
      features: values.map((value, f) => ({
        name: `f${f}`,
        layer: 'f',
        anchor: 'first',
        values: [value],
      })),
    });
    builder.add(phrases.add(phrase), classes.add(label), [0, 1]);
  }
  const base = builder.build(phrases.size, classes.size);
  const values = new Vocabulary(base.vocabulary);
  const ask = (classifier, line) => {
    const [phrase, ...context] = line.split(' ');
    const ids = base.features.map((_, f) => values.find(context[f]));
    return new Map(
      [...classifier.classify(phrases.find(phrase), ids)].map(([label, weight]) => [
        classes.word(label),
        weight,
      ]),
    );
  };
  return { base, ask };
}

/** The `{ class weight, class weight }` at the end of a line of TiMBL's output. */
export function timblDistribution(line) {
  const fields = line.slice(line.indexOf(' { ') + 3, -2).split(' ');
  return new Map(
    fields.flatMap((field, k) => (k % 2 === 0 ? [[field, parseFloat(fields[k + 1])]] : [])),
  );
}
