/** How network results are put in words and tables, the same in the window, the terminal and the report. */
import { delimitedText } from '../../core/formats/delimited.ts';
import { type NetworkContrast, EPOCH_KINDS, type EpochKind } from '../../core/networks/discharges.ts';
import type { NetworkState } from '../../core/networks/epochs.ts';
import type { Connectivity } from '../../core/networks/links.ts';
import { MEASURE_NAMES, MEASURES } from '../../core/networks/measures.ts';
import type { Network } from '../../core/networks/network.ts';
import type { NetworkControl } from '../../core/networks/network-control.analysis.ts';
import type { DischargeNetworks } from '../../core/networks/network-discharges.analysis.ts';
import { counted, formatDuration, formatNumber, formatP, formatPercent } from '../format.ts';

/** The strength of unrelated channels stays within this many times its expected value. */
const NEAR_CHANCE = 1.15;

export const MEASURE_CHOICES = MEASURE_NAMES.map((value) => ({ value, label: MEASURES[value].title }));

export const STATE_TITLES: Record<NetworkState, string> = {
  any: 'Whole recording',
  awake: 'Awake',
  sleep: 'Asleep',
  N1: 'N1',
  N2: 'N2',
  N3: 'N3',
  REM: 'REM',
};

export const KIND_TITLES: Record<EpochKind, string> = {
  discharge: 'Discharge',
  all: 'All',
  free: 'Discharge-free',
};

export function networkTitle({ measure, state }: Pick<Network, 'measure' | 'state'>): string {
  const { title, lowHz, highHz } = MEASURES[measure];
  return `${title}, ${lowHz}–${highHz} Hz${state === 'any' ? '' : `, ${STATE_TITLES[state].replace(/^A/, 'a')}`}`;
}

export function epochsText({ epochs, measure, cleanSeconds }: Network): string {
  return `${counted(epochs, 'epoch')} of ${MEASURES[measure].epochSeconds} s, from ${formatDuration(cleanSeconds)} of clean EEG`;
}

/** Two decimals always, so that a column of them lines up. */
export function ratioText(value: number | null | undefined): string {
  return typeof value === 'number' && Number.isFinite(value) ? value.toFixed(2).replace('-', '−') : '–';
}

export function disconnectionNote({ connectedShare, density }: Network): string | undefined {
  if (connectedShare === 1) return undefined;
  return `With the strongest ${formatPercent(density)} of links, no path joins ${formatPercent(1 - connectedShare)} of electrode pairs. Path length is the mean over the others.`;
}

export function chanceNote({ strength, chanceStrength }: Network): string | undefined {
  if (strength > NEAR_CHANCE * chanceStrength) return undefined;
  return 'The strongest links are about as strong as chance would make them, so their pattern and the graph measures mean little.';
}

export function titledNetworks({ networks }: DischargeNetworks): (Connectivity & { title: string })[] {
  return EPOCH_KINDS.map((kind) => ({
    ...networks[kind],
    title: `${KIND_TITLES[kind]} epochs (${formatNumber(networks[kind].epochs)})`,
  }));
}

export function meanLinkSentence({ networks: { discharge, free }, epochP }: DischargeNetworks): string {
  const p = epochP === undefined ? '' : formatP(epochP).replace(/^\d/, '= $&');
  return `The mean link was significant in ${formatPercent(discharge.meanLink, 1)} of ${counted(discharge.epochs, 'epoch')} centred on a discharge, and in ${formatPercent(free.meanLink, 1)} of those free of any${p && ` (rank-sum test over epochs, p ${p})`}.`;
}

export const COMPARISON_HEADS = ['Networks', '2D correlation', 'rGED', 'p over links'];

export const COMPARISON_NOTE =
  'Correlation and rGED (the share of strongest links in common) are 1 for the same structure. p over links is the published one-tailed signed-rank test that the first network is the stronger. Links are not independent, so it is often under 0.05 even for marks at random times.';

export function comparisonCells({ stronger, weaker, correlation, rged, p }: NetworkContrast): string[] {
  const names = `${KIND_TITLES[stronger]} against ${KIND_TITLES[weaker].toLowerCase()}`;
  return [names, ratioText(correlation), ratioText(rged), formatP(p)];
}

export function controlCaption(control: NetworkControl, swept: 'ratio' | 'burden'): string {
  const { electrode, epochs, burden, ratio, backgroundUv } = control;
  const added = `Simulated discharges under ${electrode}`;
  return swept === 'ratio'
    ? `${added}, in ${formatPercent(burden)} of ${counted(epochs, 'epoch')}; a ratio of 1 is ${formatNumber(backgroundUv)} µV. Thin lines are ±1 SD over their placing. At a ratio of 0, discharge epochs differ only by being fewer.`
    : `${added}, at a ratio of ${formatNumber(ratio, 2)}. The fewer the discharge epochs, the more chance lowers their correlation.`;
}

export const CONTROL_HEADS = [
  'Ratio',
  'Burden',
  'All: correlation',
  'All: mean link',
  'Discharge: correlation',
  'Discharge: mean link',
];

export function controlRows({ byRatio, byBurden, burden }: NetworkControl): string[][] {
  return [...byRatio, ...byBurden.filter((level) => level.burden !== burden)].map((level) => [
    formatNumber(level.ratio, 2),
    formatPercent(level.burden),
    ...[level.all, level.discharge].flatMap((change) => [
      ratioText(change?.correlation.mean),
      change ? `${(100 * change.meanLink.mean).toFixed(1)}%` : '–',
    ]),
  ]);
}

/** Shares from 0 to 1, with the electrodes along the top and the side. */
export function matrixCsv({ electrodes, matrix }: Connectivity): string {
  const rows = matrix.map((row, index) => [
    electrodes[index],
    ...row.map((share) => Number(share.toFixed(6))),
  ]);
  return delimitedText([['electrode', ...electrodes], ...rows], ',');
}
