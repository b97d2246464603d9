import { Kept, type Ticket } from '../collections/kept.js';
import { Decoder, type System } from './decoder.js';

const decoders = new Kept<Decoder>(4);

/**
 * A decoder that this thread has used before, if it has one for the ticket. It is much quicker than a new
 * one, since it remembers how rules score. Its translations are the same.
 */
export function keptDecoder(ticket: Ticket, system: System): Decoder {
  return decoders.get(ticket, () => new Decoder(system));
}
