/** Writers of a source file in each format, from a list of `{ key, text }`. They share nothing with the readers. */
const json = (value) => JSON.stringify(value);
const groups = (all) =>
  ['a', 'b']
    .map((name) => [name, all.filter(({ key }) => key % 2 === Number(name === 'b'))])
    .filter(([, own]) => own.length > 0);
const lines = (all, line) => all.map((own) => `${line(own)}\n`).join('');

export const SOURCES = {
  json: (all) =>
    JSON.stringify(
      Object.fromEntries(
        groups(all).map(([name, own]) => [
          name,
          Object.fromEntries(own.map(({ key, text }) => [`k${key}`, text])),
        ]),
      ),
      null,
      2,
    ),
  arb: (all) => json({ '@@locale': 'en', list: all.map(({ text }) => text) }),
  yml: (all) =>
    `en:\n${groups(all)
      .map(
        ([name, own]) =>
          `  ${name}:\n${lines(own, ({ key, text }) => `    k${key}: ${text} # note`)}`,
      )
      .join('')}`,
  properties: (all) => lines(all, ({ key, text }) => `# about k${key}\nk${key}=${text}`),
  strings: (all) => lines(all, ({ key, text }) => `/* k${key} */\n"k${key}" = "${text}";\n`),
  xml: (all) =>
    `<resources>\n${lines(all, ({ key, text }) => `    <string name="k${key}">${text}</string>`)}</resources>\n`,
  resx: (all) =>
    `<root>\n${lines(all, ({ key, text }) => `  <data name="k${key}">\n    <value>${text}</value>\n  </data>`)}</root>\n`,
  po: (all) =>
    `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n${lines(all, ({ key, text }) => `\n#: a.c:${key}\nmsgid "${text}"\nmsgstr ""`)}`,
  xlf: (all) =>
    `<xliff version="1.2"><file original="a" source-language="en"><body>\n${lines(all, ({ key, text }) => `  <trans-unit id="k${key}">\n    <source>${text}</source>\n  </trans-unit>`)}</body></file></xliff>\n`,
  xliff: (all) =>
    `<xliff version="2.0" srcLang="en"><file id="f">\n${lines(all, ({ key, text }) => `  <unit id="k${key}"><segment><source>${text}</source></segment></unit>`)}</file></xliff>\n`,
  ts: (all) =>
    `<TS version="2.1">\n${groups(all)
      .map(
        ([name, own]) =>
          `<context>\n  <name>${name}</name>\n${lines(own, ({ text }) => `  <message>\n    <source>${text}</source>\n    <translation type="unfinished"/>\n  </message>`)}</context>\n`,
      )
      .join('')}</TS>\n`,
  xcstrings: (all) =>
    JSON.stringify(
      {
        sourceLanguage: 'en',
        strings: Object.fromEntries(
          all.map(({ key, text }) => [
            `k${key}`,
            { localizations: { en: { stringUnit: { state: 'translated', value: text } } } },
          ]),
        ),
      },
      null,
      2,
    ),
  md: (all) =>
    all
      .map(({ key, text }) => `${['', '## ', '> ', `~~~\ncode ${key}\n~~~\n\n`][key % 4]}${text}\n`)
      .join('\n'),
  html: (all) =>
    `<html><body>\n${lines(all, ({ key, text }) => (key % 2 ? `<p>${text}</p>` : `<ul><li>${text}</li></ul>`))}</body></html>\n`,
  txt: (all) => lines(all, ({ text }) => text),
};
