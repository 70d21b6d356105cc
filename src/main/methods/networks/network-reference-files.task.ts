import { basename } from 'node:path';
import { jsonOrNothing } from '../../../core/formats/json.ts';
import { checkedNetworkReference, type NetworkReference } from '../../../core/networks/reference.ts';
import { writeAtomically } from '../../frame/files/atomic.ts';
import { readReferenceText } from '../../frame/files/reference-files.ts';
import { defineDiskTask } from '../../frame/jobs/disk.ts';

export function readNetworkReference(path: string): NetworkReference {
  return checkedNetworkReference(jsonOrNothing(readReferenceText(path)), basename(path));
}

export function writeNetworkReference(path: string, reference: NetworkReference): void {
  writeAtomically(path, `${JSON.stringify(reference)}\n`);
}

export default defineDiskTask('network-reference-files', {
  read: readNetworkReference,
  write: writeNetworkReference,
});
