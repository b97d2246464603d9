// Runs a pipeline file, with its cache and its threads, and observes its progress.
//   node examples/run-pipeline.mjs minimal
import { runPipeline } from 'ctxsmt';

let [finished, planned] = [0, 0];

runPipeline(process.argv[2], { set: { window: 1 }, out: 'out' }).subscribe({
  next(event) {
    if (event.type === 'planned') planned = event.nodes.length;
    if (event.type === 'finished')
      console.log(`[${++finished}/${planned}] ${event.node}: ${event.status}`);
    if (event.type === 'warning') console.warn(event.message);
    if (event.type === 'done')
      for (const { variant, bleu } of event.run.results) console.log(`${variant}: BLEU ${bleu}`);
  },
  error(error) {
    console.error(error.message);
    process.exitCode = 1;
  },
});
