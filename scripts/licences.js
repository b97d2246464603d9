import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The name and licence of each package that has code in a bundle, from esbuild's metafile. */
export function licencesOf({ outputs }, root) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const read = (file) => readFileSync(join(root, folder, file), 'utf8');
    const { name, version, author, license, licenses } = JSON.parse(read('package.json'));
    const licence = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    if (licence) return `${name} ${version}\n\n${read(licence).trim()}`;
    const stated = license ?? licenses?.[0].type;
    if (!stated) throw new Error(`${name} has no licence to go with its code`);
    return `${name} ${version}\n\nBy ${author?.name ?? author ?? 'its authors'}, under the licence ${stated}.`;
  });
  return notices.join('\n\n---\n\n');
}
