import { Sheet } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { RaterAgreement, EventAgreement } from '../../../core/cohorts/agreement.ts';
import { agreementTable, confusionTable } from '../../../shared/cohorts/agreement-tables.ts';
import { confusionFigure } from '../../../shared/cohorts/figures/confusion.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { IconButton } from '../../ui/button.tsx';
import { exportTable, TableCard } from './table-card.tsx';

interface AgreementCardsProps {
  eventType: EventAgreement;
  subjectType?: RaterAgreement;
  actions?: ReactNode;
}

export function AgreementCards({ eventType, subjectType, actions }: AgreementCardsProps): ReactElement {
  const questions: [string, RaterAgreement][] = [
    ['Event type', eventType],
    ['Event class', eventType.byClass],
  ];
  if (subjectType) questions.push(['Subject type', subjectType]);
  return (
    <>
      <TableCard table={agreementTable(questions)} actions={actions} />
      {questions.map(([title, agreement]) => (
        <FigureCard
          key={title}
          title={title}
          span={6}
          inReport={false}
          caption="Counts of events. A label's agreement rate is the events that both gave it, over those that either did."
          actions={
            <IconButton
              icon={Sheet}
              label={`Export the table: ${title}`}
              onClick={() => void exportTable(confusionTable(title, agreement))}
            />
          }
          draw={(palette, width) => confusionFigure(agreement, palette, width)}
        />
      ))}
    </>
  );
}
