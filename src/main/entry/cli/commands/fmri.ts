import { join, resolve } from 'node:path';
import type { EegEvent } from '../../../../core/eeg/events.ts';
import { InputError } from '../../../../core/errors.ts';
import type { Cluster } from '../../../../core/fmri/maps/clusters.ts';
import { mapsOf } from '../../../../core/fmri/maps/maps.ts';
import { fmriParameters, thresholdRule } from '../../../../core/fmri/parameters.ts';
import type { FmriResult } from '../../../../core/fmri/result.ts';
import { movementOf } from '../../../../core/space/affine.ts';
import { LONGEST_TR_SECONDS } from '../../../../core/formats/nifti/header.ts';
import { POOLED_NAME } from '../../../../core/fmri/model/conditions.ts';
import { stepsTaken } from '../../../../core/fmri/steps.ts';
import {
  type ConditionFinding,
  readCondition,
  readMap,
  type ReadMap,
} from '../../../../shared/fmri/findings.ts';
import {
  chanceText,
  classText,
  eventsText,
  mainClusterText,
  namingText,
  positionText,
  siteText,
} from '../../../../shared/fmri/wording.ts';
import { counted, formatNumber, formatP } from '../../../../shared/format.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { analyseFmri, type RunRequest } from '../../../methods/fmri/analyse.ts';
import { groupIntoRuns, openBoldRun } from '../../../frame/images/bold-run.ts';
import { exportResult } from '../../../methods/fmri/export.ts';
import { mapSpaceOf } from '../../../methods/fmri/zone-mask.ts';
import { parseZone } from '../zone-flag.ts';
import { defineCommand, numberOption, textTable, warn } from '../command.ts';
import { withDicomConverted } from '../dicom-arguments.ts';
import { addParameterFlags, parametersFromFlags } from '../parameter-flags.ts';

interface Options {
  events: string[];
  out: string;
  tr?: number;
  t1?: string;
  atlas?: string;
  segmentation?: string;
  zone?: string[];
  drop?: number;
  condition?: string[];
  motion?: string[];
  confounds?: string[];
  heartbeats?: string[];
  keep: boolean;
}

const MOST_CLUSTERS_SHOWN = 10;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function requireOneEach(flag: string, files: string[], runs: string[][]): void {
  if (files.length === 0 || files.length === runs.length) return;
  throw new InputError(
    `${flag} was given ${counted(files.length, 'time')} for ${counted(runs.length, 'run')}. Give it once for each run, in order.`,
  );
}

/** A table for each run, or one whose time runs on through the runs laid end to end. */
async function eventsByRun(
  flag: string,
  tables: string[],
  runs: string[][],
  givenTr?: number,
): Promise<EegEvent[][]> {
  if (tables.length !== 1 || runs.length === 1) {
    requireOneEach(flag, tables, runs);
    return runs.map((_, run) => (tables[run] ? readEventTable(tables[run]) : []));
  }
  const starts = [0];
  for (const paths of runs.slice(0, -1)) {
    const { scans, trSeconds } = await openBoldRun(paths);
    starts.push(starts.at(-1)! + scans * (givenTr ?? trSeconds ?? 0));
  }
  warn(
    `One ${flag} table serves ${runs.length} runs, so its onsets are taken to run on from one into the next.`,
  );
  const byRun = Map.groupBy(readEventTable(tables[0]), ({ onset }) =>
    Math.max(
      0,
      starts.findLastIndex((start) => start <= onset),
    ),
  );
  return starts.map((start, run) =>
    (byRun.get(run) ?? []).map((event) => ({ ...event, onset: event.onset - start })),
  );
}

