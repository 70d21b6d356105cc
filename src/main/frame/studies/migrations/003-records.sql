-- Whose step it is: a reader's name, or '' for one who gave none. Earlier steps have NULL, and are anyone's.
ALTER TABLE edits ADD reader TEXT;

-- Set from the same findings as `pdf`, as it was signed. Earlier versions have none.
ALTER TABLE signedReports ADD anonymisedPdf BLOB;
ALTER TABLE signedReports ADD anonymisedPages INTEGER;

-- One for each audit entry, and with `version` one for each signed report. `content` is the record's SHA-256;
-- `digest` covers this row and the digest of the row before it.
CREATE TABLE seals (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  studyId TEXT,
  version INTEGER,
  content TEXT NOT NULL,
  digest TEXT NOT NULL
) STRICT;
CREATE INDEX sealsOfReports ON seals (studyId, version) WHERE version IS NOT NULL;

-- Files that have been deleted but may still be on the disk, by their paths in the library's folder.
CREATE TABLE leftovers (path TEXT PRIMARY KEY) STRICT;
INSERT INTO leftovers
  SELECT DISTINCT 'studies/' || studyId FROM auditLog
  WHERE action = 'Delete the study' AND studyId NOT IN (SELECT id FROM studies);
