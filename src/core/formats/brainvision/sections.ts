/** The INI-like text that BrainVision headers and marker files share. */
import { type ByteSource, readBytes } from '../bytes.ts';
import { type IniSections, sectionsOf } from '../ini.ts';
import { decodeText, isEncoding, wholeText } from '../text.ts';

const SNIFF_BYTES = 2048;

export function brainVisionKind(source: ByteSource): 'header' | 'markers' | null {
  const { text } = decodeText(readBytes(source, 0, SNIFF_BYTES));
  const title = /^\W*Brain\s?Vision.{0,40}?(Header|Marker)\s?File/im.exec(text)?.[1];
  if (title) return /header/i.test(title) ? 'header' : 'markers';
  if (/^\s*\[Marker Infos\]/im.test(text)) return 'markers';
  return /^\s*\[Common Infos\]/im.test(text) ? 'header' : null;
}

function declaredCodePage(text: string): string | undefined {
  const name = /^[ \t]*Codepage[ \t]*=[ \t]*(\S+)/im.exec(text)?.[1] ?? '';
  const aliases: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };
  const number = /^(?:cp)?(\d+)$/i.exec(name)?.[1];
  const encoding = number ? (aliases[number] ?? `windows-${number}`) : name;
  return !/utf/i.test(encoding) && isEncoding(encoding) ? encoding : undefined;
}

export function readSections(source: ByteSource, codePage?: string): IniSections {
  return sectionsOf(
    wholeText(source, codePage ?? declaredCodePage(decodeText(readBytes(source, 0, SNIFF_BYTES)).text)),
  );
}

/** A comma inside a field is written `\1`. */
export function splitFields(value: string): string[] {
  return value.split(',').map((field) => field.replaceAll('\\1', ',').trim());
}

export function escapeField(text: string): string {
  return text.replaceAll(',', '\\1').replaceAll(/\p{Cc}+/gu, ' ');
}
