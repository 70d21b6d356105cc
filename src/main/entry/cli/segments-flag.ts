/** `--segments`, for commands that leave out marked artefacts or keep to a marked state. */
import type { Command } from 'commander';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { readEventTable } from '../../frame/files/event-files.ts';

export interface SegmentsFlag {
  segments?: string;
}

export function addSegmentsFlag(command: Command): void {
  command.option('--segments <table>', "marks of sleep and artefact, besides the file's own");
}

export function withSegments({ segments }: SegmentsFlag, recording: RecordingFile): { events: EegEvent[] } {
  return { events: recording.annotations().concat(segments ? readEventTable(segments, recording) : []) };
}
