import { join, parse } from 'node:path';
import type { JobContext } from '../../../core/analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { Simulation } from '../../../core/simulate/plant.ts';
import { writeEventTable } from '../../frame/files/event-files.ts';
import { writeEdf } from '../../frame/files/write-recording.ts';
import { type DemoFile, truthPathOf } from './part.ts';

/** Writes the true events beside a simulated recording, and lists both files. */
export function withTruth(path: string, title: string, events: readonly EegEvent[]): DemoFile[] {
  writeEventTable(truthPathOf(path), events);
  return [
    { path, role: 'recording', title },
    { path: truthPathOf(path), role: 'truth', title: `True events of ${parse(path).base}` },
  ];
}

interface EdfDescription {
  fileName: string;
  title: string;
  startTime: string;
  /** The technologist's notes, which go into the file itself. */
  notes: readonly EegEvent[];
}

export function writeSimulation(
  folder: string,
  { fileName, title, startTime, notes }: EdfDescription,
  { recording, events }: Simulation,
  { progress }: JobContext,
): DemoFile[] {
  const path = join(folder, fileName);
  writeEdf(path, recording, { events: notes, startTime, simulated: true, progress });
  return withTruth(path, title, events);
}
