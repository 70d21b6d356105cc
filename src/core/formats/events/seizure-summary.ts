/** The summaries of the CHB-MIT database, which list the seizures of each of a patient's files. */
import { type EegEvent, LABELS } from '../../eeg/events.ts';
import { fileError } from '../bytes.ts';
import { tidySeconds } from '../local-time.ts';
import { parseDecimal, quoted, someOf } from '../text.ts';
import type { TableContext } from './times.ts';

const FILE_NAME = /^\W*File\s+Name\s*:[\s,;"]*(.*?)[\s,;"]*$/gim;
const SEIZURE_TIME =
  /^\W*Seizure\W*\d*\W*(Start|End)\s+Time\s*:[\s,;"]*(.*?)\s*(?:s|secs?|seconds?)?[ \t,;"]*$/gim;

export function isSeizureSummary(text: string): boolean {
  return /^\W*File\s+Name\s*:/im.test(text) && /^\W*Number\s+of\s+Seizures/im.test(text);
}

function baseName(path: string): string {
  return path
    .replace(/^.*[\\/]/, '')
    .replace(/\.\w+$/, '')
    .toLowerCase();
}

export function readSeizureSummary(text: string, context: TableContext): EegEvent[] {
  const heads = [...text.matchAll(FILE_NAME)];
  const path = context.recording?.source?.path;
  const at = path
    ? heads.findIndex(([, name]) => baseName(name) === baseName(path))
    : heads.length === 1
      ? 0
      : -1;
  if (at < 0) {
    const listed = `it lists the seizures of ${someOf(
      heads.map(([, name]) => quoted(name)),
      3,
    )}`;
    throw fileError(
      context,
      path
        ? `${listed}, and the recording is not among them.`
        : `${listed}, so the recording is needed to choose.`,
    );
  }
  const block = text.slice(heads[at].index, heads[at + 1]?.index);
  const times = [...block.matchAll(SEIZURE_TIME)].map(([, edge, value]) => ({
    edge: edge.toLowerCase(),
    seconds: parseDecimal(value),
  }));
  const declared = Number(/Number\s+of\s+Seizures[^:\n]*:\W*(\d+)/i.exec(block)?.[1] ?? times.length / 2);
  const isSound = times.every(({ edge, seconds }, index) =>
    index % 2 ? edge === 'end' && seconds >= times[index - 1].seconds : edge === 'start',
  );
  if (!isSound || times.length !== 2 * declared || times.length % 2)
    throw fileError(
      context,
      `under ${quoted(heads[at][1])}, the starts and ends do not make ${declared} seizures.`,
    );
  return Array.from({ length: declared }, (_, seizure) => {
    const [start, end] = [times[2 * seizure].seconds, times[2 * seizure + 1].seconds];
    return { onset: start, duration: tidySeconds(end - start), label: LABELS.seizure };
  });
}
