import { FileSpreadsheet } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { EegEvent } from '../../core/eeg/events.ts';
import { eventTable } from '../../core/formats/events/write-table.ts';
import type { Fact } from '../../shared/format.ts';
import { saveFile } from '../files/choose.tsx';
import { useCurrent } from '../state/current.ts';
import { IconButton } from '../ui/button.tsx';
import { Card, Stats, Warnings } from '../ui/layout.tsx';

interface SummaryProps {
  /** In the plural, as it names the exported file. */
  noun: string;
  facts: readonly Fact[];
  warnings: readonly string[];
  events: readonly EegEvent[];
  children?: ReactNode;
}

/** A run's warnings and headline numbers, with what can be done with its events. */
export function Summary({ noun, facts, warnings, events, children }: SummaryProps): ReactElement {
  const { recording } = useCurrent();
  const request = {
    title: `Export the ${noun}`,
    name: `${recording.name} ${noun}`,
    extensions: ['csv', 'tsv'],
  };
  const content = (path: string): string => eventTable(events, /\.tsv$/i.test(path) ? '\t' : ',').text;
  return (
    <>
      <Warnings warnings={warnings} />
      <Card>
        <div className="row">
          <div className="grow">
            <Stats stats={facts.map(([label, value]) => ({ label, value }))} />
          </div>
          {children}
          {events.length > 0 && (
            <IconButton
              icon={FileSpreadsheet}
              label="Export as a table"
              onClick={() => void saveFile(request, content)}
            />
          )}
        </div>
      </Card>
    </>
  );
}
