/** The lab's tables, as the library's second version made them. A file that several measurements use is stored once. */
export const LAB_TABLES = `
  CREATE TABLE recordings (digest TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
  CREATE TABLE measurements (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    instrument TEXT NOT NULL,
    settings TEXT NOT NULL,
    report TEXT NOT NULL,
    made_at TEXT NOT NULL
  ) STRICT;
  CREATE TABLE measurement_files (
    measurement TEXT NOT NULL REFERENCES measurements (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    digest TEXT NOT NULL REFERENCES recordings (digest),
    name TEXT NOT NULL,
    origin TEXT NOT NULL,
    skipped TEXT NOT NULL,
    PRIMARY KEY (measurement, position)
  ) STRICT;`;
