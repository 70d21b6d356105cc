import type { EChartsOption } from 'echarts';
import { type Division, sharesOf } from '../../../core/cohorts/bursts.ts';
import type { ResultOfCohort } from '../../../core/cohorts/cohort.ts';
import { byGroup } from '../../../core/cohorts/method.ts';
import type { Figure } from '../../figures/figure.ts';
import { heatMap } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';
import { groupColour } from './box-plots.ts';

type Result = ResultOfCohort<'bursts'>;

const MOST_BARS = 16;
const ROW_HEIGHT = 15;
const TALLEST_MAP = 640;

const shortName = (name: string): string => name.replace('Cluster ', '');

/** Each group's share of each name; of the commonest, when there are many. A star marks a significant difference. */
export function sharesFigure(
  result: Result,
  { names, shares }: Division,
  palette: Palette,
  width = 680,
): Figure {
  const isClusters = names === result.byCluster.names;
  const largest = (index: number): number => Math.max(...shares.map((row) => row[index]));
  const shown = isClusters
    ? [...names.keys()]
    : [...names.keys()].sort((a, b) => largest(b) - largest(a)).slice(0, MOST_BARS);
  const starred = new Set(
    result.tests.filter(({ significant }) => significant).map(({ measure }) => measure),
  );
  const option: EChartsOption = {
    legend: {},
    tooltip: { trigger: 'axis', valueFormatter: (value) => `${value}%` },
    grid: { bottom: isClusters ? 44 : 52 },
    xAxis: {
      type: 'category',
      name: isClusters ? 'Cluster' : '',
      data: shown.map((index) => `${shortName(names[index])}${starred.has(names[index]) ? '*' : ''}`),
      axisLabel: { interval: 0, hideOverlap: false, rotate: isClusters ? 0 : 50 },
    },
    yAxis: { type: 'value', name: "Share of a subject's bursts (%)" },
    series: result.groups.map(({ name }, group) => ({
      type: 'bar',
      name,
      barGap: 0,
      color: groupColour(palette, group),
      data: shown.map((index) => ({
        value: Math.round(1000 * shares[group][index]) / 10,
        ...(isClusters ? result.clusters[index].example : {}),
      })),
    })),
  };
  return { kind: 'chart', width, height: 260, option };
}

/** A row for each subject, group by group. */
export function subjectClusterMap(
  { subjects, groups, byCluster }: Result,
  palette: Palette,
  width = 680,
): Figure {
  const counted = subjects.map((subject, index) => ({
    ...subject,
    percents: sharesOf(byCluster.counts[index]).map((share) => 100 * share),
  }));
  const members = byGroup(
    counted,
    groups.map(({ name }) => name),
  );
  const ordered = members.flat();
  const isNamed = ROW_HEIGHT * ordered.length <= TALLEST_MAP;
  return heatMap(
    {
      rows: ordered.map(({ percents }) => percents),
      x: { title: 'Cluster', labels: byCluster.names.map(shortName) },
      y: { labels: ordered.map(({ name, group }) => (isNamed ? name : group)) },
      scale: {
        title: '% of bursts',
        low: 0,
        high: 10 * Math.ceil(Math.max(...ordered.flatMap(({ percents }) => percents)) / 10),
      },
      boxes: members.map((own) => ({ y: [ordered.indexOf(own[0]), ordered.indexOf(own[0]) + own.length] })),
      width,
      height: 56 + Math.min(TALLEST_MAP, Math.max(120, ROW_HEIGHT * ordered.length)),
    },
    palette,
  );
}
