/** The letter's findings, each with its SCORE terms and its sentence to edit. */
import { RotateCcw } from 'lucide-react';
import type { ReactElement } from 'react';
import { type Facet, SCORE_TERMS } from '../../../core/eeg/score-terms.ts';
import {
  type Finding,
  FINDING_GROUPS,
  FINDING_KINDS,
  type FindingGroup,
} from '../../../shared/findings/finding.ts';
import { type LetterLine, letterLines, type LineEdit, withEdit } from '../../../shared/findings/letter.ts';
import { findingName } from '../../../shared/findings/wording.ts';
import { capitalised } from '../../../shared/format.ts';
import { useCurrent } from '../../state/current.ts';
import { IconButton } from '../../ui/button.tsx';
import { Checkbox, Select, TextArea } from '../../ui/fields.tsx';
import { Card } from '../../ui/layout.tsx';
import { type DraftProps, PhrasedText } from './laboratory-wording.tsx';
import styles from './report.module.css';
import { boundText } from './text-fields.tsx';

/** These show only when there is something under them. */
const OCCASIONAL_GROUPS: readonly FindingGroup[] = ['fmri', 'other'];

export function FindingLines({
  findings,
  ...props
}: DraftProps & { findings: readonly Finding[] }): ReactElement {
  const { draft, onChange } = props;
  const originals = useCurrent().study.recordings.filter(({ parentId }) => !parentId);
  const lines = letterLines(findings, draft);
  const groups = (Object.keys(FINDING_GROUPS) as FindingGroup[])
    .map((group) => ({
      group,
      own: lines.filter((line) => line.group === group),
      written: draft.notes?.[group] ?? '',
    }))
    .filter(({ group, own, written }) => !OCCASIONAL_GROUPS.includes(group) || own.length > 0 || written);
  return (
    <Card title="Findings">
      <div className={styles.group}>
        <PhrasedText field="findings" label="Overview" {...boundText(props, 'findings')} />
        <PhrasedText
          field="technical"
          label="Technical description"
          placeholder="State, conditions, quality"
          {...boundText(props, 'technical')}
        />
      </div>
      {groups.map(({ group, own, written }) => (
        <div key={group} className={styles.group}>
          <PhrasedText
            field={group}
            label={FINDING_GROUPS[group]}
            value={written}
            onChange={(text) => onChange({ ...draft, notes: { ...draft.notes, [group]: text } })}
          />
          {own.map((line) => (
            <Line
              key={`${line.recordingId} ${line.id}`}
              line={line}
              source={
                originals.length > 1 ? originals.find(({ id }) => id === line.recordingId)?.name : undefined
              }
              onEdit={(change) => onChange({ ...draft, edits: withEdit(draft.edits, line, change) })}
            />
          ))}
        </div>
      ))}
    </Card>
  );
}

function Line({
  line,
  source,
  onEdit,
}: {
  line: LetterLine;
  source?: string;
  onEdit(change: Partial<LineEdit>): void;
}): ReactElement {
  const { findings, edit, terms, drafted, text } = line;
  const [finding] = findings;
  const isRewritten = edit?.sentence !== undefined;
  const isOpen = findings.length === 1 && !edit?.isOmitted && !isRewritten;
  // Terms are for what was measured or confirmed, not for proposals that wait in the event list.
  const hasTerms =
    isOpen &&
    (finding.counts
      ? finding.state === 'confirmed'
      : finding.kind !== 'posterior rhythm' || finding.frequencyHz);
  const facets: readonly Facet[] = (hasTerms && FINDING_KINDS[finding.kind].facets) || [];
  const canAccept = isOpen && finding.state === 'proposed' && !finding.counts;
  return (
    <div
      className={styles.line}
      role="group"
      aria-label={capitalised((findings.length === 1 && findingName(finding)) || line.id)}
    >
      <Checkbox
        label="In the letter"
        layout="bare"
        hint="In the letter"
        value={!edit?.isOmitted}
        onChange={(isIn) => onEdit({ isOmitted: !isIn })}
      />
      <TextArea
        label="Sentence"
        layout="bare"
        rows={1}
        hint={source}
        disabled={edit?.isOmitted}
        value={text}
        onChange={(sentence) => onEdit({ sentence, replaced: drafted })}
      />
      <IconButton
        icon={RotateCcw}
        label="Back to what was measured"
        disabled={!isRewritten && !edit?.terms}
        onClick={() => onEdit(isRewritten ? { sentence: undefined } : { terms: undefined })}
      />
      {(canAccept || facets.length > 0) && (
        <div className={styles.terms}>
          {canAccept && (
            <Checkbox
              label="Accept"
              value={Boolean(edit?.isAccepted)}
              onChange={(isAccepted) => onEdit({ isAccepted })}
            />
          )}
          {facets.map((facet) => (
            <Select
              key={facet}
              label={capitalised(facet)}
              layout="bare"
              value={terms[facet] ?? ''}
              choices={[
                { value: '', label: `${capitalised(facet)}…` },
                ...SCORE_TERMS[facet].map((value) => ({ value, label: value })),
              ]}
              onChange={(term) => onEdit({ terms: { ...edit?.terms, [facet]: term } })}
            />
          ))}
        </div>
      )}
    </div>
  );
}
