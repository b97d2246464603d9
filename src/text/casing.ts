import { sharedArray, sharedCopy, withRoom } from '../collections/arrays.js';
import { NOT_FOUND, PairTable, type PairTableData } from '../collections/pair-table.js';
import { verbatimText } from './verbatim.js';
import { Vocabulary, type VocabularyData } from './vocabulary.js';

/** How the words of a language are cased in the middle of a sentence. */
export interface CasingModel {
  /** Lowercased words and their cased forms. */
  forms: VocabularyData;
  /** For each lowercased word, its commonest form, or -1 if it only ever opened a sentence. */
  usual: Int32Array;
  /** Pairs (word before, word) in which another form wins: German "das Essen", "wir essen". */
  contexts: PairTableData;
  formInContext: Int32Array;
  /** Whether most sentences start with a capital. */
  capitalStart: boolean;
}

/** Tags and placeholders are no words. */
const HAS_WORD = /^(?!\P{L}?(?:<.*>|\{_\d+\})\P{L}?$).*[\p{L}\p{N}]/u;
const ENDS_SENTENCE = /^\P{L}?[.!?]\P{L}?$/u;

/** A token as the models see it: in lower case, and with one kind of apostrophe, so that `n’t` is `n't`. */
export function lowercase(token: string): string {
  if (!/[İ’]/.test(token)) return token.toLowerCase();
  // The default mapping turns İ into two characters, which no capitalisation would undo.
  return token.replaceAll('İ', 'i').replaceAll('’', "'").toLowerCase();
}

/** For each token, whether it is the first word of a sentence, where case says nothing of the word. */
function sentenceStarts(tokens: readonly string[]): boolean[] {
  let waiting = true;
  return tokens.map((token) => {
    const isWord = HAS_WORD.test(token);
    const starts = waiting && isWord;
    waiting = isWord ? false : waiting || ENDS_SENTENCE.test(token);
    return starts;
  });
}

/** Counts votes for forms, and keeps the leading form of each key. */
class Tally {
  leaders: Int32Array = new Int32Array(0);
  private leaderVotes: Int32Array = new Int32Array(0);
  private votes: Int32Array = new Int32Array(0);
  private readonly pairs = new PairTable();

  vote(key: number, form: number): void {
    const pair = this.pairs.add(key, form);
    this.votes = withRoom(this.votes, pair + 1);
    this.leaders = withRoom(this.leaders, key + 1);
    this.leaderVotes = withRoom(this.leaderVotes, key + 1);
    if (++this.votes[pair] <= this.leaderVotes[key]) return;
    this.leaderVotes[key] = this.votes[pair];
    this.leaders[key] = form;
  }

  leader(key: number): number {
    return this.leaderVotes[key] > 0 ? this.leaders[key] : NOT_FOUND;
  }
}

export class CasingTrainer {
  private readonly forms = new Vocabulary();
  private readonly bigrams = new PairTable();
  private readonly byWord = new Tally();
  private readonly byBigram = new Tally();
  private capitalLead = 0;

  add(tokens: readonly string[]): void {
    const starts = sentenceStarts(tokens);
    let before = NOT_FOUND;
    tokens.forEach((token, i) => {
      const lower = lowercase(token);
      const word = this.forms.add(lower);
      if (starts[i]) {
        this.capitalLead += token === lower ? -1 : 1;
      } else {
        const form = this.forms.add(token);
        this.byWord.vote(word, form);
        this.byBigram.vote(this.bigrams.add(before, word), form);
      }
      before = word;
    });
  }

  build(): CasingModel {
    const usual = sharedArray(Int32Array, this.forms.size);
    for (let word = 0; word < usual.length; word++) usual[word] = this.byWord.leader(word);
    const contexts = new PairTable();
    const formInContext: number[] = [];
    for (let bigram = 0; bigram < this.bigrams.size; bigram++) {
      const word = this.bigrams.second(bigram);
      if (this.byBigram.leader(bigram) === usual[word]) continue;
      contexts.add(this.bigrams.first(bigram), word);
      formInContext.push(this.byBigram.leader(bigram));
    }
    return {
      forms: this.forms.data(),
      usual,
      contexts: contexts.data(),
      formInContext: sharedCopy(Int32Array.from(formInContext)),
      capitalStart: this.capitalLead > 0,
    };
  }
}

function capitalize(token: string, language: string): string {
  if (language === 'nl' && token.startsWith('ij')) return `IJ${token.slice(2)}`;
  const locale = language === 'tr' || language === 'az' ? language : 'en';
  return token.replace(/^\p{Ll}/u, (letter) => letter.toLocaleUpperCase(locale));
}

export class Recaser {
  private readonly forms: Vocabulary;
  private readonly contexts: PairTable;

  constructor(
    private readonly model: CasingModel,
    private readonly language: string,
  ) {
    this.forms = new Vocabulary(model.forms);
    this.contexts = new PairTable(model.contexts);
  }

  /**
   * Restores the case of a translation. A word that the model has not seen takes the form that it
   * had in `source`, and a source that starts in lower case gives a translation that does.
   */
  recase(tokens: readonly string[], source: readonly string[]): string[] {
    const starts = sentenceStarts(tokens);
    const lowerStart = /^\p{Ll}\P{Lu}*$/u.test(source.find((token) => HAS_WORD.test(token)) ?? '');
    const firstStart = starts.indexOf(true);
    let before = NOT_FOUND;
    return tokens.map((token, i) => {
      const word = this.forms.find(token);
      const form = this.formOf(before, word) ?? source.find((s) => lowercase(s) === token) ?? token;
      before = word;
      const capital = starts[i] && this.model.capitalStart && !(lowerStart && i === firstStart);
      return capital && form === token && !verbatimText(token)
        ? capitalize(form, this.language)
        : form;
    });
  }

  private formOf(before: number, word: number): string | undefined {
    if (word === NOT_FOUND) return undefined;
    const context = this.contexts.find(before, word);
    const form = context === NOT_FOUND ? this.model.usual[word] : this.model.formInContext[context];
    return form === NOT_FOUND ? undefined : this.forms.word(form);
  }
}
