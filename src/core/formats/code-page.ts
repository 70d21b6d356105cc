/** Tells the code page of text that is not Unicode, from which byte pairs are everyday characters in each. */

export const WESTERN = 'windows-1252';

const SNIFF_BYTES = 65_536;
/** The share of a text's characters that must be everyday ones. */
const COMMON_SHARE = 0.75;
/** Two in five common Chinese characters lie past the Korean syllables, so this many without one is no chance. */
const FEWEST_TO_TELL_KOREAN = 10;

function decodes(bytes: Uint8Array, codePage: string): boolean {
  try {
    // Streaming forgives a last character that a fixed field has cut in half.
    new TextDecoder(codePage, { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** `common` matches a character in the bytes taken as Latin-1. Western text never has two side by side. */
function fits(raw: string, character: RegExp, common: string): boolean {
  const characters = raw.match(character) ?? [];
  const isCommon = new RegExp(`^(${common})$`);
  return (
    new RegExp(`(${common}){2}`).test(raw) &&
    characters.filter((pair) => isCommon.test(pair)).length >= COMMON_SHARE * characters.length
  );
}

/** Japanese, Chinese, Korean or Cyrillic where the bytes show it, and otherwise Western European. */
export function guessCodePage(text: Uint8Array): string {
  const bytes = text.subarray(0, SNIFF_BYTES);
  const raw = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  const kanaOrKanji = '[\\x81-\\x83\\x88-\\x98][\\x40-\\xfc]';
  if (fits(raw, /[\x81-\x9f\xe0-\xfc][^]/g, kanaOrKanji) && decodes(bytes, 'shift_jis')) return 'shift_jis';
  if (fits(raw, /[\x80-\xff][^]/g, '[\\xa1-\\xa3\\xb0-\\xd7][\\xa1-\\xfe]') && decodes(bytes, 'gbk')) {
    const leads = (raw.match(/[\x80-\xff][^]/g) ?? []).map((pair) => pair.charCodeAt(0));
    const isKorean = new Set(leads).size >= FEWEST_TO_TELL_KOREAN && leads.every((lead) => lead <= 0xc8);
    if (isKorean) return 'euc-kr';
    // Capitals in Cyrillic fall here too, but never use the lower half of the second byte.
    if (leads.length < FEWEST_TO_TELL_KOREAN || /[\xa1-\xbf]/.test(raw)) return 'gbk';
  }
  const high = raw.replaceAll(/\p{ASCII}/gu, '').length;
  const inWords = (raw.match(/[\xc0-\xff]{3,}/g) ?? []).join('').length;
  return high > 0 && inWords >= COMMON_SHARE * high ? 'windows-1251' : WESTERN;
}
