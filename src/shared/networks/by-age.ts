/** A patient against a network reference, the same in the window, the terminal and the report. */
import { yearsText } from '../../core/eeg/age.ts';
import { MEASURE_NAMES, type MeasureName, MEASURES } from '../../core/networks/measures.ts';
import type { NetworkByAge } from '../../core/networks/network-age.analysis.ts';
import { type NetworkReference, subjectAgesText } from '../../core/networks/reference.ts';
import { GRAPH_METRIC_KEYS, GRAPH_METRICS } from '../../core/networks/standard-networks.ts';
import type { Figure } from '../figures/figure.ts';
import type { Palette } from '../figures/palette.ts';
import { formatPercent } from '../format.ts';
import { byAgeFigure } from './figures/by-age.ts';
import { ratioText, STATE_TITLES } from './wording.ts';

/** With fewer peers, more than one healthy value in ten lies outside their range, and saying so would mislead. */
const FEWEST_TO_FLAG = 19;

export const BY_AGE_HEADS = ['Network', ...Object.values(GRAPH_METRICS)];

export function referenceTitle({ name, settings, subjects }: NetworkReference): string {
  return `${name} (${STATE_TITLES[settings.state]}, ${subjectAgesText(subjects)})`;
}

/** Each cell is the patient's value, and then the range of their peers. */
export function byAgeRows({ metrics, reference, peers }: NetworkByAge): string[][] {
  return MEASURE_NAMES.map((measure, index) => [
    MEASURES[measure].title,
    ...GRAPH_METRIC_KEYS.map((key) => {
      const text = key === 'strength' ? (value: number | null) => formatPercent(value) : ratioText;
      const own = metrics[index][key];
      const others = peers.flatMap((peer) => reference.subjects[peer].metrics[index][key] ?? []);
      if (own === null || others.length === 0) return text(own);
      const [least, most] = [Math.min(...others), Math.max(...others)];
      const outside = own > most ? ' above' : own < least ? ' below' : '';
      return `${text(own)} (${text(least)}–${text(most)})${others.length >= FEWEST_TO_FLAG ? outside : ''}`;
    }),
  ]);
}

export function byAgeNote({ ageYears, reference, peers }: NetworkByAge): string {
  const ages = subjectAgesText(peers.map((peer) => reference.subjects[peer]));
  return `A patient of ${yearsText(ageYears)}. In brackets is the range of the ${peers.length} people of ${ages} in the reference ${referenceTitle(reference)}. A healthy person falls outside such a range 2 times in ${peers.length + 1}, for each measure.`;
}

export function patientByAgeFigure(
  result: NetworkByAge,
  measure: MeasureName,
  palette: Palette,
  width?: number,
): Figure {
  const { subjects } = result.reference;
  const sets = [
    {
      name: 'Other ages',
      colour: palette.borderStrong,
      subjects: subjects.filter((_, at) => !result.peers.includes(at)),
    },
    {
      name: 'Of about this age',
      colour: palette.series[0],
      subjects: result.peers.map((peer) => subjects[peer]),
    },
    { name: 'This recording', colour: palette.series[1], subjects: [result], isPatient: true },
  ];
  return byAgeFigure(sets, MEASURE_NAMES.indexOf(measure), palette, width);
}
