// Measurements in the library: the audio, where it came from, what was asked, and what was found.
import { InputError, quote } from '../../engine/errors';
import { checkPatch } from '../../engine/instruments/patch-check';
import type { Report, Settings } from '../../engine/lab/job';
import type { Span } from '../../engine/lab/notes/onsets';
import type { LabFile } from '../jobs/lab-jobs';
import type { Store } from '../library/store';
import { digestOf } from '../files/digest';

export interface Measurement {
  readonly settings: Settings;
  readonly files: readonly LabFile[];
  readonly report: Report;
}

export interface MeasurementSummary {
  readonly id: string;
  readonly name: string;
  readonly instrument: string;
  readonly madeAt: string;
  readonly files: number;
}

const ID_LENGTH = 16;

function noSuchMeasurement(id: string): InputError {
  return new InputError(`There is no measurement ${quote(id)}. "soundpost lab list" shows them all.`);
}

/** It follows from the audio and the result alone, so the same fit is stored once, whatever its files were called. */
function idOf({ settings, files, report }: Measurement): string {
  const { parameters, decayTables, data } = report.patch;
  const content = [
    settings,
    files.map(({ bytes, skipped }) => [digestOf(bytes), skipped]),
    parameters,
    decayTables,
    data,
  ];
  return digestOf(JSON.stringify(content)).slice(0, ID_LENGTH);
}

export class Measurements {
  constructor(private readonly store: Store) {}

  list(): MeasurementSummary[] {
    const query = `
      SELECT id, name, instrument, made_at AS madeAt,
        (SELECT count(*) FROM measurement_files WHERE measurement = id) AS files
      FROM measurements ORDER BY made_at DESC, id`;
    return this.store.use((database) => database.prepare<[], MeasurementSummary>(query).all());
  }

  /** Returns its id, which its patch should carry. */
  add(measurement: Measurement): string {
    const id = idOf(measurement);
    const { settings, files, report } = measurement;
    const patch = { ...report.patch, measurement: id };
    this.store.use((database) => {
      const run = (sql: string, ...values: unknown[]): void => void database.prepare(sql).run(...values);
      database
        .transaction(() => {
          run('DELETE FROM measurement_files WHERE measurement = ?', id);
          const row = [
            id,
            patch.name,
            patch.instrument,
            JSON.stringify(settings),
            JSON.stringify({ ...report, patch }),
          ];
          run('INSERT OR REPLACE INTO measurements VALUES (?, ?, ?, ?, ?, ?)', ...row, new Date().toISOString());
          files.forEach(({ name, origin, bytes, skipped }, position) => {
            const digest = digestOf(bytes);
            run('INSERT OR IGNORE INTO recordings VALUES (?, ?)', digest, bytes);
            run(
              'INSERT INTO measurement_files VALUES (?, ?, ?, ?, ?, ?)',
              id,
              position,
              digest,
              name,
              origin,
              JSON.stringify(skipped),
            );
          });
        })
        .immediate();
    });
    return id;
  }

  get(id: string): Measurement {
    const filesQuery = `
      SELECT name, origin, bytes, skipped FROM measurement_files JOIN recordings USING (digest)
      WHERE measurement = ? ORDER BY position`;
    return this.store.use((database) => {
      const row = database
        .prepare<[string], { settings: string; report: string }>(
          'SELECT settings, report FROM measurements WHERE id = ?',
        )
        .get(id);
      if (!row) throw noSuchMeasurement(id);
      const files = database.prepare<[string], Omit<LabFile, 'skipped'> & { skipped: string }>(filesQuery).all(id);
      const report = JSON.parse(row.report) as Report;
      return {
        settings: JSON.parse(row.settings) as Settings,
        report: { ...report, patch: checkPatch(report.patch) },
        files: files.map((file) => ({ ...file, skipped: JSON.parse(file.skipped) as Span[] })),
      };
    });
  }

  /** The audio that no other measurement uses goes too. Patches hold all that they need, and play on. */
  delete(id: string): void {
    this.store.use((database) => {
      database
        .transaction(() => {
          database.prepare('DELETE FROM measurement_files WHERE measurement = ?').run(id);
          if (database.prepare('DELETE FROM measurements WHERE id = ?').run(id).changes === 0)
            throw noSuchMeasurement(id);
          database.exec('DELETE FROM recordings WHERE digest NOT IN (SELECT digest FROM measurement_files)');
        })
        .immediate();
    });
  }
}
