import { expect, test } from 'vitest';
import { formatOf } from '../../src/formats/recognize.js';

const JSON_START = '{\n  "title" : "en",';
const of = (file, text = 'The dog.\n', source = 'en') => formatOf(file, Buffer.from(text), source);

test.each<any>([
  ...[
    'a.txt',
    'A.TXT.gz',
    'notes',
    'v1.2/notes',
    '/dev/fd/63',
    'test.en',
    'test.en.xz',
    'test.pt-BR',
    'test.de',
    'test.eng',
    'test.en.tok',
    'test.in',
  ].map((file) => ['text', file]),
  ['text', 'test.pl', 'Pies.', 'pl'],
  ['text', 'test.kab', 'Aqjun.', 'kab'],
  ['text', 'test.nld', 'De hond.', 'und'],
  ['json', 'messages', JSON_START],
  ['po', 'nl.po.in'],
  ['po', 'nl.bak', '# A\n\n#, fuzzy\nmsgid ""\n'],
  ['xliff', 'job.xml', '<?xml version="1.0"?>\n<!-- <a> --><x:xliff version="1.2">'],
  ['html', 'page.html.erb'],
  ['html', 'page', '<!DOCTYPE html>'],
  ['markdown', 'Dockerfile.md'],
  ['html', 'page.shtml', '<!DOCTYPE html>'],
])('%s is the format of %s', (format, file, text, source) => {
  expect(of(file, text, source)).toBe(format);
});

test.each<any>([
  ['main.ftl', 'fluent2po'],
  ['en.php', 'php2po', '<!DOCTYPE html><?php echo "a" ?>'],
  ['Localizable.stringsdict', 'xcodebuild'],
  ['book.xlsx', 'tikal', 'PK\x03\x04'],
  ['en.ini.gz', 'ini2po'],
  ['strings.xml', 'flatxml2po', '<root>'],
  ['app.desktop.in', 'xgettext'],
  ['script.pl', 'xgettext'],
  ['deploy', 'tikal', '#!/bin/sh\necho the dog\n'],
  ['app/Dockerfile', 'tikal'],
  ['Makefile.in', 'tikal'],
  ['CMakeLists.txt', 'tikal'],
  ['page.cshtml', 'tikal', '<!DOCTYPE html>'],
  ['font.fon', 'tikal'],
  ['book.usfm', 'tikal'],
  ['map.geojson', 'tikal', JSON_START],
  ['memory', 'tikal', '<?xml version="1.0"?><tmx>'],
])('%s is refused with the name of %s', (file, tool, text) => {
  expect(() => of(file, text)).toThrow(new RegExp(`cannot be translated[^]*${tool}[^]*--format`));
});
