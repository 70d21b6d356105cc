export const VOLTAGE_UNITS = ['nV', 'uV', 'mV', 'V'] as const;

/** Micro is also met as what UTF-8, DOS, Shift-JIS and GBK spellings of it become in another code page. */
const PREFIXES: readonly (readonly [RegExp, number])[] = [
  [/^(u|µ|μ|micro|мк|âµ|î¼|æ|ƒê|¦ì|\uFFFD)$/, 1],
  [/^(m|milli|м)$/, 1e3],
  [/^(n|nano)$/, 1e-3],
  [/^$/, 1e6],
];

/** Microvolts in one of the unit, or null when it is not a voltage. */
export function microvoltsPer(unit: string): number | null {
  const prefix = /^[[(]?(.*?)[ -]?(v|volts?|в)[\])]?$/.exec(unit.trim().toLowerCase())?.[1];
  return prefix === undefined ? null : (PREFIXES.find(([spelling]) => spelling.test(prefix))?.[1] ?? null);
}

/** Whether the unit field says nothing, as against naming some other quantity. */
export function isUnstated(unit: string): boolean {
  return /^(|n\/?a|none|unknown|[?-]+|a\.?u\.?|adu|counts?)$/i.test(unit.trim());
}
