// Runs a lab job by its method, and returns the report.
import { InputError } from '../errors';
import { checkPatch } from '../instruments/patch-check';
import { instrumentById } from '../instruments/registry';
import { withResponse } from '../instruments/response-body';
import type { Patch } from '../patches/patch';
import { GRAM, MILLIMETRE, type Seconds } from '../units';
import { BASS_STRINGS } from './fitting/bass';
import { withValues } from './fitting/bounds';
import { GUITAR_STRINGS } from './fitting/guitar';
import { fitKit } from './fitting/kit';
import { levelled } from './fitting/level';
import { fitNotes } from './fitting/notes';
import { sagOf, stiffnessFromSag } from './fitting/string-laws';
import { checkSettings, type LabJob, METHODS, type Progress, type Report, type Settings } from './job';
import { peakOf } from './maths/spectrum';
import { range } from './maths/statistics';
import { dots, line } from './plots';
import { ReportBuilder } from './report-builder';
import { bodyFromNoise, bodyFromTable, bodyFromTaps } from './responses/bodies';
import { fitBridge } from './responses/bridge';
import { hitsIn, impulseOf, measureTransfer, spectrumOf } from './responses/hammer';
import { RESPONSE_RATE } from './responses/impacts';
import { bodyPlot } from './responses/response';
import { fitTop } from './responses/top';
import { withAdmittance, withSweep } from './responses/imports';

const HAMMERED_LENGTH: Seconds = 0.3;

function bodyFromHammer({ settings, sources, starts: [start] }: LabJob, report: ReportBuilder): Patch {
  const { values } = measureTransfer(
    sources.flatMap((source) => hitsIn(source, settings, report)),
    '',
    report,
  );
  const response = impulseOf(values);
  const peak = peakOf(response);
  const channels = [response.map((sample) => sample / peak)];
  const patch = withResponse(start, { rate: RESPONSE_RATE, channels }, HAMMERED_LENGTH * RESPONSE_RATE);
  report.plots.unshift(bodyPlot(spectrumOf(values), patch));
  return patch;
}

/** The lowest string is taken to be the one that was measured, and the rest follow it. */
function withSag(patch: Patch, sag: NonNullable<Settings['sag']>, report: ReportBuilder): Patch {
  const points = sag.points.map(([length, drop]) => [length * MILLIMETRE, drop * MILLIMETRE] as const);
  const measured = stiffnessFromSag(sag.mass * GRAM, points);
  const probe = withValues(patch, { stiffness: 100 });
  const { lowest } = instrumentById(patch.instrument).range(patch.parameters);
  const { bendingStiffness } = (patch.instrument === 'guitar' ? GUITAR_STRINGS : BASS_STRINGS).stringAt(probe, lowest);
  const wanted = (100 * measured) / bendingStiffness;
  const stiffened = withValues(patch, { stiffness: wanted });
  report.addFinding('Bending stiffness from the sag', `${(measured / MILLIMETRE ** 2).toPrecision(3)} N·mm²`);
  if (Math.abs(Number(stiffened.parameters.stiffness) / wanted - 1) > 0.01) {
    report.notices.push(
      'The sag gives a stiffness beyond what the model allows, so the nearest is used. Check the units.',
    );
  }
  const lengths = range(30, 0, Math.max(...sag.points.map(([length]) => length)) / 29);
  const beam = lengths.map(
    (length) => [length, sagOf(sag.mass * GRAM, measured, length * MILLIMETRE) / MILLIMETRE] as const,
  );
  report.plots.push({
    title: 'Sag',
    x: { label: 'Free length (mm)' },
    y: { label: 'Drop (mm)' },
    curves: [dots('Measured', 'measured', sag.points), line('Beam', 'fitted', beam)],
  });
  return stiffened;
}

function measure(job: LabJob, report: ReportBuilder, progress: Progress): Patch {
  const {
    settings,
    sources,
    table,
    starts: [start],
  } = job;
  const instrument = instrumentById(settings.instrument);
  const even = (patch: Patch): Patch => levelled(patch, start, instrument.busiestChord(patch.parameters));
  if (settings.method === 'plate') return even(fitTop(job, report, progress));
  if (table && settings.method === 'admittance') return even(withAdmittance(start, table, settings.scale, report));
  if (table && settings.method === 'response') return even(bodyFromTable(start, table, report));
  if (table && settings.method === 'sweep') return even(withSweep(start, table, report));
  if (sources.length === 0) return start;
  progress(0, 'Analysing');
  switch (settings.method) {
    case 'notes':
    case 'body-from-notes':
      return (instrument.id === 'drums' ? fitKit : fitNotes)(job, report, progress);
    case 'taps':
      return even(bodyFromTaps(start, sources, report));
    case 'bow-noise':
      return even(bodyFromNoise(start, sources, report));
    case 'hammer':
      return instrument.id === 'waveguide-bass' ? fitBridge(job, report, progress) : even(bodyFromHammer(job, report));
    case 'wire-breaks':
      return fitBridge(job, report, progress);
    default:
      throw new InputError(`"${METHODS[settings.method].label}" takes a table, and not a recording.`);
  }
}

export function fit(job: LabJob, progress: Progress = () => undefined): Report {
  const { settings, starts, sources } = job;
  const { id, name } = instrumentById(settings.instrument);
  checkSettings(settings, job.table ? 1 : sources.length);
  const stranger = starts.find(({ instrument }) => instrument !== id);
  if (stranger)
    throw new InputError(`${stranger.name} is a patch for the ${stranger.instrument}, and not for the ${id}.`);
  const report = new ReportBuilder();
  const measured = measure(job, report, progress);
  const patch = settings.sag ? withSag(measured, settings.sag, report) : measured;
  const description = `Measured in the lab: ${METHODS[settings.method].label.toLowerCase()}.`;
  return report.build(
    checkPatch({
      ...patch,
      name: `My ${name.toLowerCase().replace(' family', '')}`,
      description,
      measurement: undefined,
      // The recordings have their own amplifier and room in them.
      effects: undefined,
    }),
  );
}
