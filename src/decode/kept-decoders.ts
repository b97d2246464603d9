import { Kept } from '../collections/kept.js';
import { Decoder, type System } from './decoder.js';

const decoders = new Kept<Decoder>(4);

/**
 * A decoder that this thread has used before, if it has one for `name`. It is much quicker than a new
 * one, since it remembers how rules score. Its translations are the same.
 */
export function keptDecoder(name: string, system: System): Decoder {
  return decoders.get(name, () => new Decoder(system));
}
