# ctxsmt run examples/fertility.yaml --out out
include: { pipeline: quickstart, variants: [baseline] }
variants:
  fertility: { featureModels: [{ stage: ./fertility.mjs, inputs: align }] }
