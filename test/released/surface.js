import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Every name that a program, a command line or a pipeline file can use in the build at `root`. */
export async function surfaceOf(root) {
  const load = (file) => import(pathToFileURL(join(root, 'dist', file)).href);
  const library = await load('index.js');
  const { catalog } = await load('stages/catalog.js');
  const { loadDeclaration } = await load('graph/pipeline/load.js');
  const { compilePipeline } = await load('graph/pipeline/compile.js');
  const names = [];
  const add = (owner, kind, all) =>
    names.push(...[...all].map((name) => `${owner} ${kind} ${name}`));

  add('library', 'export', Object.keys(library));
  add('library', 'type', Object.keys(library.types));
  for (const { definition: stage } of Object.values(library)) {
    if (!stage) continue;
    add(`stage ${stage.name}`, 'param', Object.keys(stage.params ?? {}));
    add(`stage ${stage.name}`, 'input', [stage.input.name, ...Object.keys(stage.sideInputs ?? {})]);
    add(`stage ${stage.name}`, 'output', Object.keys(stage.extraOutputs ?? {}));
  }

  for (const name of catalog.pipelines.keys()) {
    const { variants } = await compilePipeline(name, {}, catalog);
    const nodes = variants.flatMap((variant) =>
      [...variant.nodes].map(([node, { stage }]) => `${node} (${stage.definition.name})`),
    );
    add(`pipeline ${name}`, 'var', loadDeclaration(name, catalog).vars.keys());
    add(
      `pipeline ${name}`,
      'variant',
      variants.map((variant) => variant.name),
    );
    add(`pipeline ${name}`, 'node', new Set(nodes));
  }

  const commands = [[]];
  for (const words of commands) {
    const help = execFileSync(process.execPath, [join(root, 'bin/ctxsmt.js'), ...words, '--help'], {
      encoding: 'utf8',
    });
    const found = (pattern, text = '') => [...text.matchAll(pattern)].map(([, name]) => name);
    add(['ctxsmt', ...words].join(' '), 'flag', found(/^ {2}(?:-\w, )?(--[\w-]+)/gm, help));
    const listed = found(/^ {2}(?!help)(\w+)/gm, help.split('Commands:')[1]?.split('Example:')[0]);
    commands.push(...listed.map((name) => [...words, name]));
  }
  return names.sort();
}
