import { Decoder, type TextOrigin } from '../../files/decoder.js';
import { declaredEncoding, iconv, markedEncoding } from '../../files/encodings.js';
import type { Adapter, Opened } from './adapter.js';

/** A file declares its encoding near its start. */
const HEAD_BYTES = 1 << 16;

/** A file's text, and what it takes to write it as it was. */
interface Decoded {
  text: string;
  encoding: string;
  hasMark: boolean;
}

/** Unlike a corpus, a document keeps its line ends and the spelling of its accents. */
export function decodeDocument(bytes: Buffer, origin: TextOrigin): Decoded {
  const head = bytes.subarray(0, HEAD_BYTES);
  const inPage = /<meta\s[^>]*charset\s*=\s*["']?(?!utf)([\w.:-]+)/i.exec(
    head.toString('latin1'),
  )?.[1];
  const declared = declaredEncoding(head) ?? inPage;
  const decoder = new Decoder({ ...origin, encoding: declared ?? origin.encoding });
  const text = (decoder.push(bytes) + decoder.end()).replace(/^\ufeff/, '');
  // A file of plain ASCII is in the encoding that it declares.
  const encoding = decoder.encoding ?? declared ?? 'utf-8';
  return { text, encoding, hasMark: markedEncoding(head) !== undefined };
}

/** Writes a file in the encoding that it had. If that lacks a letter and the format has no way to spell it, in UTF-8. */
function encodeDocument(
  { text, encoding, hasMark }: Decoded,
  adapter: Adapter,
  warn: (message: string) => void,
): Buffer {
  const whole = (hasMark ? '\ufeff' : '') + text;
  if (encoding === 'utf-8') return Buffer.from(whole);
  const lacking = [...new Set(text)].filter(
    (own) => iconv().decode(iconv().encode(own, encoding), encoding, { stripBOM: false }) !== own,
  );
  if (lacking.length === 0 || adapter.reference) {
    const spelled = lacking.reduce(
      (all, own) => all.replaceAll(own, adapter.reference?.(own) ?? own),
      whole,
    );
    return iconv().encode(spelled, encoding);
  }
  warn(`${encoding} has no ${lacking[0]}, so the translation is in UTF-8`);
  return Buffer.from(adapter.declareUtf8?.(whole) ?? whole);
}

/** A file as text, which can be written as the file was. */
export function openDocument(bytes: Buffer, adapter: Adapter, origin: TextOrigin): Opened {
  if (adapter.open) return adapter.open(bytes);
  const decoded = decodeDocument(bytes, origin);
  const warn = (message: string): void => origin.note?.(message);
  return {
    text: decoded.text,
    write: (text) => encodeDocument({ ...decoded, text }, adapter, warn),
  };
}
