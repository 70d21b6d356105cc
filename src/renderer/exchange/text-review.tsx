import { type ReactElement, useMemo, useState } from 'react';
import type { EegEvent } from '../../core/eeg/events.ts';
import { withoutFreeText } from '../../core/formats/anonymise.ts';
import { counted, formatNumber } from '../../shared/format.ts';
import { Button } from '../ui/button.tsx';
import { TextField } from '../ui/fields.tsx';
import { Table } from '../ui/table.tsx';
import styles from './dialogs.module.css';

const MOST_ROWS = 300;

interface TextReview {
  /** Those that the rule would change come first. */
  texts: { label: string; count: number; suggested: string }[];
  edits: ReadonlyMap<string, string>;
  edit(label: string, text: string): void;
  /** The events with their reviewed texts, without those whose text was cleared. */
  reviewed(): EegEvent[];
}

export function useTextReview(events: readonly EegEvent[], identifying: ReadonlySet<string>): TextReview {
  const [edits, setEdits] = useState<ReadonlyMap<string, string>>(new Map());
  const texts = useMemo(
    () =>
      [...Map.groupBy(events, ({ label }) => label)]
        .map(([label, { length }]) => ({
          label,
          count: length,
          suggested: withoutFreeText(label, identifying),
        }))
        .sort((a, b) => Number(a.label === a.suggested) - Number(b.label === b.suggested)),
    [events, identifying],
  );
  return {
    texts,
    edits,
    edit: (label, text) => setEdits(new Map(edits).set(label, text)),
    reviewed() {
      const written = new Map(
        texts.map(({ label, suggested }) => [label, (edits.get(label) ?? suggested).trim()]),
      );
      return events
        .map((event) => ({ ...event, label: written.get(event.label)! }))
        .filter(({ label }) => label);
    },
  };
}

export function TextReviewTable({ review: { texts, edits, edit } }: { review: TextReview }): ReactElement {
  return (
    <div className={`stack ${styles.review}`}>
      <p className="hint">
        Every word that is not a usual EEG term has become X. Check each text: edit it, keep the original, or
        clear it to leave those annotations out.
        {texts.length > MOST_ROWS &&
          ` The ${counted(texts.length - MOST_ROWS, 'text')} not listed will be written as the rule leaves them.`}
      </p>
      <Table
        label="Annotation texts"
        maxHeight={260}
        rows={texts.slice(0, MOST_ROWS)}
        columns={[
          { title: 'In the study', cell: ({ label }) => label },
          { title: 'Events', numeric: true, cell: ({ count }) => formatNumber(count) },
          {
            title: '',
            cell: ({ label, suggested }) =>
              (edits.get(label) ?? suggested) !== label && (
                <Button variant="quiet" aria-label={`Keep ${label}`} onClick={() => edit(label, label)}>
                  Keep
                </Button>
              ),
          },
          {
            title: 'In the export',
            cell: ({ label, suggested }) => (
              <TextField
                label={`Text for ${label}`}
                layout="bare"
                placeholder="Left out"
                value={edits.get(label) ?? suggested}
                onChange={(text) => edit(label, text)}
              />
            ),
          },
        ]}
      />
    </div>
  );
}
