import { expect, test } from 'vitest';
import { gpfaVerdicts } from '../../../../src/shared/gpfa/verdicts.ts';
import type { StudyEvent } from '../../../../src/shared/study.ts';

const span = (onset: number, duration = 2) => ({ onset, duration });
const event = (onset: number, status: string, more = {}) =>
  ({
    ...span(onset),
    label: 'GPFA',
    status,
    proposalSet: status === 'marked' ? null : 'gpfa',
    ...more,
  }) as StudyEvent;

test('each burst counts once, as the reader left it', () => {
  const { verdicts, confirmed, unreviewed } = gpfaVerdicts(
    [10, 20, 30, 40, 50].map((onset) => span(onset)),
    [
      event(10, 'accepted', { duration: 3 }),
      event(20, 'rejected'),
      event(30, 'proposed'),
      event(39.8, 'marked', { duration: 0 }),
      event(50, 'accepted', { label: 'spindle' }),
      event(60, 'marked'),
    ],
  );
  expect(verdicts).toEqual(['confirmed', 'rejected', 'unreviewed', 'confirmed', 'rejected']);
  expect(confirmed).toMatchObject([span(60), span(10, 3), span(40)]);
  expect(unreviewed).toEqual([span(30)]);
});
