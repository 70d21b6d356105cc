import { stageOf } from '../../../../core/eeg/sleep-stages.ts';
import { strongestLinks } from '../../../../core/networks/links.ts';
import type { Network } from '../../../../core/networks/network.ts';
import byAge, { type NetworkByAge } from '../../../../core/networks/network-age.analysis.ts';
import control, { type NetworkControl } from '../../../../core/networks/network-control.analysis.ts';
import discharges, { type DischargeNetworks } from '../../../../core/networks/network-discharges.analysis.ts';
import survey, { type NetworkSurvey } from '../../../../core/networks/network-survey.analysis.ts';
import {
  BY_AGE_HEADS,
  byAgeNote,
  byAgeRows,
  patientByAgeFigure,
} from '../../../../shared/networks/by-age.ts';
import { controlFigure } from '../../../../shared/networks/figures/control.ts';
import { fitsOnHead, linkHead, linkHeads } from '../../../../shared/networks/figures/link-head.ts';
import { networkMatrix } from '../../../../shared/networks/figures/matrix.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { formatNumber, formatPercent } from '../../../../shared/format.ts';
import * as wording from '../../../../shared/networks/wording.ts';
import { type Block, note } from '../blocks.ts';
import { eachRun, type ReportSection, sectionAnalysis } from '../section.ts';

function rowOf(network: Network): string[] {
  const { electrodes, matrix, strength, chanceStrength, clustering, pathLength, smallWorld } = network;
  const [{ from, to, weight }] = strongestLinks(matrix);
  return [
    `${wording.networkTitle(network)}${wording.chanceNote(network) ? ' *' : ''}`,
    weight > 0 ? `${electrodes[from]}–${electrodes[to]}` : 'none',
    ...[strength, chanceStrength].map((share) => formatPercent(share)),
    ...[clustering, pathLength, smallWorld].map(wording.ratioText),
  ];
}

function figureOf(network: Network): Block {
  const matrix = networkMatrix(network, LIGHT, 380);
  const hasHead = fitsOnHead(network);
  return {
    kind: 'figure',
    figures: hasHead ? [linkHead(network, LIGHT, 290), matrix] : [matrix],
    caption: `${wording.networkTitle(network)}: ${hasHead ? 'the strongest 10% of links, and ' : ''}every link. ${wording.epochsText(network)}.`,
  };
}

/** The whole recording's network says less where it mixes two states that have their own, or is all of one state. So does sleep's beside its stages. */
function worthShowing(all: readonly Network[]): Network[] {
  const isStaged = all.some(({ state }) => stageOf(state));
  const networks = all.filter(({ state }) => !(isStaged && state === 'sleep'));
  const byState = networks.filter(({ state }) => state !== 'any');
  const hasBoth = new Set(byState.map(({ state }) => state)).size > 1;
  const isRepeated = (whole: Network): boolean =>
    byState.some(
      ({ measure, cleanSeconds }) => measure === whole.measure && cleanSeconds === whole.cleanSeconds,
    );
  return networks.filter((network) => network.state !== 'any' || !(hasBoth || isRepeated(network)));
}

function surveyBlocks({ networks }: NetworkSurvey): Block[] {
  const shown = worthShowing(networks);
  const isDisconnected = shown.some(({ connectedShare }) => connectedShare < 1);
  return [
    {
      kind: 'table',
      columns: [
        'Network',
        'Strongest link',
        'Strength',
        'By chance',
        'Clustering',
        'Path length',
        'Small-world',
      ],
      rows: shown.map(rowOf),
    },
    note(
      'Strength is how often the strongest 10% of links were significant.',
      `Clustering and path length are multiples of those of random graphs, on the strongest ${formatPercent(shown[0].density)} of links.`,
      ...(isDisconnected ? ['Pairs of electrodes that no path joins are left out of path length.'] : []),
      ...new Set(shown.flatMap(({ warnings }) => warnings)),
      ...new Set(shown.flatMap((network) => wording.chanceNote(network)?.replace(/^/, '* ') ?? [])),
    ),
    ...shown.filter(({ measure }) => measure === 'cc').map(figureOf),
  ];
}

function dischargeBlocks(result: DischargeNetworks): Block[] {
  const { networks, comparisons, ratio, electrode, warnings } = result;
  const titled = wording.titledNetworks(result);
  const heads: Block = {
    kind: 'figure',
    figures: [linkHeads(titled, LIGHT)],
    caption: 'The strongest 10% of cross-correlation links, with and without discharges.',
  };
  return [
    {
      kind: 'text',
      text: `${wording.meanLinkSentence(result)} The spike-to-background ratio was ${formatNumber(ratio, 1)} at ${electrode}.`,
    },
    { kind: 'table', columns: wording.COMPARISON_HEADS, rows: comparisons.map(wording.comparisonCells) },
    note(wording.COMPARISON_NOTE, ...warnings),
    ...(fitsOnHead(networks.all) ? [heads] : []),
  ];
}

function ageBlocks(result: NetworkByAge): Block[] {
  return [
    { kind: 'table', columns: BY_AGE_HEADS, rows: byAgeRows(result) },
    note(byAgeNote(result), ...result.warnings),
    {
      kind: 'figure',
      figures: [patientByAgeFigure(result, 'cc', LIGHT)],
      caption: `${wording.networkTitle({ measure: 'cc', state: result.reference.settings.state })}, by age. Each dot is one person of the reference.`,
    },
  ];
}

function controlBlock(result: NetworkControl): Block {
  return {
    kind: 'figure',
    figures: [controlFigure(result, 'ratio', LIGHT)],
    caption: wording.controlCaption(result, 'ratio'),
  };
}

export default {
  title: 'Functional networks',
  runs: [
    eachRun<NetworkSurvey>(survey, (result) => ({ appendix: surveyBlocks(result) })),
    eachRun<NetworkByAge>(byAge, (result) => ({ appendix: ageBlocks(result) })),
    eachRun<DischargeNetworks>(discharges, (result) => ({ appendix: dischargeBlocks(result) })),
    eachRun<NetworkControl>(control, (result) => ({ appendix: [controlBlock(result)] })),
  ],
  analyses: [sectionAnalysis(survey, ({ events }) => ({ events }))],
} satisfies ReportSection;
