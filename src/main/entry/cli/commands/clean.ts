import { extname, resolve } from 'node:path';
import type { JobContext } from '../../../../core/analysis.ts';
import { LABELS } from '../../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../../core/eeg/recording.ts';
import { InputError } from '../../../../core/errors.ts';
import { appliedParameters, type Cleaning, volumeEvents } from '../../../../core/scanner/cleaning.ts';
import { cleanParameters } from '../../../../core/scanner/parameters.ts';
import { cleaningFacts, typicalSizes } from '../../../../shared/scanner/wording.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { refuseToOverwrite } from '../../../frame/files/overwriting.ts';
import cleanJob from '../../../methods/scanner/clean.job.ts';
import { defineCommand, textTable, warn } from '../command.ts';
import { addParameterFlags, parametersFromFlags } from '../parameter-flags.ts';
import {
  aboutFile,
  addRecordingFlags,
  namingFile,
  openWithFlags,
  type RecordingFlags,
} from '../recording-flags.ts';

/** The table's heartbeats, or all its rows when none is labelled so. */
function beatsFrom(path: string, recording: RecordingFile): number[] {
  const rows = readEventTable(path, recording);
  const labelled = rows.filter(({ label }) => label === LABELS.heartbeat);
  return (labelled.length > 0 ? labelled : rows).map(({ onset }) => onset);
}

/** Loaded only when it is wanted, to keep the start short. */
async function trsOf(path: string, context: JobContext): Promise<number[]> {
  const { findSeries, mayHoldDicom } = await import('../../../frame/images/dicom-folder.ts');
  const { openBoldRun } = await import('../../../frame/images/bold-run.ts');
  const runs = mayHoldDicom(path)
    ? findSeries(path, context).series.filter(({ kind }) => kind === 'bold')
    : [await openBoldRun([path])];
  const trs = runs.flatMap(({ trSeconds }) => trSeconds ?? []);
  if (trs.length === 0) throw new InputError(`${path} gives no repetition time. Give it with --tr.`);
  return trs;
}

function jsonOf(cleaning: Cleaning, file: string): object {
  const { runs, beats, quality, movements, clipped, warnings } = cleaning;
  return {
    file,
    volumes: volumeEvents(cleaning).map(({ onset }) => onset),
    beats: beats.times,
    applied: appliedParameters(cleaning),
    beatSource: beats.source,
    runs: runs.map(({ onsets, ...run }) => ({ ...run, volumes: onsets.length })),
    quality: {
      ...typicalSizes(cleaning),
      unscannedUv: quality.unscannedUv,
      harmonics: quality.harmonics,
      channels: quality.channels,
      filledBeats: beats.filled,
      movements,
      clipped,
    },
    warnings,
  };
}

export default defineCommand<RecordingFlags & { out: string; beats?: string; bold?: string }>({
  summary: 'Remove the gradient and pulse artefacts from EEG recorded during fMRI',
  configure(command) {
    command
      .argument('<file>', 'a recording')
      .requiredOption('--out <file>', 'the cleaned copy, an .edf file')
      .option('--beats <table>', 'heartbeat times to use in place of those that would be found')
      .option('--bold <run>', 'the BOLD run or its DICOM folder, whose TR serves where there are no markers');
    addParameterFlags(command, cleanParameters);
    addRecordingFlags(command);
  },
  async run([path], options, context) {
    const parameters = parametersFromFlags(cleanParameters, options);
    const outputPath = resolve(options.out);
    if (extname(outputPath).toLowerCase() !== '.edf') {
      throw new InputError(`${options.out}: the cleaned copy is EDF+, so its name must end in .edf.`);
    }
    const recording = openWithFlags(path, options);
    refuseToOverwrite(outputPath, path);
    const beats = options.beats === undefined ? undefined : beatsFrom(options.beats, recording);
    const imageTrs = options.bold === undefined ? [] : await trsOf(options.bold, context);
    const request = { source: recording.source, outputPath, parameters, beats, imageTrs };
    const cleaning = await aboutFile(path, () => cleanJob.run(request, context));
    cleaning.warnings.forEach((message) => warn(namingFile(path, message)));
    return {
      json: jsonOf(cleaning, outputPath),
      text: textTable([['Written', outputPath], ...cleaningFacts(cleaning)]),
    };
  },
});
