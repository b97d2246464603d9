import { newTicket, type Ticket } from '../../collections/kept.js';
import type { SendableSystem } from './feature-models.js';

/** What a decoder remembers grows with the text, so an endless stream gets a new one after this many batches. */
const BATCHES_PER_DECODER = 200;

/** By table, the system that it last served in. */
const lastUses = new WeakMap<object, { parts: unknown[]; ticket: Ticket; batches: number }>();

/** The ticket of a decoder for one more batch. A model folder runs `decode` anew for each batch of text, and still keeps its decoder. */
export function ticketFor({ table, lm, features, ...settings }: SendableSystem): Ticket {
  const parts = [
    JSON.stringify(settings),
    lm,
    ...features.flatMap(({ model, code }) => [model, code]),
  ];
  const last = lastUses.get(table);
  const isSame =
    last?.parts.length === parts.length && last.parts.every((part, k) => part === parts[k]);
  if (isSame && last.batches++ < BATCHES_PER_DECODER) return last.ticket;
  const ticket = newTicket();
  lastUses.set(table, { parts, ticket, batches: 1 });
  return ticket;
}
