import type { Feature } from '../feature.js';

/** −1 for each source word jumped over. The state is where the last phrase ended. */
export function distortion(): Feature {
  return {
    weights: { distortion: 0.3 },
    order: {
      initial: () => 0,
      extend(lastEnd, { start, end }, tally) {
        tally.add(0, -Math.abs(start - lastEnd));
        return end;
      },
    },
  };
}
