/** How text is taken apart on its way into a model. */
export interface Handling {
  split: boolean;
  marks: boolean;
  accelerators: boolean;
}

/** What the user of a model folder asks for. Each stage that is concerned `adapt`s its params to it. */
export interface TranslationRequest {
  /** Absent if the text has been taken apart already. */
  handling?: Handling;
  verbatim: boolean;
  /** How many translations of each sentence are wanted, with their rules and word alignments. */
  nbest?: number;
}
