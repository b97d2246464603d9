import {
  edgeInto,
  type Input,
  type OpenBundle,
  type Step,
  type Supply,
} from '../graph/bundle/open.js';
import { MAIN, paramsSchema, type Stage } from '../graph/stage.js';
import { confidence } from '../stages/confidence/confidence.js';
import type { LiveCorrections } from '../stages/memory/opened.js';
import { recall } from '../stages/memory/recall.js';
import type { TranslationRequest } from '../stages/request.js';
import { detokenize } from '../stages/text/detokenize.js';
import { tokenize } from '../stages/text/tokenize.js';
import * as types from '../stages/types.js';
import { readBack, spellOut } from './bridge.js';
import { editedTerms } from './edited-terms.js';
import { migrated } from './migration.js';
import { languagesOf, rolesOf, type Roles } from './roles.js';

/** All that may differ between two batches of text that go through one plan. */
export interface Order extends TranslationRequest {
  corrections: LiveCorrections;
  glossary?: types.GlossaryModel;
  /** Only the texts are wanted, and no verdict on them. */
  isUnjudged?: boolean;
}

/**
 * The one way through a model, which is made when it is opened and never changes. It begins with ctxsmt's
 * `tokenize` and ends with its `detokenize`, so marks, corrections and the check hold for every model.
 */
export interface Plan {
  bundle: OpenBundle;
  /** The model's own steps. */
  roles: Roles;
  /** Gives the sentences of each segment, with their layouts. */
  sentences: Input;
  /** The model's own steps number the sentences, and are not given those without words. */
  isBridged: boolean;
  /** The training pairs and the aligner, if the folder has them. */
  memory?: Input;
  /** Whether the search heeds corrections and a glossary. Otherwise only whole sentences come back. */
  takesHints: boolean;
}

const corrections: Supply<Order> = { supply: (order) => order.corrections };
const glossary: Supply<Order> = { supply: (order) => order.glossary };

function outputOf({ name }: Step): Input {
  return { step: name, port: MAIN };
}

function withInputs(step: Step, inputs: Step['inputs']): Step {
  return { ...step, inputs: { ...step.inputs, ...inputs } };
}

/** A step that takes the hints of a `recall` also gets the language models that go with them, if it has a use for those. */
function withCorpora(step: Step, { name, run }: Step): Step {
  const isLed = step.inputs.hints?.some((input) => 'step' in input && input.step === name);
  return isLed && step.run.definition.sideInputs?.corpora && run.definition.extraOutputs?.corpora
    ? withInputs(step, { corpora: [{ step: name, port: 'corpora' }] })
    : step;
}

/** No node of a pipeline has a slash in its name. */
function added(stage: unknown, name: string, params: object, inputs: Step['inputs']): Step {
  const run = stage as Stage;
  return { name: `/${name}`, stage: run.definition.name, run, params: { ...params }, inputs };
}

/** The `recall` for a model that was trained without one. It only runs when there is something to recall. */
function recallAfter(tokenizer: Step, name: string, inputs: Step['inputs']): Step {
  const { shape } = paramsSchema(recall.definition);
  const shared = Object.entries(tokenizer.params).filter(([param]) => param in shape);
  const params = { ...Object.fromEntries(shared), matches: false };
  return {
    ...added(recall, name, params, { lexicon: tokenizer.inputs.lexicon ?? [], ...inputs }),
    when: (order: Order) => order.corrections.size > 0 || order.glossary !== undefined,
  };
}

/** Whether the model's ends are ctxsmt's own stages, which deal with marks themselves. */
function hasUsualEnds({ steps, output }: OpenBundle, { tokenizer, detokenizer }: Roles): boolean {
  const readsText = ({ inputs }: Step): boolean =>
    Object.values(inputs).some((own) => own?.some((input) => 'text' in input));
  return (
    tokenizer?.run.definition === tokenize.definition &&
    detokenizer?.run.definition === detokenize.definition &&
    steps.every((step) => step === tokenizer || !readsText(step)) &&
    'step' in output &&
    output.step === detokenizer.name
  );
}

