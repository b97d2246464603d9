import { z } from 'zod';
import { nodeSchema, pipelineSchema } from '../../graph/pipeline/schema.js';
import { loadStage } from '../../graph/stage-module.js';
import { inputPorts, type Stage } from '../../graph/stage.js';
import { catalog } from '../../stages/parts/catalog.js';
import { paramsJsonSchema } from '../describe-stage.js';
import { printLines } from '../output.js';

const VAR_OR_DEFAULT = [{ type: 'string', pattern: '\\$' }, { type: 'null' }];

/** What a node must look like if it names this stage. */
function ruleFor(stage: Stage): object {
  const params = Object.entries(paramsJsonSchema(stage).properties ?? {}).map(([name, schema]) => [
    name,
    {
      description: (schema as { description?: string }).description,
      anyOf: [schema, ...VAR_OR_DEFAULT],
    },
  ]);
  const inputs = [...inputPorts(stage.definition)].map(([name, { type }]) => [
    name,
    { description: type.name },
  ]);
  const closed = (entries: unknown[][]): object => ({
    properties: Object.fromEntries(entries) as object,
    additionalProperties: false,
  });
  return {
    if: { properties: { stage: { const: stage.definition.name } } },
    then: { properties: { params: closed(params), inputs: closed(inputs) } },
  };
}

export async function schema(): Promise<void> {
  const stages = await Promise.all([...catalog.stages.values()].map(loadStage));
  const whole = z.toJSONSchema(pipelineSchema, {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema === nodeSchema.shape.stage) jsonSchema.examples = [...catalog.stages.keys()];
      if (zodSchema === nodeSchema)
        jsonSchema.allOf = stages.map(ruleFor) as typeof jsonSchema.allOf;
    },
  });
  await printLines([JSON.stringify(whole, null, 2)]);
}
