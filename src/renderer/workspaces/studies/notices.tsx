/** What the work list has to tell or ask, above its rows. */
import { X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { type ListedStudy, workListApi } from '../../../shared/api/work-list.ts';
import { counted, formatMoment } from '../../../shared/format.ts';
import { patientLine } from '../../../shared/other-patient.ts';
import { call, useApi } from '../../state/api.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/dialog.tsx';
import { Banner } from '../../ui/layout.tsx';
import styles from './studies.module.css';

/** The others follow as these are answered. */
const MOST_OFFERS_SHOWN = 2;

export function RefusedFiles(): ReactElement | null {
  const refused = useApi(workListApi.refused, undefined).data ?? [];
  if (refused.length === 0) return null;
  const dismiss = (): void => void call(workListApi.dismissRefused, undefined);
  return (
    <Banner tone="warning" actions={<IconButton icon={X} label="Dismiss this notice" onClick={dismiss} />}>
      <strong>{counted(refused.length, 'file')} could not be added</strong>
      <ul className={styles.refused} tabIndex={0}>
        {refused.map(({ file, reason }) => (
          <li key={file}>{reason}</li>
        ))}
      </ul>
    </Banner>
  );
}

async function join({ id, patient, recordings, samePatientAs }: ListedStudy): Promise<void> {
  const [own, other] = [patient, samePatientAs!.patient].map((person) => patientLine(person, ', '));
  const signed = samePatientAs!.isSigned
    ? ' Its signed report is kept, and the study returns to the work list for a new version.'
    : '';
  const differs = own === other ? '' : ` Its own file names the patient as ${own}.`;
  const message = `“${recordings[0].name}” moves into the study of ${other}, with its events and results.${differs}${signed}`;
  if (await confirm({ title: 'Add it to the earlier study?', message, action: 'Add' }))
    await call(workListApi.answerOffer, { studyId: id, joins: true });
}

export function PatientOffers({ studies }: { studies: readonly ListedStudy[] }): ReactNode {
  return studies
    .filter(({ samePatientAs }) => samePatientAs)
    .slice(0, MOST_OFFERS_SHOWN)
    .map((study) => (
      <Banner
        key={study.id}
        actions={
          <>
            <Button onClick={() => void join(study)}>Add to that study…</Button>
            <Button
              variant="quiet"
              onClick={() => void call(workListApi.answerOffer, { studyId: study.id, joins: false })}
            >
              Keep apart
            </Button>
          </>
        }
      >
        <strong>{study.recordings[0]?.name}</strong> seems to belong to{' '}
        {patientLine(study.samePatientAs!.patient, ', ')}, who already has a study, added on{' '}
        {formatMoment(study.samePatientAs!.createdAt)}.
      </Banner>
    ));
}
