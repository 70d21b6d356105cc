import type { JobContext } from '../../../core/analysis.ts';

export interface DemoFile {
  path: string;
  /** `truth` is a table of what was planted in the part's recording. */
  role: 'recording' | 'truth' | 'bold' | 't1';
  /** Its name in the study. */
  title: string;
}

/** One piece of the demo study. */
export interface DemoPart {
  write(folder: string, context: JobContext): DemoFile[] | Promise<DemoFile[]>;
}

/** Where the table of what was planted in a simulated recording lies. */
export function truthPathOf(recordingPath: string): string {
  return recordingPath.replace(/\.\w+$/, '-truth.tsv');
}
