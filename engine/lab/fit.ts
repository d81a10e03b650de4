// Any order, to its report.
import { InputError } from '../errors';
import { checkPatch } from '../instruments/patch-check';
import { instrumentById } from '../instruments/registry';
import { withResponse } from '../instruments/response-body';
import type { Patch } from '../patches/patch';
import { GRAM, MILLIMETRE, type Seconds } from '../units';
import { BASS_STRINGS } from './fitting/bass';
import { fitDrums } from './fitting/drums';
import { GUITAR_STRINGS } from './fitting/guitar';
import { withValues } from './fitting/knobs';
import { levelled } from './fitting/level';
import { Notebook } from './fitting/notebook';
import { fitNotes } from './fitting/notes';
import { sagOf, stiffnessFromSag } from './fitting/string-laws';
import { checkSettings, METHODS, type Order, type Progress, type Report, type Settings } from './job';
import { peakOf } from './maths/spectrum';
import { range } from './maths/statistics';
import { dots, line } from './plots';
import { bodyFromNoise, bodyFromTaps } from './responses/bodies';
import { fitBridge } from './responses/bridge';
import { hitsIn, impulseOf, measureTransfer, spectrumOf } from './responses/hammer';
import { RESPONSE_RATE } from './responses/impacts';
import { bodyPlot } from './responses/response';
import { fitTop } from './responses/top';

const HAMMERED_LENGTH: Seconds = 0.3;

function bodyFromHammer({ settings, sources, starts: [start] }: Order, notebook: Notebook): Patch {
  const { values } = measureTransfer(
    sources.flatMap((source) => hitsIn(source, settings, notebook)),
    '',
    notebook,
  );
  const response = impulseOf(values);
  const peak = peakOf(response);
  const channels = [response.map((sample) => sample / peak)];
  const patch = withResponse(start, { rate: RESPONSE_RATE, channels }, HAMMERED_LENGTH * RESPONSE_RATE);
  notebook.plots.unshift(bodyPlot(spectrumOf(values), patch));
  return patch;
}

/** The lowest string is taken to be the one that was measured, and the rest follow it. */
function withSag(patch: Patch, sag: NonNullable<Settings['sag']>, notebook: Notebook): Patch {
  const points = sag.points.map(([length, drop]) => [length * MILLIMETRE, drop * MILLIMETRE] as const);
  const measured = stiffnessFromSag(sag.mass * GRAM, points);
  const probe = withValues(patch, { stiffness: 100 });
  const { lowest } = instrumentById(patch.instrument).range(patch.parameters);
  const { bendingStiffness } = (patch.instrument === 'guitar' ? GUITAR_STRINGS : BASS_STRINGS).stringAt(probe, lowest);
  const wanted = (100 * measured) / bendingStiffness;
  const stiffened = withValues(patch, { stiffness: wanted });
  notebook.find('Bending stiffness from the sag', `${(measured / MILLIMETRE ** 2).toPrecision(3)} N·mm²`);
  if (Math.abs(Number(stiffened.parameters.stiffness) / wanted - 1) > 0.01) {
    notebook.notices.push(
      'The sag gives a stiffness beyond what the model allows, so the nearest is used. Check the units.',
    );
  }
  const lengths = range(30, 0, Math.max(...sag.points.map(([length]) => length)) / 29);
  const beam = lengths.map(
    (length) => [length, sagOf(sag.mass * GRAM, measured, length * MILLIMETRE) / MILLIMETRE] as const,
  );
  notebook.plots.push({
    title: 'Sag',
    x: { label: 'Free length (mm)' },
    y: { label: 'Drop (mm)' },
    curves: [dots('Measured', 'measured', sag.points), line('Beam', 'fitted', beam)],
  });
  return stiffened;
}

function measure(order: Order, notebook: Notebook, progress: Progress): Patch {
  const {
    settings,
    sources,
    starts: [start],
  } = order;
  const instrument = instrumentById(settings.instrument);
  const even = (patch: Patch): Patch => levelled(patch, start, instrument.busiestChord(patch.parameters));
  if (settings.method === 'plate') return even(fitTop(order, notebook, progress));
  if (sources.length === 0) return start;
  progress(0, 'Analysing');
  switch (settings.method) {
    case 'notes':
    case 'body-from-notes':
      return (instrument.id === 'drums' ? fitDrums : fitNotes)(order, notebook, progress);
    case 'taps':
      return even(bodyFromTaps(start, sources, notebook));
    case 'bow-noise':
      return even(bodyFromNoise(start, sources, notebook));
    case 'hammer':
      return instrument.id === 'waveguide-bass'
        ? fitBridge(order, notebook, progress)
        : even(bodyFromHammer(order, notebook));
    case 'wire-breaks':
      return fitBridge(order, notebook, progress);
  }
}

export function fit(order: Order, progress: Progress = () => undefined): Report {
  const { settings, starts, sources } = order;
  const { id, name } = instrumentById(settings.instrument);
  checkSettings(settings, sources.length);
  const stranger = starts.find(({ instrument }) => instrument !== id);
  if (stranger)
    throw new InputError(`${stranger.name} is a patch for the ${stranger.instrument}, and not for the ${id}.`);
  const notebook = new Notebook();
  const measured = measure(order, notebook, progress);
  const patch = settings.sag ? withSag(measured, settings.sag, notebook) : measured;
  const description = `Measured in the lab: ${METHODS[settings.method].label.toLowerCase()}.`;
  return notebook.reportOn(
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
