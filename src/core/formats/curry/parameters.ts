/** The text of Curry's parameter, sensor and event files: blocks between NAME START and NAME END. */
import type { ByteSource } from '../bytes.ts';
import { entriesOf } from '../ini.ts';
import { linesOf, parseDecimal, wholeText } from '../text.ts';

/** Block names are in upper case, and keys in lower. */
export interface CurryText {
  settings: Map<string, Map<string, string>>;
  /** A blank line is an entry too. */
  lists: Map<string, string[]>;
}

export function readCurryText(sources: readonly ByteSource[], codePage?: string): CurryText {
  const { settings, lists }: CurryText = { settings: new Map(), lists: new Map() };
  let lines: string[] = [];
  let isInList = false;
  for (const line of sources.flatMap((source) => linesOf(wholeText(source, codePage)))) {
    const [, name, edge, isList] = /^\s*(\w+)\s+(START|END)(_LIST)?\s*(?:#.*)?$/i.exec(line) ?? [];
    // A remark such as "Seizure end" is no edge of a block.
    if (!edge || (isInList && !isList)) {
      lines.push(line.trim());
      continue;
    }
    const isStart = edge.toUpperCase() === 'START';
    if (!isList && !isStart)
      settings.set(
        name.toUpperCase(),
        new Map(entriesOf(lines).map(([key, value]) => [key.toLowerCase(), value])),
      );
    lines = [];
    isInList = Boolean(isList) && isStart;
    if (isInList) lists.set(name.toUpperCase(), lines);
  }
  return { settings, lists };
}

export function numberRows({ lists }: CurryText, name: string): number[][] {
  return (lists.get(name) ?? []).filter(Boolean).map((line) => line.split(/[\s;]+/).map(parseDecimal));
}
