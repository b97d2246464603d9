/** Tells the messages of a JSON or YAML file from its data. */

/** A key that ends in one of these words names something for the program. */
const DATA_KEYS = new Set(
  (
    'id ids uuid key slug ref type kind icon image img src href url uri link path route file ' +
    'class style color variant size align position layout theme mode role target ' +
    'dir direction orientation placement alignment display overflow cursor weight font ' +
    'method action event component status code locale lang language currency version format'
  ).split(' '),
);
/** One word as programs write it. A label starts with a capital, as in `"type": "Type"`. */
const IDENTIFIER = /^(?:[a-z\d#/.][!-~]*|[A-Z\d]+(?:[_-][A-Z\d]+)+|[A-Z][a-z]+[A-Z]\w*)$/;
const LITERAL = /^(?:true|false|null|[a-z][a-z\d+]*:\/\/\S+|#[\da-fA-F]{3,8})$/;
/** A list of fonts ends in a generic one, and a length of CSS stands among keywords alone. */
const STYLE =
  /, ?(?:(?:sans-)?serif|monospace|cursive|system-ui)$|^(?:(?:-?[\d.]+(?:px|r?em)|0) )+(?:auto|(?:solid|dashed|dotted)(?: \S+)?)$/;
/** Several words in capitals name a font, unless they speak of one. */
const FONTS = /^(?!.*(?:Font|Typeface|Family))[A-Z][\w-]*(?:,? [A-Z\d][\w-]*)+$/;

/** An item of a list has the list's key. */
export function isText(key: string, value: string): boolean {
  if (LITERAL.test(value) || STYLE.test(value)) return false;
  if (/font(?:[_-]?(?:family|name|face))?$/i.test(key) && !key.includes(' ') && FONTS.test(value))
    return false;
  const word =
    /(?:[A-Z]?[a-z]+|[A-Z]+)$/
      .exec(key.slice(-30).replace(/(?<=.)_?[nN]ame$/, ''))?.[0]
      .toLowerCase() ?? '';
  // Where the keys are the source's own words, `"file": "file"` is a message, and so is any whole phrase.
  const isOwnKey = value === word || value === key || key.includes(' ');
  const isName = IDENTIFIER.test(value) || (word === 'id' && /^\S+\d$/.test(value));
  return isOwnKey || !(isName && (DATA_KEYS.has(word) || DATA_KEYS.has(key.toLowerCase())));
}
