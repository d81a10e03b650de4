// What the player has chosen in the lab. It lives here, so that it outlasts a visit to another view.
import { InputError, within } from '../../engine/errors';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { type Method, METHODS, SAGGING, type Settings, TABLE_METHODS } from '../../engine/lab/job';
import { USUAL_PORTS } from '../../engine/lab/responses/ports';
import { readNumber, readNumbers, readPairs } from '../../engine/lab/typed-numbers';
import type { ResultState } from '../../main/lab/protocol';

export function methodsFor(instrument: string): Method[] {
  return (Object.keys(METHODS) as Method[]).filter((method) =>
    METHODS[method].instruments.some((id) => id === instrument),
  );
}

/** The instruments that the lab has a method for. */
export const FITTED = INSTRUMENTS.filter(({ id }) => methodsFor(id).length > 0);

class Form {
  instrument = $state('');
  chosenMethod = $state<Method>('notes');
  fromCurrent = $state(false);
  drum = $state<Settings['drum'] | ''>('');
  forceChannel = $state(0);
  sensor = $state<NonNullable<Settings['sensor']>>('acceleration');
  scale = $state('');
  resonances = $state('');
  sag = $state('');
  stringMass = $state('');
  /** By the id of the file. */
  ports = $state<Record<number, string | undefined>>({});
  selected = $state<{ file: number; take: number }>();
  private followed = 0;

  get method(): Method {
    return methodsFor(this.instrument).includes(this.chosenMethod) ? this.chosenMethod : 'notes';
  }

  get measuresBridge(): boolean {
    return this.instrument === 'waveguide-bass' && this.method !== 'notes' && !TABLE_METHODS.includes(this.method);
  }

  get takesSag(): boolean {
    return SAGGING.includes(this.instrument) && this.method === 'notes';
  }

  /** Only what is on show counts. */
  settingsFor(files: readonly number[]): Settings {
    const { instrument, method, measuresBridge } = this;
    const hammered = method === 'hammer';
    return {
      instrument,
      method,
      drum: instrument === 'drums' && this.drum !== '' ? this.drum : undefined,
      forceChannel: hammered && this.forceChannel > 0 ? this.forceChannel : undefined,
      sensor: hammered && measuresBridge ? this.sensor : undefined,
      scale: measuresBridge && this.scale.trim() ? within('Scale', () => readNumber(this.scale)) : undefined,
      ports: measuresBridge ? files.map((file) => this.ports[file] ?? USUAL_PORTS) : undefined,
      resonances: method === 'plate' ? within('Resonances', () => readNumbers(this.resonances)) : undefined,
      sag: this.takesSag && this.sag.trim() ? this.sagMeasurement() : undefined,
    };
  }

  /** Takes up a result's settings once, so that a stored measurement can be fitted again as it was. */
  follow({ number, settings, files }: ResultState): void {
    if (number === this.followed) return;
    this.followed = number;
    this.instrument = settings.instrument;
    this.chosenMethod = settings.method;
    this.drum = settings.drum ?? '';
    this.forceChannel = settings.forceChannel ?? 0;
    this.sensor = settings.sensor ?? 'acceleration';
    this.scale = `${settings.scale ?? ''}`;
    this.resonances = settings.resonances?.join(', ') ?? '';
    this.sag = settings.sag?.points.map((point) => point.join(':')).join(', ') ?? '';
    this.stringMass = `${settings.sag?.mass ?? ''}`;
    files.forEach((file, index) => (this.ports[file] = settings.ports?.at(index)));
  }

  private sagMeasurement(): Settings['sag'] {
    if (!this.stringMass.trim()) throw new InputError("A sag needs the string's mass too.");
    return {
      mass: within('String mass', () => readNumber(this.stringMass)),
      points: within('Sag', () => readPairs(this.sag)),
    };
  }
}

export const form = new Form();
