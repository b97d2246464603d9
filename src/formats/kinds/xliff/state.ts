/* How the standard and each tool say how far a translation has come, and how they mark a machine's. */
import type { Declared, ReviewState, Verdict } from '../../../core/segments/segment.js';
import type { Attributes } from '../../xml/edits.js';
import { attributeOf, childOf, lineageOf, nameOf, type XmlElement } from '../../xml/tree.js';
import { isOurNote } from './notes.js';
import type { Protection } from './protection.js';

/** One segment of a unit. */
export interface Slot {
  /** The `segment` of version 2, or the `trans-unit` of 1.2. */
  holder: XmlElement;
  /** Each is the element of that name, or the marker of one sentence in it. */
  source: XmlElement;
  target?: XmlElement;
  /** Trados keeps the state of each sentence in an element beside the target. */
  trados?: XmlElement;
  declared: Declared;
  protection: Protection;
}

/** The qualifiers of version 1.2 that we give a draft, by its origin. */
const QUALIFIERS: Partial<Record<Verdict['origin'], string>> = {
  correction: 'exact-match',
  memory: 'exact-match',
  'near-match': 'fuzzy-match',
};
const SUGGESTION = 'mt-suggestion';
/** Tools fill a target in such a state with a copy of the source. */
const OPEN = /^(?:new|needs-translation|initial)$/;
const CLOSED = /^(?:final|signed-off|reviewed)$/;
/** A tool may coin states of its own, such as `x-draft` or `acme:mt`, so their words are looked at. */
const UNCONFIRMED =
  /(?<![a-z])(?:needs|n?mt(?![a-z])|machine|fuzzy|draft|unreviewed|pre-?translated)/i;

export function isBlank(element?: XmlElement): boolean {
  return !element || (element.children.length === 0 && element.text.trim() === '');
}

/** A tool that keeps its own record leaves the standard's attributes as it found them, so that record decides. */
function toolState({ holder, trados }: Slot): ReviewState | undefined {
  const { conf, origin } = trados?.attributes ?? {};
  if (conf && conf !== 'Unspecified')
    return /^(?:Translated|Approved)/.test(conf) ? 'translated' : 'draft';
  if (origin) return origin === 'source' ? 'untranslated' : 'draft';

  const memoq = attributeOf(holder, 'status') ?? '';
  if (memoq === 'NotStarted') return 'untranslated';
  if (/Confirmed$|^Proofread/.test(memoq)) return 'translated';
  if (/Edited$|^(?:Pre|Machine)Translated$|^Assembled|^Rejected$/i.test(memoq)) return 'draft';

  const phrase = attributeOf(holder, 'confirmed');
  if (phrase === undefined) return undefined;
  return /^(?:0|false)$/.test(phrase) ? 'draft' : 'translated';
}

function standardState({ holder }: Slot): ReviewState {
  const { approved, subState } = holder.attributes;
  const own = childOf(holder, 'target')?.attributes ?? {};
  const { state = holder.attributes.state ?? '', 'state-qualifier': detail = subState ?? '' } = own;
  if (OPEN.test(state)) return 'untranslated';
  if (/reject/i.test(state + detail)) return 'draft';
  if (approved === 'yes' || CLOSED.test(state)) return 'translated';
  if (approved === 'no' || UNCONFIRMED.test(state)) return 'draft';
  // Weblate and others confirm a suggestion by changing its state, and leave the qualifier behind.
  if (state === 'translated' && (detail === SUGGESTION || holder.children.some(isOurNote)))
    return 'translated';
  return UNCONFIRMED.test(detail) ? 'draft' : 'translated';
}

function isLocked(element: XmlElement): boolean {
  const { approved, state = '' } = element.attributes;
  const locked = attributeOf(element, 'locked') ?? '';
  return approved === 'yes' || CLOSED.test(state) || /^(?:true|yes|1|locked)$/i.test(locked);
}

/** Only a segment that is `translated` is learnt from, and only one that is `untranslated` is filled in. */
export function stateOf(slot: Slot): ReviewState {
  const { holder, source, target, trados, protection } = slot;
  if (protection.covers(source.start, source.end)) return 'locked';
  const state = isBlank(target) ? 'untranslated' : (toolState(slot) ?? standardState(slot));
  if (state !== 'untranslated') return state;
  const around = [...lineageOf(holder), childOf(holder, 'target'), trados];
  return around.some((own) => own && isLocked(own)) ? 'locked' : state;
}

/** The attributes that mark the slots of one holder as a machine's drafts. */
export function machineMarks(
  slots: readonly Slot[],
  verdict?: Verdict,
): {
  holder: Attributes;
  target: Attributes;
  trados: Attributes;
} {
  const [{ holder }] = slots;
  const qualifier = verdict && QUALIFIERS[verdict.origin];
  const percent = qualifier && (verdict.percent ?? 100);
  const trados = {
    conf: 'Draft',
    origin: 'mt',
    'origin-system': 'ctxsmt',
    percent: percent?.toString(),
  };
  if (holder.name === 'segment')
    return { holder: { state: 'translated', subState: 'ctxsmt:mt' }, target: {}, trados };

  const tools: Attributes = {};
  const [memoq, phrase] = ['status', 'confirmed'].map((name) => nameOf(holder, name));
  if (memoq && toolState({ ...slots[0], trados: undefined })) tools[memoq] = 'MachineTranslated';
  if (phrase) {
    tools[phrase] = '0';
    tools[phrase.replace(/confirmed$/, 'trans-origin')] = 'mt';
  }
  // A state on the target would speak for the other sentences of the paragraph too.
  const needsState =
    slots.some((slot) => !slot.trados) || childOf(holder, 'target')?.attributes.state;
  const target = { state: 'needs-review-translation', 'state-qualifier': qualifier ?? SUGGESTION };
  return { holder: tools, target: needsState ? target : {}, trados };
}
