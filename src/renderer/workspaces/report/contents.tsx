import type { ReactElement } from 'react';
import type { ReportPreview } from '../../../shared/api/report.ts';
import { APPENDIX } from '../../../shared/report.ts';
import { useCurrent } from '../../state/current.ts';
import { Checkbox } from '../../ui/fields.tsx';
import { Card } from '../../ui/layout.tsx';
import type { DraftProps } from './laboratory-wording.tsx';

/** Which recordings and which measured findings the report holds. */
export function Contents({
  draft,
  onChange,
  sections,
}: DraftProps & Pick<ReportPreview, 'sections'>): ReactElement {
  const originals = useCurrent().study.recordings.filter(({ parentId }) => !parentId);
  const unlessIn = (
    list: 'omitted' | 'withoutFigures',
    name: string,
  ): { value: boolean; onChange(value: boolean): void } => ({
    value: !draft[list].includes(name),
    onChange: (isIn) =>
      onChange({
        ...draft,
        [list]: isIn ? draft[list].filter((other) => other !== name) : [...draft[list], name],
      }),
  });
  return (
    <>
      {(originals.length > 1 || draft.omitted.includes(originals[0].id)) && (
        <Card title="Recordings">
          {originals.map(({ id, name }) => (
            <Checkbox key={id} label={name} {...unlessIn('omitted', id)} />
          ))}
        </Card>
      )}
      <Card title="Contents" caption="What you untick leaves the letter, the figures and the appendix.">
        <Checkbox label="Appendix of statistics and methods" {...unlessIn('omitted', APPENDIX)} />
        {sections.map(({ name, title, hasFigures }) => (
          <div key={name} className="row" role="group" aria-label={title}>
            <div className="grow">
              <Checkbox label={title} {...unlessIn('omitted', name)} />
            </div>
            {hasFigures && (
              <Checkbox
                label="With figures"
                disabled={draft.omitted.includes(name)}
                {...unlessIn('withoutFigures', name)}
              />
            )}
          </div>
        ))}
      </Card>
    </>
  );
}
