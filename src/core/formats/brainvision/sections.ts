/** The INI-like text that BrainVision headers and marker files share. */
import { type ByteSource, readBytes } from '../bytes.ts';
import { checkLimit } from '../stored.ts';
import { decodeText, isEncoding, linesOf } from '../text.ts';

/** Entries by section, in file order. Section names and keys are in lower case, without spaces. */
export type Sections = Map<string, [key: string, value: string][]>;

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

export function readSections(source: ByteSource, codePage?: string): Sections {
  checkLimit(source, 'eventTableBytes', source.size);
  const bytes = readBytes(source);
  const { text } = decodeText(
    bytes,
    codePage ?? declaredCodePage(decodeText(bytes.subarray(0, SNIFF_BYTES)).text),
  );
  const plain = (name: string): string => name.replaceAll(/\s/g, '').toLowerCase();
  const sections: Sections = new Map();
  let entries: [string, string][] = [];
  for (const line of linesOf(text).map((untrimmed) => untrimmed.replaceAll('\u00A0', ' ').trim())) {
    const title = /^\[([^\]]+)\]/.exec(line)?.[1];
    const equals = line.indexOf('=');
    if (title) {
      entries = sections.get(plain(title)) ?? [];
      sections.set(plain(title), entries);
    } else if (equals > 0 && !line.startsWith(';')) {
      entries.push([
        plain(line.slice(0, equals)),
        line
          .slice(equals + 1)
          .trim()
          .replace(/^"([^"]*)"$/, '$1'),
      ]);
    }
  }
  return sections;
}

export function setting(sections: Sections, section: string, key: string): string | undefined {
  return sections.get(section)?.find(([name]) => name === key.toLowerCase())?.[1];
}

/** A comma inside a field is written `\1`. */
export function splitFields(value: string): string[] {
  return value.split(',').map((field) => field.replaceAll('\\1', ',').trim());
}

export function escapeField(text: string): string {
  return text.replaceAll(',', '\\1').replaceAll(/\p{Cc}+/gu, ' ');
}
