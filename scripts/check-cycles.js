// Fails if modules import each other in a circle, counting imports of types and imports at run time.
//   node scripts/check-cycles.js FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const [root] = process.argv.slice(2);

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.map(({ fileName }) => fileName)
    .filter((name) => name.startsWith('.'))
    .map((name) => join(dirname(file), name).replace(/\.js$/, '.ts'));
}

const files = readdirSync(root, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => join(root, file));
const unvisited = new Set(files);

function visit(file, trail) {
  if (trail.includes(file)) {
    console.error(`import cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' → ')}`);
    process.exitCode = 1;
  }
  if (unvisited.delete(file))
    for (const next of new Set(importsOf(file))) visit(next, [...trail, file]);
}

for (const file of files) visit(file, []);