async function runRequests(
  files: string[],
  options: Options,
  keepAs: (name: string) => string | null,
): Promise<RunRequest[]> {
  const { motion = [], confounds = [], condition } = options;
  const runs = await groupIntoRuns(files);
  requireOneEach('--motion', motion, runs);
  requireOneEach('--confounds', confounds, runs);
  const events = await eventsByRun('--events', options.events, runs, options.tr);
  if (events.every((table) => table.length === 0))
    throw new InputError(`${options.events.join(', ')}: there are no events to model.`);
  const heartbeats = await eventsByRun('--heartbeats', options.heartbeats ?? [], runs, options.tr);
  return runs.map((paths, run) => ({
    paths: paths.map((path) => resolve(path)),
    trSeconds: options.tr ?? null,
    dropVolumes: options.drop ?? 0,
    motionFile: motion[run] ?? null,
    confoundsFile: confounds[run] ?? null,
    events: events[run].filter(({ label }) => condition?.includes(label) ?? true),
    heartbeats: heartbeats[run].map(({ onset }) => onset),
    keepAs: keepAs(`run-${run + 1}`),
  }));
}

function clusterJson<Found extends Cluster>({ members, ...cluster }: Found): object {
  return { voxels: members.length, ...cluster };
}

function mapJson(map: ReadMap, file: string): object {
  const { condition, statistic, threshold, rule, clusters, outsideBrain, concordance } = map;
  return {
    condition,
    statistic,
    file,
    threshold,
    clusterRule: rule.clusterRule,
    clusters: clusters.map((cluster, index) => ({
      ...clusterJson(cluster),
      ...concordance?.clusters[index],
    })),
    outsideBrain: outsideBrain.map(clusterJson),
    ...(concordance && { concordance: concordance.class }),
  };
}

function mapText({ condition, statistic, threshold, clusters, outsideBrain, concordance }: ReadMap): string {
  const title = [
    `${condition}, ${statistic} above ${formatNumber(threshold, 2)}: ${counted(clusters.length, 'cluster')}`,
    ...(outsideBrain.length > 0 ? [`${outsideBrain.length} more outside the brain`] : []),
    ...(concordance ? [`class ${concordance.class}`] : []),
  ].join(', ');
  if (clusters.length === 0) return title;
  const rows = clusters
    .slice(0, MOST_CLUSTERS_SHOWN)
    .map((cluster) => [
      '',
      cluster.members.length,
      chanceText(cluster.pChance),
      formatP(cluster.pFwe),
      formatNumber(cluster.peak),
      positionText(cluster.peakMm),
      cluster.change,
      siteText(cluster) + (cluster.mniMm ? `, MNI ${positionText(cluster.mniMm)}` : ''),
    ]);
  return `${title}\n${textTable([['', 'voxels', 'p (chance)', 'p (FWE)', 'peak', 'at (mm)', 'signal', 'where'], ...rows])}`;
}

function findingJson({ condition, events, class: zoneClass }: ConditionFinding): object {
  return { condition, events, ...(zoneClass && { concordance: zoneClass }) };
}

function findingLine(finding: ConditionFinding, { leftOut }: FmriResult): string {
  const { condition, events } = finding;
  return `${condition} (${eventsText(condition, events, leftOut)}): ${mainClusterText(finding)}. ${classText(finding)}`.trim();
}

function summary({ fit, runs }: FmriResult): string {
  const volumes = runs.map(({ name, scans }) => `${name} (${scans} volumes)`).join(', ');
  return `${volumes}: ${counted(fit.voxels.length, 'voxel')}, ${fit.errorDf} degrees of freedom, smoothness ${fit.fwhmVoxels.map((fwhm) => formatNumber(fwhm)).join(' × ')} voxels.`;
}

