/** The BLEU scores that the papers report, by the variant that repeats each system. */

/** Haque, Naskar, van den Bosch and Way (2009), Dutch to English. */
export const HAQUE_2009 = {
  baseline: 32.39,
  word: 32.48,
  pos: 33.07,
  'pos-no-focus': 33.29,
  'word+pos': 32.59,
  pr: 32.69,
  ir: 32.61,
  'pr+pw': 32.74,
  'pr+ir': 33.06,
  'pr+ir+pw': 32.79,
  'pr+ir+word': 33.05,
  'pr+ir+pos': 33.3,
  'pr+ir+pos-no-focus': 33.39,
  'pr+ir+pos-no-focus-tribl': 33.39,
};

/** Haque, Naskar, van den Bosch and Way (2010), English to Dutch. */
export const HAQUE_2010 = {
  baseline: 21.92,
  word: 22.33,
  pos: 22.39,
  ccg: 22.65,
  ltag: 22.55,
  'word+pos': 22.22,
  'word+ccg': 22.9,
  'word+ltag': 23.3,
  'word+ccg+ltag': 23.0,
};

/** Its table 3: how many distinct entries, and how many occurrences. */
export const HAQUE_2010_COUNTS = { rule: [6_761_376, 11_603_617], phrase: [1_988_504, 3_817_252] };

/** Hassan, Sima'an and Way (2007), Arabic to English, with the large training corpus. */
export const HASSAN_2007 = { baseline: 44.18, 'ccg-gram': 46.88 };

/** Ma and McKeown (2013), Chinese to English. */
export const MA_2013 = {
  'best-single': 30.16,
  baseline: 30.89,
  sdlm1: 31.29,
  sdlm2: 31.25,
  sdlm3: 31.25,
  sdlm4: 31.44,
  sdlm5: 31.39,
  'sdlm3+4+5': 31.61,
};
