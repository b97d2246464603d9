import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { same, shouting, through } from '../messages/support.js';
import { workspace } from '../support/cli.js';
import { toolTest } from '../support/tools.js';

const OFFICE = 'http://schemas.openxmlformats.org';
const TYPE = 'application/vnd.openxmlformats-officedocument.wordprocessingml';
const part = (root, content) =>
  `<?xml version="1.0" encoding="UTF-8"?><w:${root} xmlns:w="${OFFICE}/wordprocessingml/2006/main" xmlns:r="${OFFICE}/officeDocument/2006/relationships">${content}</w:${root}>`;
const links = (...all) =>
  `<Relationships xmlns="${OFFICE}/package/2006/relationships">${all.map(([type, target, more = '']) => `<Relationship Id="${type}" Type="${OFFICE}/officeDocument/2006/relationships/${type}" Target="${target}"${more}/>`).join('')}</Relationships>`;
const run = (text, format = '') =>
  `<w:r>${format && `<w:rPr>${format}</w:rPr>`}<w:t xml:space="preserve">${text}</w:t></w:r>`;
const sign = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const PAGE = `${sign('begin')}<w:r><w:instrText> PAGE </w:instrText></w:r>${sign('separate')}${run('1')}${sign('end')}`;
const BODY = [
  `<w:p><w:pPr><w:jc w:val="center"/></w:pPr>${run('The ho')}<w:proofErr w:type="spellStart"/>${run('use is ', '<w:lang w:val="en-GB"/>')}${run('big', '<w:b/>')}${run(' &amp; old.')}<w:r><w:footnoteReference w:id="2"/></w:r></w:p>`,
  `<w:p>${run('I see ')}<w:hyperlink r:id="hyperlink">${run('the dog', '<w:u w:val="single"/>')}</w:hyperlink><w:del w:id="1" w:author="a"><w:r><w:delText>cat</w:delText></w:r></w:del>${run('.')}</w:p>`,
  `<w:tbl><w:tblGrid><w:gridCol w:w="4000"/></w:tblGrid><w:tr><w:tc><w:p>${run('A cell')}<w:r><w:tab/></w:r>${run('Good night')}</w:p></w:tc></w:tr></w:tbl><w:p/>`,
  '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>',
];
const MEMBERS = {
  '[Content_Types].xml': `<Types xmlns="${OFFICE}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${[
    ['document', 'document.main'],
    ['header1', 'header'],
    ['footnotes', 'footnotes'],
  ]
    .map(
      ([name, type]) =>
        `<Override PartName="/word/${name}.xml" ContentType="${TYPE}.${type}+xml"/>`,
    )
    .join('')}</Types>`,
  '_rels/.rels': links(['officeDocument', 'word/document.xml']),
  'word/_rels/document.xml.rels': links(
    ['header', 'header1.xml'],
    ['footnotes', 'footnotes.xml'],
    ['hyperlink', 'https://example.com/', ' TargetMode="External"'],
  ),
  'word/document.xml': part('document', `<w:body>${BODY.join('')}</w:body>`),
  'word/header1.xml': part('hdr', `<w:p>${run('This is page ')}${PAGE}</w:p>`),
  'word/footnotes.xml': part(
    'footnotes',
    `<w:footnote w:id="2"><w:p><w:r><w:footnoteRef/></w:r>${run('A small note.')}</w:p></w:footnote>`,
  ),
};
const FILE = zipSync(
  Object.fromEntries(Object.entries(MEMBERS).map(([name, text]) => [name, strToU8(text)])),
);
const membersOf = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, own]) => [name, strFromU8(own)]));

test('a paragraph is one segment however Word cut it, and one that stays the same keeps its bytes', async () => {
  const sources = [];
  const file = await through(
    (text) => sources.push(text.replace(/[\ufdd0-\ufdd8]\d+./gu, '¤')) && text,
    FILE,
    'docx',
    'en-GB',
  );
  expect(sources).toEqual([
    'The house is ¤big¤ & old.¤',
    'I see ¤¤the dog¤¤¤.',
    'A cell¤Good night',
    'This is page ¤',
    '¤A small note.',
  ]);
  expect(membersOf(file)).toEqual(MEMBERS);
});

test('what is no Word file, or unpacks to far too much, is refused', async () => {
  await expect(through(same, Buffer.from('The house'), 'docx')).rejects.toThrow(
    'cannot be read as a Word file',
  );
  await expect(through(same, zipSync({ 'a.txt': strToU8('a') }), 'docx')).rejects.toThrow(
    'no Word document',
  );
  await expect(
    through(same, zipSync({ 'word/document.xml': new Uint8Array(80e6) }), 'docx'),
  ).rejects.toThrow('far more');
});

toolTest(
  ['soffice'],
  'LibreOffice finds the formatting, the link, the table, the header and the note on the translated words',
  async () => {
    const w = workspace({ 'a.docx': await through(shouting, FILE, 'docx') });
    await w.succeed(
      'soffice -env:UserInstallation=file://$PWD/profile --headless --convert-to fodt a.docx',
    );
    const text = w.read('a.fodt').replace(/\s+/g, ' ');
    const [, style] =
      /THE HOUSE IS <text:span text:style-name="(\w+)">BIG<\/text:span> &amp; OLD\.<text:note /.exec(
        text,
      ) ?? [];
    expect(text).toMatch(
      new RegExp(`style:name="${style}"[^>]*> <style:text-properties[^>]*font-weight="bold"`),
    );
    expect(text).toMatch(/I SEE <text:a [^>]*example\.com[^>]*><text:span[^>]*>THE DOG</);
    expect(text).toMatch(/<table:table-cell[^>]*> <text:p[^>]*>A CELL<text:tab\/>GOOD NIGHT</);
    expect(text).toMatch(/<style:header> <text:p[^>]*>THIS IS PAGE <text:page-number/);
    expect(text).toMatch(/<text:note-body> <text:p[^>]*>A SMALL NOTE\.</);
  },
);
