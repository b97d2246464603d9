import { z } from 'zod';
import { resourcesSchema } from '../../graph/pipeline/resources.js';
import { nodeSchema, pipelineSchema, unfilledResources } from '../../graph/pipeline/schema.js';
import { loadStage } from '../../graph/stage-module.js';
import { inputPorts, type Stage } from '../../graph/stage.js';
import { catalog } from '../../stages/catalog.js';
import { paramsJsonSchema } from '../describe-stage.js';
import { printLines } from '../output.js';

const VAR_OR_DEFAULT = [{ type: 'string', pattern: '\\$' }, { type: 'null' }];

/** The properties of an object's schema, each of which may also be a var. */
function withVars({ properties = {} }: { properties?: object }): unknown[][] {
  return Object.entries(properties).map(([name, schema]: [string, unknown]) => [
    name,
    {
      description: (schema as { description?: string }).description,
      anyOf: [schema, ...VAR_OR_DEFAULT],
    },
  ]);
}

function closed(entries: unknown[][]): object {
  return { properties: Object.fromEntries(entries) as object, additionalProperties: false };
}

/** What a node must look like if it names this stage. */
function ruleFor(stage: Stage): object {
  const params = withVars(paramsJsonSchema(stage));
  const inputs = [...inputPorts(stage.definition)].map(([name, { type }]) => [
    name,
    { description: type.name },
  ]);
  return {
    if: { properties: { stage: { const: stage.definition.name } } },
    then: { properties: { params: closed(params), inputs: closed(inputs) } },
  };
}

export async function schema(): Promise<void> {
  const stages = await Promise.all([...catalog.stages.values()].map(loadStage));
  const whole = z.toJSONSchema(pipelineSchema(catalog), {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema === nodeSchema.shape.stage) jsonSchema.examples = [...catalog.stages.keys()];
      if (zodSchema === unfilledResources)
        Object.assign(jsonSchema, closed(withVars(z.toJSONSchema(resourcesSchema))));
      if (zodSchema === nodeSchema)
        jsonSchema.allOf = stages.map(ruleFor) as typeof jsonSchema.allOf;
    },
  });
  await printLines([JSON.stringify(whole, null, 2)]);
}
