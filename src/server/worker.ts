import { join, sep } from 'node:path';
import { workerData } from 'piscina';
import { InputError } from '../errors.js';
import { Translator, type SharedModel } from '../model/translator.js';
import { JOBS, type Job, type Outcome } from './jobs.js';
import { inOneLine } from './refusal.js';

const models = await Promise.all((workerData as SharedModel[]).map((own) => Translator.adopt(own)));
// This reads the last of each folder, which a new run may replace, and spares the first client the wait.
for (const model of models) await model.explain('ctxsmt');

export default async function perform({ kind, model, input }: Job): Promise<Outcome> {
  try {
    return { result: await JOBS[kind](models[model], input as never) };
  } catch (error) {
    // An error about the model's own files is not the client's.
    if (
      !(error instanceof InputError) ||
      error.problem.file?.startsWith(join(models[model].folder, sep))
    )
      throw error;
    // A client cannot give a command's options.
    const advice = error.problem.cure?.split(/(?<=\.) /).filter((part) => !/ --\w/.test(part));
    return { refusal: inOneLine(new InputError({ ...error.problem, cure: advice?.join(' ') })) };
  }
}
