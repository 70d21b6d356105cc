import { randomUUID } from 'node:crypto';
import type { RatedAnalysis, Rater, Rating, RatingItem } from '../../../core/cohorts/rating.ts';
import { InputError } from '../../../core/errors.ts';
import type { Member } from '../../../shared/cohorts/api.ts';
import type { RoundStatus } from '../../../shared/cohorts/rating-api.ts';
import { decode, encode } from '../../../shared/codec.ts';
import type { Library } from '../../frame/studies/library.ts';

/** It stays in the main process until the round has finished. */
export interface RoundPlan {
  /** Absent from rounds that were drawn when only bursts could be. */
  analysis?: RatedAnalysis;
  members: Member[];
  groups: string[];
  items: RatingItem[];
  raters: Rater[];
}

export interface Round extends RoundPlan {
  ratings: Rating[];
  status: RoundStatus;
}

/** The library's rounds of blinded rating. */
export class RatingStore {
  private readonly library: Library;

  constructor(library: Library) {
    this.library = library;
  }

  /** The newest first. */
  list(cohortId: string): Round[] {
    const sql = 'SELECT id FROM ratingRounds WHERE cohortId = ? ORDER BY rowid DESC';
    return this.library.database.all<{ id: string }>(sql, cohortId).map(({ id }) => this.get(id));
  }

  get(id: string): Round {
    const { database } = this.library;
    const row = database.get<{ createdAt: string; ended: number; plan: Uint8Array }>(
      'SELECT * FROM ratingRounds WHERE id = ?',
      id,
    );
    if (!row) throw new InputError('That round of rating is no longer in the library.');
    const plan = decode<RoundPlan>(row.plan);
    const ratings = database.all<Rating>(
      'SELECT rater, item, subjectType, eventType FROM ratings WHERE roundId = ? ORDER BY item, rater',
      id,
    );
    const raters = plan.raters.map(({ name, queue }, index) => {
      const rated = new Set(ratings.filter(({ rater }) => rater === index).map(({ item }) => item));
      return {
        name,
        rated: rated.size,
        total: queue.length,
        next: Math.max(
          0,
          queue.findIndex((item) => !rated.has(item)),
        ),
      };
    });
    const isFinished = row.ended === 1 || raters.every(({ rated, total }) => rated === total);
    return {
      ...plan,
      ratings,
      status: {
        id,
        createdAt: row.createdAt,
        analysis: plan.analysis ?? 'bursts',
        events: plan.items.length,
        groups: plan.groups,
        raters,
        isFinished,
      },
    };
  }

  begin(cohortId: string, plan: RoundPlan): void {
    const row = {
      id: randomUUID(),
      cohortId,
      createdAt: new Date().toISOString(),
      ended: 0,
      plan: encode(plan),
    };
    this.library.log.record(null, 'Begin a round of rating', () =>
      this.library.database.insert('ratingRounds', row),
    );
  }

  rate(roundId: string, rating: Rating): void {
    this.library.database.insert('ratings', { roundId, ...rating }, { replace: true });
  }

  end(id: string): void {
    this.library.log.record(null, 'End a round of rating', () =>
      this.library.database.run('UPDATE ratingRounds SET ended = 1 WHERE id = ?', id),
    );
  }

  remove(id: string): void {
    this.library.log.record(null, 'Delete a round of rating', () =>
      this.library.database.run('DELETE FROM ratingRounds WHERE id = ?', id),
    );
  }
}