export default defineCommand<Options>({
  summary: 'Map the BOLD changes that follow events',
  configure(command) {
    command
      .argument(
        '<bold...>',
        'runs: 4D images or their echoes, DICOM folders, folders of 3D images, or the 3D images of one folder',
      )
      .requiredOption(
        '--events <table>',
        'events, timed from the first volume; repeat it for each run',
        collect,
      )
      .requiredOption('--out <dir>', 'where the maps go')
      .addOption(
        numberOption('--tr <seconds>', 'repetition time, in place of the one in the files', {
          min: 0.05,
          max: LONGEST_TR_SECONDS,
        }),
      )
      .option('--t1 <file>', 'an anatomical image to coregister, or its DICOM folder')
      .addOption(
        numberOption('--drop <volumes>', 'dummy volumes at the start of each run', { min: 0, whole: true }),
      )
      .option('--atlas <folder>', 'a T1 template, its label image and a table of names, to name the clusters')
      .option('--segmentation <file>', 'FreeSurfer or SynthSeg labels of the T1, to name the clusters')
      .option(
        '--zone <place>',
        'the irritative zone: x,y,z[,radius] in mm, a side and lobe (left-temporal) or a mask; LABEL= before it for one kind of event; repeat it for more',
        collect,
      )
      .option('--condition <label>', 'model only this label; repeat it for more', collect)
      .option('--motion <file>', 'motion estimated elsewhere (SPM, FSL or fMRIPrep), for each run', collect)
      .option('--confounds <file>', 'your own confounds, a row a volume, for each run', collect)
      .option('--heartbeats <table>', 'heartbeats, timed like the events', collect)
      .option('--no-keep', 'do not keep the preprocessing in the folder for a quick refit');
    addParameterFlags(command, fmriParameters);
    addParameterFlags(command, thresholdRule);
  },
  async run(files, options, context) {
    const parameters = parametersFromFlags(fmriParameters, options);
    const rule = parametersFromFlags(thresholdRule, options);
    const folder = resolve(options.out);
    const keepAs = (name: string): string | null =>
      options.keep ? join(folder, 'preprocessing', `${name}.kept`) : null;
    const images = await withDicomConverted({ bold: files, t1: options.t1 }, join(folder, 'images'), context);
    const runs = await runRequests(images.bold, options, keepAs);
    const request = {
      runs,
      conditions: options.condition ?? [],
      t1: images.t1 ?? null,
      atlas: options.atlas,
      segmentation: options.segmentation,
      keepAnatomyAs: keepAs('anatomy'),
      parameters,
    };
    const labels = [...new Set(runs.flatMap(({ events }) => events.map(({ label }) => label)))];
    const zoneParts = (options.zone ?? []).map((text) =>
      parseZone(text, parameters.pool ? [POOLED_NAME, ...labels] : labels),
    );
    const result = await analyseFmri(request, context);
    result.warnings.unshift(...images.warnings);
    result.warnings.forEach((warning) => warn(warning));
    const model = { ...result, chosen: labels };
    const reading = {
      rule,
      zone: await Promise.all(zoneParts.map((place) => place(mapSpaceOf(result)))),
      rulings: {},
    };
    const maps = mapsOf(result.fit).map((map) => readMap(map, model, reading));
    const findings = result.fit.conditions.map(({ name }) => readCondition(name, model, reading));
    const mapFiles = exportResult(folder, result, maps);
    const { errorDf, fwhmVoxels, resels, voxels, designs } = result.fit;
    return {
      json: {
        errorDf,
        fwhmVoxels,
        maps: maps.map((map, index) => mapJson(map, mapFiles[index])),
        conditions: findings.map(findingJson),
        leftOut: result.leftOut,
        namedBy: result.brain.namedBy,
        toMni: result.brain.atlas === null ? null : result.brain.toStandard,
        steps: stepsTaken(result),
        resels,
        maskVoxels: voxels.length,
        runs: result.runs.map((run, index) => ({ ...run, serialCorrelation: designs[index].lag1 })),
        t1Movement: result.toT1 && movementOf(result.toT1),
        warnings: result.warnings,
      },
      text: [
        summary(result),
        findings.map((finding) => findingLine(finding, result)).join('\n'),
        ...maps.map(mapText),
        namingText(result.brain),
        `Written to ${folder}`,
      ].join('\n\n'),
    };
  },
});
