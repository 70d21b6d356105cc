import { type Digitisation, readDigitisation } from '../../../core/formats/electrode-files.ts';
import { withFile } from '../../frame/files/file-source.ts';
import { kindOfPath } from '../../frame/files/siblings.ts';

/** With the landmarks of the coordsystem.json that BIDS puts beside an electrodes.tsv. */
export function readPositionFile(path: string): Digitisation {
  const sidecar = path.replace(/electrodes\.tsv$/i, 'coordsystem.json');
  return withFile(path, (source) =>
    sidecar !== path && kindOfPath(sidecar) === 'file'
      ? withFile(sidecar, (beside) => readDigitisation(source, beside))
      : readDigitisation(source),
  );
}
