-- A cohort names files and recordings but belongs to no study. BLOB columns are CBOR.

CREATE TABLE cohorts (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  members BLOB NOT NULL
) STRICT;

-- The newest result of each analysis, with the members as they were then.
CREATE TABLE cohortRuns (
  cohortId TEXT NOT NULL REFERENCES cohorts ON DELETE CASCADE,
  analysis TEXT NOT NULL,
  content BLOB NOT NULL,
  PRIMARY KEY (cohortId, analysis)
) STRICT;

-- `plan` is the key to the blinding: which event each rater sees at each turn.
CREATE TABLE ratingRounds (
  id TEXT PRIMARY KEY,
  cohortId TEXT NOT NULL REFERENCES cohorts ON DELETE CASCADE,
  createdAt TEXT NOT NULL,
  ended INTEGER NOT NULL,
  plan BLOB NOT NULL
) STRICT;

CREATE TABLE ratings (
  roundId TEXT NOT NULL REFERENCES ratingRounds ON DELETE CASCADE,
  rater INTEGER NOT NULL,
  item INTEGER NOT NULL,
  subjectType TEXT NOT NULL,
  eventType TEXT NOT NULL,
  PRIMARY KEY (roundId, rater, item)
) STRICT;