/** Leads corrections and a glossary into the steps that can take them. */
function withRecall(bundle: OpenBundle): Pick<Plan, 'bundle' | 'memory' | 'takesHints'> {
  const { tokenizer, decoder, detokenizer } = rolesOf(bundle);
  const own = bundle.step(types.sentences, types.hints);
  const memory =
    own?.inputs.memory?.at(0) ?? bundle.shared.bundle.kept?.[types.translationMemory.name];
  const heeds = (step?: Step): step is Step => step?.run.definition.sideInputs?.hints !== undefined;
  const lent = {
    corrections: [corrections],
    glossary: [glossary, ...(own?.inputs.glossary ?? [])],
  };
  if (own) {
    const lexicon = tokenizer?.inputs.lexicon ?? own.inputs.lexicon ?? [];
    const steps = bundle.steps.map((step) =>
      step === own ? withInputs(step, { ...lent, lexicon }) : withCorpora(step, own),
    );
    return { bundle: bundle.withSteps(steps), memory, takesHints: true };
  }
  if (tokenizer?.run.definition !== tokenize.definition || !heeds(detokenizer))
    return { bundle, memory, takesHints: false };
  const takesHints = heeds(decoder);
  const takers = takesHints ? [decoder, detokenizer] : [detokenizer];
  const step = recallAfter(tokenizer, 'recall', {
    ...lent,
    sentences: [(takesHints && edgeInto(decoder, types.sentences)) || outputOf(tokenizer)],
    memory: memory && takesHints ? [memory] : [],
  });
  const steps = bundle.steps.flatMap((other) => [
    ...(other === takers[0] ? [step] : []),
    takers.includes(other)
      ? withCorpora(withInputs(other, { hints: [outputOf(step)] }), step)
      : other,
  ]);
  return { bundle: bundle.withSteps(steps), memory, takesHints };
}

/** The model's steps between a `tokenize` and a `detokenize` of ours. */
function bridged({ steps, output }: OpenBundle, roles: Roles): Step[] {
  const languages = languagesOf(roles.tokenizer);
  const first = added(
    tokenize,
    'tokenize',
    { ...languages, lowercase: false },
    { pairs: [{ text: true }] },
  );
  const sentences = [outputOf(first)];
  const spelt = added(spellOut, 'spell-out', {}, { sentences });
  const inner = steps.map((step): Step => {
    const inputs = Object.entries(step.inputs).map(([port, own = []]): [string, Input[]] => [
      port,
      own.map((input) => ('text' in input ? outputOf(spelt) : input)),
    ]);
    // The text has been taken apart already, and a built-in step would do that a second time.
    const asked = (order: Order): Order => ({ ...order, handling: undefined });
    return { ...step, inputs: Object.fromEntries(inputs), ...(!step.module && { asked }) };
  });
  const hints = recallAfter(first, 'corrections', { sentences, corrections: [corrections] });
  const lists = added(readBack, 'read-back', {}, { sentences, translations: [output] });
  const last = added(
    detokenize,
    'detokenize',
    { target: languages.target },
    { nbest: [outputOf(lists)], sentences, hints: [outputOf(hints)] },
  );
  return [first, spelt, ...inner, hints, lists, last];
}

/** The way from edits to the terms that they have changed, for a model that has a `recall` of ctxsmt's. */
export function termsStep({ bundle }: Plan): Step | undefined {
  const own = bundle.steps.find(({ run }) => run.definition === recall.definition);
  return own && added(editedTerms, 'terms', own.params, { ...own.inputs, edits: [{ text: true }] });
}

/** Gives the last step its estimates: the model's own, or else those of default weights. */
function withEstimates(bundle: OpenBundle, decoder?: Step): OpenBundle {
  const last = rolesOf(bundle).detokenizer;
  if (!last) return bundle;
  const {
    table,
    lm,
    hints = last.inputs.hints,
    corpora,
    sentences = last.inputs.sentences,
  } = decoder?.inputs ?? {};
  const own = bundle.step(types.nbest, types.estimates);
  const step =
    own ?? added(confidence, 'confidence', {}, { nbest: last.inputs.nbest, sentences, table, lm });
  // The decoder may have been lent a `recall` that the model was not trained with.
  const lent =
    step.run.definition === confidence.definition ? withInputs(step, { hints, corpora }) : step;
  return bundle.withSteps([
    ...bundle.steps.filter((other) => other !== own && other !== last),
    { ...lent, when: ({ isUnjudged }: Order) => !isUnjudged },
    withInputs(last, { estimates: [outputOf(step)] }),
  ]);
}

export function planOf(stored: OpenBundle): Plan {
  const { bundle, ...learning } = withRecall(migrated(stored));
  const roles = rolesOf(bundle);
  const { tokenizer, detokenizer } = roles;
  if (!tokenizer || !hasUsualEnds(bundle, roles)) {
    const steps = bridged(bundle, roles);
    const whole = bundle.withSteps(steps, outputOf(steps[steps.length - 1]));
    return {
      ...learning,
      bundle: withEstimates(whole),
      roles,
      sentences: outputOf(steps[0]),
      isBridged: true,
    };
  }
  // A user's stage in between may not pass a layout on, and the tokenizer's sentences have it.
  const sentences = outputOf(tokenizer);
  const direct = bundle.withSteps(
    bundle.steps.map((step) =>
      step === detokenizer ? withInputs(step, { sentences: [sentences] }) : step,
    ),
  );
  const judged = withEstimates(direct, roles.decoder);
  return { ...learning, bundle: judged, roles: rolesOf(judged), sentences, isBridged: false };
}
