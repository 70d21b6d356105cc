import { useQuery } from '@tanstack/react-query';
import { FolderOpen, GitCompare } from 'lucide-react';
import { type ReactElement, use, useState } from 'react';
import { DEFAULT_TOLERANCE_SECONDS } from '../../../core/cohorts/agreement.ts';
import { type Markup, markupsApi } from '../../../shared/cohorts/rating-api.ts';
import { chooseFiles, fileNameOf } from '../../files/choose.tsx';
import { call, queryOf } from '../../state/api.ts';
import { CurrentContext } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { NumberField, Select } from '../../ui/fields.tsx';
import { Banner, Card, EmptyState } from '../../ui/layout.tsx';
import { AgreementCards } from './agreement-cards.tsx';

function MarkupField({
  label,
  value,
  onChange,
}: {
  label: string;
  value?: Markup;
  onChange(markup?: Markup): void;
}): ReactElement {
  const recording = use(CurrentContext)?.recording;
  const { data: readers = [] } = useQuery({
    queryKey: ['markups', 'authors', recording?.id],
    queryFn: async (): Promise<Markup[]> => {
      const recordingId = recording!.id;
      return (await call(markupsApi.authors, { recordingId })).map((author) => ({ recordingId, author }));
    },
    enabled: Boolean(recording),
    gcTime: 0,
  });
  const choices = [...new Set([undefined, ...readers, value])].map((markup) => ({
    value: markup,
    label: !markup
      ? 'Not chosen'
      : 'path' in markup
        ? fileNameOf(markup.path)
        : `${markup.author}, in ${recording?.name}`,
  }));
  const chooseTable = async (): Promise<void> => {
    const [path] = await chooseFiles({ title: `${label}: a table of events`, mode: 'file' });
    if (path) onChange({ path });
  };
  return (
    <div className="row" role="group" aria-label={label}>
      <Select label={label} layout="inline" value={value} choices={choices} onChange={onChange} />
      <Button icon={FolderOpen} onClick={() => void chooseTable()}>
        Table…
      </Button>
    </div>
  );
}

export function MarkupsView(): ReactElement {
  const [first, setFirst] = useState<Markup>();
  const [second, setSecond] = useState<Markup>();
  const [toleranceSeconds, setTolerance] = useState(DEFAULT_TOLERANCE_SECONDS);
  const { data, error } = useQuery({
    ...queryOf(markupsApi.compare, { first: first!, second: second!, toleranceSeconds }),
    enabled: Boolean(first && second),
    gcTime: 0,
  });
  return (
    <>
      <Card title="Two readers' markups of one recording">
        <div className="row wrap" style={{ columnGap: 28 }}>
          <MarkupField label="First" value={first} onChange={setFirst} />
          <MarkupField label="Second" value={second} onChange={setSecond} />
          <NumberField
            label="Tolerance (s)"
            layout="inline"
            min={0}
            max={60}
            value={toleranceSeconds}
            onChange={setTolerance}
          />
        </div>
      </Card>
      {error && <Banner tone="danger">{error.message}</Banner>}
      {data ? (
        <AgreementCards eventType={data} />
      ) : (
        <EmptyState icon={GitCompare} title="How well do two readers agree?">
          Choose two tables of events, or readers who have marked the open recording. Marks pair up when they
          start within the tolerance or overlap; a mark that only one made counts against “nothing”.
        </EmptyState>
      )}
    </>
  );
}
