-- Times of day are ISO 8601 in UTC. JSON columns are TEXT; BLOB columns are CBOR unless they say otherwise.

CREATE TABLE studies (
  id TEXT PRIMARY KEY,
  patient TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  createdAt TEXT NOT NULL
) STRICT;

CREATE TABLE recordings (
  id TEXT PRIMARY KEY,
  studyId TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  parentId TEXT REFERENCES recordings ON DELETE CASCADE,
  name TEXT NOT NULL,
  path TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  corrections TEXT NOT NULL,
  header TEXT NOT NULL,
  annotationsRead INTEGER NOT NULL,
  openedAt TEXT NOT NULL,
  lastEventId INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX recordingsOfStudy ON recordings (studyId);

CREATE TABLE attachments (
  id TEXT PRIMARY KEY,
  studyId TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  kind TEXT NOT NULL,
  path TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  details BLOB NOT NULL
) STRICT;

-- Only the newest run of each name and key keeps its result; earlier ones stay as the origin of their events.
CREATE TABLE runs (
  id TEXT PRIMARY KEY,
  studyId TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  recordingId TEXT REFERENCES recordings ON DELETE CASCADE,
  name TEXT NOT NULL,
  key TEXT NOT NULL,
  title TEXT NOT NULL,
  version INTEGER NOT NULL,
  parameters TEXT NOT NULL,
  seed INTEGER NOT NULL,
  fingerprint TEXT NOT NULL,
  createdAt TEXT NOT NULL,
  result BLOB
) STRICT;
CREATE INDEX runsOfStudy ON runs (studyId, name);

-- A cleaned copy has no events of its own: recordingId is always the original's.
-- Ids count up in each recording and are never reused, so Undo can bring a deleted event back under its own, and
-- a study keeps them when it moves to another library.
CREATE TABLE events (
  id INTEGER NOT NULL,
  recordingId TEXT NOT NULL REFERENCES recordings ON DELETE CASCADE,
  onset REAL NOT NULL,
  duration REAL NOT NULL,
  label TEXT NOT NULL,
  score REAL,
  channels TEXT,
  comment TEXT NOT NULL,
  status TEXT NOT NULL,
  origin TEXT NOT NULL,
  author TEXT NOT NULL,
  runId TEXT,
  proposalSet TEXT,
  PRIMARY KEY (recordingId, id)
) STRICT;
CREATE INDEX eventsInTime ON events (recordingId, onset);

-- The undo history. `change` holds the touched events as they were before and after.
CREATE TABLE edits (
  id INTEGER PRIMARY KEY,
  recordingId TEXT NOT NULL REFERENCES recordings ON DELETE CASCADE,
  description TEXT NOT NULL,
  undone INTEGER NOT NULL DEFAULT 0,
  change BLOB NOT NULL
) STRICT;
CREATE INDEX editsOfRecording ON edits (recordingId);

-- The owner is a study's id, a recording's id, or '' for the whole library.
CREATE TABLE settings (
  owner TEXT NOT NULL,
  key TEXT NOT NULL,
  studyId TEXT REFERENCES studies ON DELETE CASCADE,
  value BLOB NOT NULL,
  PRIMARY KEY (owner, key)
) STRICT;

-- What a laboratory keeps apart from any study, such as templates and references.
CREATE TABLE shelf (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  createdAt TEXT NOT NULL,
  content BLOB NOT NULL
) STRICT;

CREATE TABLE reportFigures (
  id TEXT PRIMARY KEY,
  studyId TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  title TEXT NOT NULL,
  caption TEXT NOT NULL,
  figure BLOB NOT NULL
) STRICT;

-- `pdf` is the exact file that was signed; `digest` is of all that went into it, to tell later changes by.
CREATE TABLE signedReports (
  studyId TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  version INTEGER NOT NULL,
  signedBy TEXT NOT NULL,
  signedAt TEXT NOT NULL,
  digest TEXT NOT NULL,
  pages INTEGER NOT NULL,
  pdf BLOB NOT NULL,
  PRIMARY KEY (studyId, version)
) STRICT;

-- Outlives its study, so it names studies by id and holds no patient details.
CREATE TABLE auditLog (
  id INTEGER PRIMARY KEY,
  studyId TEXT,
  at TEXT NOT NULL,
  author TEXT NOT NULL,
  action TEXT NOT NULL
) STRICT;
CREATE INDEX auditLogOfStudy ON auditLog (studyId);
CREATE TRIGGER auditLogKeepsRows BEFORE DELETE ON auditLog
BEGIN SELECT RAISE(ABORT, 'The audit log is append-only.'); END;
CREATE TRIGGER auditLogKeepsValues BEFORE UPDATE ON auditLog
BEGIN SELECT RAISE(ABORT, 'The audit log is append-only.'); END;
