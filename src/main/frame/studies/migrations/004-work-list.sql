-- How the day's work stands in this library. None of it travels with a study, and a study without rows has been read.

-- `summary` is JSON worked out from the study, or NULL when that has changed since.
CREATE TABLE workList (
  studyId TEXT PRIMARY KEY REFERENCES studies ON DELETE CASCADE,
  isUnread INTEGER NOT NULL DEFAULT 0,
  reader TEXT NOT NULL DEFAULT '',
  samePatientAs TEXT REFERENCES studies ON DELETE SET NULL,
  summary TEXT
) STRICT;
CREATE INDEX offersOfStudy ON workList (samePatientAs);

-- Every change to a study is logged, except those to its own settings, such as its report's text.
CREATE TRIGGER changeOutdatesSummary AFTER INSERT ON auditLog
BEGIN UPDATE workList SET summary = NULL WHERE studyId = NEW.studyId; END;
CREATE TRIGGER settingOutdatesSummary AFTER INSERT ON settings WHEN NEW.owner = NEW.studyId
BEGIN UPDATE workList SET summary = NULL WHERE studyId = NEW.studyId; END;

-- One for each time line that has had a first pass, or waits for one. `notes` and `runIds` are JSON.
CREATE TABLE firstPasses (
  recordingId TEXT PRIMARY KEY REFERENCES recordings ON DELETE CASCADE,
  state TEXT NOT NULL,
  queuedAt TEXT NOT NULL,
  starts INTEGER NOT NULL DEFAULT 0,
  notes TEXT NOT NULL DEFAULT '[]',
  runIds TEXT NOT NULL DEFAULT '[]'
) STRICT;

-- What the watched folder has brought, so that a deleted study stays deleted. Both texts are digests, as a path may
-- name a patient.
CREATE TABLE watchedFiles (
  path TEXT PRIMARY KEY,
  stamp TEXT NOT NULL,
  recordingId TEXT REFERENCES recordings ON DELETE SET NULL
) STRICT;
CREATE INDEX watchedOfRecording ON watchedFiles (recordingId);

CREATE INDEX recordingsByContent ON recordings (fingerprint);
