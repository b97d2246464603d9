import { newTicket, nextEdition, type Ticket } from '../../core/collections/kept.js';
import type { SendableSystem } from './feature-models.js';

/** What a decoder remembers grows with the text, so an endless stream gets a new one after this many batches. */
const BATCHES_PER_DECODER = 200;

/** Gives the ticket of a decoder for one more batch. */
export type Tickets = () => Ticket;

/** By table, the system that it last served in. */
const lastUses = new WeakMap<object, { parts: unknown[]; tickets: Tickets }>();

function newTickets(): Tickets {
  let [ticket, batches] = [newTicket(), 0];
  return () => (++batches % BATCHES_PER_DECODER === 0 ? (ticket = nextEdition(ticket)) : ticket);
}

/** A model folder runs `decode` anew for each batch of text. With the same system, each run goes on with the tickets of the last. */
export function ticketsFor({ table, lm, corpora, features, ...settings }: SendableSystem): Tickets {
  const parts = [
    JSON.stringify(settings),
    lm,
    corpora,
    ...features.flatMap(({ model, code }) => [model, code]),
  ];
  const last = lastUses.get(table);
  if (last?.parts.length === parts.length && last.parts.every((part, k) => part === parts[k]))
    return last.tickets;
  const tickets = newTickets();
  lastUses.set(table, { parts, tickets });
  return tickets;
}
