/** Names a class by its size and place, as "medium, left temporal". */
import { canonicalElectrode, electrodeSide } from '../../eeg/electrodes.ts';
import { fieldOf, type Template } from '../template.ts';

/** Peak to trough, from the largest down. */
const SIZES_UV = [
  ['high', 150],
  ['medium', 50],
  ['low', 0],
] as const;
/** The first pattern that fits an electrode's name gives its region. */
const REGIONS = [
  [/^(N?Fp|N)/, 'frontopolar'],
  [/^(F(7|8|9|10)|F?FT|T[12]$)/, 'anterior temporal'],
  [/^(P(7|8|9|10)|TP)/, 'posterior temporal'],
  [/^T/, 'temporal'],
  [/^(FC|C)/, 'central'],
  [/^(AF|F)/, 'frontal'],
  [/^(PO|O|I)/, 'occipital'],
  [/^P/, 'parietal'],
] as const;
/** A discharge is bilateral when the mirror electrode has this share of it. */
const BILATERAL_SHARE = 0.7;

export function peakToTroughUv({ waveforms, target }: Template): number {
  return Math.max(...waveforms[target]) - Math.min(...waveforms[target]);
}

function placeOf(template: Template): string {
  const name = template.names[template.target];
  const electrode = canonicalElectrode(name.split('-')[0]);
  const region = electrode && REGIONS.find(([pattern]) => pattern.test(electrode))?.[1];
  if (!region) return name;
  const mirror = name.replace(/\d+/g, (number) =>
    String(Number(number) + (Number(number) % 2 === 1 ? 1 : -1)),
  );
  const field = fieldOf(template);
  const isBilateral =
    mirror !== name && field[template.names.indexOf(mirror)] / field[template.target] > BILATERAL_SHARE;
  return `${isBilateral ? 'bilateral' : electrodeSide(electrode)} ${region}`;
}

export function classNameOf(template: Template): string {
  const size = SIZES_UV.find(([, least]) => peakToTroughUv(template) >= least)![0];
  return `${size}, ${placeOf(template)}`;
}

/** Numbers the names that repeat or are already taken. */
export function distinctNames(names: readonly string[], taken: readonly string[] = []): string[] {
  const used = new Set(taken);
  return names.map((name) => {
    let distinct = name;
    for (let number = 2; used.has(distinct); number++) distinct = `${name} ${number}`;
    used.add(distinct);
    return distinct;
  });
}
