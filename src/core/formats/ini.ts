/** Text in [sections] of key=value lines, as several formats keep their settings. */
import { linesOf } from './text.ts';

/** Entries by section, in file order. Section names and keys are in lower case, without spaces. */
export type IniSections = Map<string, [key: string, value: string][]>;

function plain(name: string): string {
  return name.replaceAll(/\s/g, '').toLowerCase();
}

/** The trimmed lines of each section, less blank ones and comments. */
export function sectionLines(text: string): Map<string, string[]> {
  const sections = new Map<string, string[]>();
  let lines: string[] = [];
  for (const line of linesOf(text).map((untrimmed) => untrimmed.replaceAll('\u00A0', ' ').trim())) {
    const title = /^"?\[([^\]]+)\](?!.*=)/.exec(line)?.[1];
    if (title) {
      lines = sections.get(plain(title)) ?? [];
      sections.set(plain(title), lines);
    } else if (line && !line.startsWith(';')) lines.push(line);
  }
  return sections;
}

/** The keys as they are spelt. */
export function entriesOf(lines: readonly string[] = []): [key: string, value: string][] {
  return lines.flatMap((line) => {
    const equals = line.indexOf('=');
    const value = line
      .slice(equals + 1)
      .trim()
      .replace(/^"([^"]*)"$/, '$1');
    return equals > 0 ? [[line.slice(0, equals).trim(), value]] : [];
  });
}

export function sectionsOf(text: string): IniSections {
  return new Map(
    sectionLines(text)
      .entries()
      .map(([title, lines]) => [title, entriesOf(lines).map(([key, value]) => [plain(key), value])]),
  );
}

export function setting(sections: IniSections, section: string, key: string): string | undefined {
  return sections.get(section)?.find(([name]) => name === key.toLowerCase())?.[1];
}
