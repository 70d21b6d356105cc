import type { ReactElement } from 'react';
import { strongestLinks } from '../../../core/networks/links.ts';
import { MEASURES } from '../../../core/networks/measures.ts';
import type { Network } from '../../../core/networks/network.ts';
import type { NetworkSurvey } from '../../../core/networks/network-survey.analysis.ts';
import { coverageFigure } from '../../../shared/networks/figures/coverage.ts';
import { densityFigure } from '../../../shared/networks/figures/density.ts';
import { fitsOnHead, linkHead, linkHeads } from '../../../shared/networks/figures/link-head.ts';
import { formatNumber, formatPercent } from '../../../shared/format.ts';
import {
  chanceNote,
  disconnectionNote,
  epochsText,
  networkTitle,
  ratioText,
} from '../../../shared/networks/wording.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { showMoment } from '../../state/place.ts';
import { useTimeLine } from '../../state/time.ts';
import { Card, type Stat, Stats, Warnings } from '../../ui/layout.tsx';
import { MatrixCard, TextTable } from './parts.tsx';

const LINKS_LISTED = 10;

function statsOf(network: Network): Stat[] {
  const { strength, chanceStrength, clustering, pathLength, smallWorld, density, epochs, measure } = network;
  return [
    {
      label: 'Strength',
      value: formatPercent(strength, 1),
      note: `${formatPercent(chanceStrength)} by chance`,
    },
    { label: 'Clustering', value: ratioText(clustering), note: '× random' },
    { label: 'Path length', value: ratioText(pathLength), note: '× random' },
    {
      label: 'Small-world index',
      value: ratioText(smallWorld),
      note: `on the strongest ${formatPercent(density)} of links`,
    },
    { label: 'Epochs', value: formatNumber(epochs), note: `of ${MEASURES[measure].epochSeconds} s` },
  ];
}

function linkRows({ electrodes, matrix }: Network): string[][] {
  return strongestLinks(matrix, 1)
    .slice(0, LINKS_LISTED)
    .filter(({ weight }) => weight > 0)
    .map(({ from, to, weight }) => [`${electrodes[from]}–${electrodes[to]}`, formatPercent(weight)]);
}

export function NetworkView({ network, survey }: { network: Network; survey: NetworkSurvey }): ReactElement {
  const { startTime } = useTimeLine();
  const title = networkTitle(network);
  const hasHead = fitsOnHead(network);
  const siblings = survey.networks
    .filter(({ state }) => state === network.state)
    .map((sibling) => ({ ...sibling, title: MEASURES[sibling.measure].title }));
  return (
    <>
      <Warnings warnings={network.warnings} />
      <Card caption={chanceNote(network)}>
        <Stats stats={statsOf(network)} />
      </Card>
      {hasHead && (
        <FigureCard
          title="Strongest 10% of links"
          span={4}
          caption={`${title}.`}
          draw={(palette, width) => linkHead(network, palette, width)}
        />
      )}
      <MatrixCard title={title} span={hasHead ? 5 : 9} network={network} />
      <Card title="Strongest links" span={3}>
        <TextTable label="Strongest links" heads={['Link', 'Epochs']} rows={linkRows(network)} />
      </Card>
      <FigureCard
        title="Graph measures by edge density"
        caption={[`${title}.`, disconnectionNote(network)].join(' ').trim()}
        draw={(palette) => densityFigure(network, palette)}
      />
      {hasHead && (
        <FigureCard
          title="Every method and band"
          caption="The strongest 10% of links of each, on one scale."
          draw={(palette, width) => linkHeads(siblings, palette, width)}
        />
      )}
      <FigureCard
        title="EEG used"
        caption={`${epochsText(network)}. Artefacts, activation procedures, seizures and runs are left out. Click a stretch to see it in Review.`}
        draw={(palette, width) =>
          coverageFigure({ ...survey, used: network.used, startTime }, palette, width)
        }
        onPick={({ value }) => showMoment(Number(value))}
      />
    </>
  );
}
