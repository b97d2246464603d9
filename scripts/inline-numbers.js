// In the prebuilt script a module runs when it is first needed, so its constants become variables, which a hot
// loop must load and check at every use. This puts the numbers themselves in their place.
import { pathToFileURL } from 'node:url';
import { transform } from 'esbuild';

const NAME = /\b[A-Z][A-Z\d_]+\b/g;
const DECLARATION = /^(export )?const ([A-Z][A-Z\d_]+) = (-?[\d_.e]+(?: << \d+)?);$/gm;
const IMPORT = /^import \{([^}]*)\} from '(\.[^']*)';$/gm;

/** The code of a compiled module, with the numbers that it declares or imports under capitalised names. */
export async function inlineNumbers(code, path) {
  const define = {};
  // esbuild only replaces a name that nothing declares, so each declaration gets another name.
  let freed = code.replace(DECLARATION, (_, exported, name, value) => {
    define[name] = String(new Function(`return ${value}`)());
    return `const $${name} = ${value}; ${exported ? `export { $${name} as ${name} };` : ''}`;
  });
  for (const [statement, names, from] of code.matchAll(IMPORT)) {
    if (!names.match(NAME) || names.includes(' as ')) continue;
    const module = await import(new URL(from, pathToFileURL(path)).href);
    const renamed = names.replace(NAME, (name) => {
      if (typeof module[name] !== 'number') return name;
      define[name] = String(module[name]);
      return `${name} as $${name}`;
    });
    freed = freed.replace(statement, () => `import {${renamed}} from '${from}';`);
  }
  if (Object.keys(define).length === 0) return code;
  return (await transform(freed, { define })).code;
}
