/** The paper's eight derivations, and the near ones that stand in where an electrode is missing. */
import { mirrorElectrode } from '../eeg/electrodes.ts';

/** Table 1 of Varatharajah 2021. Each region has its left derivation first, and then stand-ins from the nearest. */
const REGIONS = [
  { anterior: true, choices: ['F7-F3', 'F3-Fz'] },
  { anterior: true, choices: ['T7-C3', 'T7-F7', 'C3-Cz'] },
  { anterior: false, choices: ['P7-P3', 'P7-T7'] },
  { anterior: false, choices: ['O1-P3', 'O1-P7', 'P3-Pz'] },
].map(({ anterior, choices }) => ({ anterior, pairs: choices.map((left) => [left, mirrorElectrode(left)]) }));

/** Every list of derivations runs from front to back, each left one before its right. */
export const PAPER_DERIVATIONS = REGIONS.flatMap(({ pairs }) => pairs[0]);
export const KNOWN_DERIVATIONS = REGIONS.flatMap(({ pairs }) => pairs.flat());

export function isAnterior(derivation: string): boolean {
  return REGIONS.some(({ anterior, pairs }) => anterior && pairs.flat().includes(derivation));
}

/** For each region, the first pair that can be had on both sides. Empty unless there is one in front and one behind. */
export function chooseDerivations(isAvailable: (derivation: string) => boolean): string[] {
  const chosen = REGIONS.flatMap(({ pairs }) => pairs.find((pair) => pair.every(isAvailable)) ?? []);
  return new Set(chosen.map(isAnterior)).size === 2 ? chosen : [];
}

/** How a choice departs from the paper's, or null when it does not. */
export function departuresText(derivations: readonly string[]): string | null {
  const departures = REGIONS.flatMap(({ pairs }) => {
    const used = pairs.find(([left]) => derivations.includes(left));
    if (used === pairs[0]) return [];
    const wanted = pairs[0].join(' and ');
    return used ? `${used.join(' and ')} in place of ${wanted}` : `nothing in place of ${wanted}`;
  });
  return departures.length > 0 ? `The score uses ${departures.join('; ')}.` : null;
}
