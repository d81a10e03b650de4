// The guitar that a score describes.
import type { ImpulseResponse } from '../../../dsp/impulse-response';
import { keyName } from '../../../dsp/pitch';
import { quote } from '../../../errors';
import type { Point } from '../../../instruments/guitar/body/plate/design';
import { contains } from '../../../instruments/guitar/body/plate/outline';
import type { GuitarData } from '../../../instruments/guitar/data';
import { MAX_FRETS, MAX_STRINGS } from '../../../instruments/guitar-family/kernel/layout';
import { GUITAR_PARAMETERS } from '../../../instruments/guitar/parameters';
import { BENDING_HEADROOM, type StringDesign } from '../../../instruments/guitar-family/string/string-design';
import { StringGrid } from '../../../instruments/guitar-family/string/string-grid';
import { keysOfTuning, type ParameterValues, parseValue } from '../../../patches/parameters';
import type { Range } from '../../model/range';
import type { Call } from '../syntax/definitions';
import type { Diagnostics } from '../syntax/diagnostics';
import { rangeOf, readFields } from '../syntax/fields';
import { BUILDING, USUAL_TOP_VOLUME } from './commands';
import { soundBoardOf } from './sound-board';

/** Throws an InputError if the file cannot be used. */
export type ResponseReader = (file: string) => ImpulseResponse;

const STANDARD_NAMES = ['E', 'A', 'D', 'G', 'B', 'e'];
/** Node steps in one frame at 48 kHz. This many take about five times as long as they sound. */
const MOST_WORK = 120000;
const USUAL_RATE = 48000;
/** Herman plucks harder, and couples the strings more strongly, than the factory patches do. */
const TOP_GAIN = 0.4;
/** Brings Herman's outputVolume of 2 near to -20 dBFS for a newton, so that his example does not clip. */
const STRING_GAIN = 0.6;
/** A string that is never bent needs room only for being tuned against the plate, and so less oversampling. */
const TUNING_HEADROOM = 1.01;

export class ScoreGuitar {
  readonly names: string[] = [];
  /** What `set` asks for. */
  readonly parameters: ParameterValues = {};
  /** Undefined if the score builds nothing, and so plays a factory guitar. */
  readonly data: GuitarData | undefined;
  private readonly strings: StringDesign[] = [];

  constructor(
    calls: readonly Call[],
    private readonly bends: boolean,
    private readonly diagnostics: Diagnostics,
    readResponse: ResponseReader,
  ) {
    const all = (command: keyof typeof BUILDING): Call[] => calls.filter((call) => call.command === command);
    for (const call of all('set')) this.set(call);
    for (const call of all('guitar_string')) this.addString(call);
    const board = soundBoardOf(calls, diagnostics);
    const responseCall = all('sound_board_impulse_response').at(-1);
    const hasBoard = all('sound_board').length > 0;
    if (all('guitar_string').length === 0 && !hasBoard) this.nameFactoryStrings();
    const strings = this.strings.length > 0 ? this.strings : undefined;
    if (board) {
      const saddle = this.attach(all('attach_string'), all('guitar_string'), (point) =>
        contains(board.plate.edges, point),
      );
      const top = { plate: board.plate, saddle, knockSpots: [] };
      this.data = { strings: this.strings, top, topVolume: (TOP_GAIN * board.outputVolume) / USUAL_TOP_VOLUME };
    } else if (responseCall && !hasBoard) {
      this.data = { strings, response: this.response(responseCall, readResponse) };
    } else if (strings) {
      this.data = { strings };
    }
  }

  /** Gives nothing if there is no such string. */
  stringNamed(name: string, range: Range): number | undefined {
    if (this.names.includes(name)) return this.names.indexOf(name);
    const remedy = this.names.length > 0 ? `Its strings are ${this.names.join(' ')}.` : 'Add one with guitar_string.';
    this.diagnostics.error('instrument', range, `there is no string ${quote(name)} on this guitar. ${remedy}`);
    return undefined;
  }

  private nameFactoryStrings(): void {
    const { tuning } = this.parameters as Partial<ParameterValues>;
    this.names.push(...(tuning === undefined ? STANDARD_NAMES : keysOfTuning(String(tuning)).map(keyName)));
  }

  private set(call: Call): void {
    for (const [key, text] of Object.entries(readFields(call, BUILDING.set, 0, this.diagnostics) ?? {})) {
      if (text === undefined) continue;
      this.diagnostics.attempt(
        'value',
        rangeOf(call, key),
        () => (this.parameters[key] = parseValue(GUITAR_PARAMETERS, key, text)),
      );
    }
  }

  private addString(call: Call): void {
    const { diagnostics } = this;
    const values = readFields(call, BUILDING.guitar_string, 0, diagnostics);
    const written = call.named.get('name')?.value;
    const name = values?.name ?? (written?.kind === 'word' ? written.text : '');
    if (name !== '' && this.names.includes(name)) {
      diagnostics.error(
        'instrument',
        rangeOf(call, 'name'),
        `there is a string ${quote(name)} already. Give each its own name.`,
      );
      return;
    }
    if (this.names.length === MAX_STRINGS) {
      diagnostics.error('limit', call.range, `a guitar may have at most ${MAX_STRINGS} strings. Leave this one out.`);
      return;
    }
    // A faulty string keeps its name, so that playing it is not a fault as well.
    this.names.push(name);
    if (!values) return;
    const design: StringDesign = {
      length: values.length,
      tension: values.tension,
      massPerLength: values.linearDensity,
      bendingStiffness: values.stiffness,
      stretchStiffness: values.stretchStiffness,
      axialStiffness: 0,
      winding: 'none',
      fretRoll: 0,
      up: { b1: values.damping1y, b2: values.damping2y },
      across: { b1: values.damping1z, b2: values.damping2z },
      endLoss: 0,
      lossFactor: 0,
      frets: MAX_FRETS,
      headroom: this.bends || values.stretchStiffness > 0 ? BENDING_HEADROOM : TUNING_HEADROOM,
      detail: 1,
      nodes: values.nNodes ?? 0,
      volume: STRING_GAIN * values.outputVolume,
      perpendicularCoupling: 1,
      parallelCoupling: BUILDING.attach_string.parallelCoupling.fallback?.value ?? 0,
    };
    const { nodes, substeps } = new StringGrid('studio', USUAL_RATE).layOut(design);
    if (nodes * substeps > MOST_WORK) {
      const message = `this grid of ${nodes} nodes is stable only at ${substeps} times the sample rate. Lower nNodes or stiffness.`;
      diagnostics.error('limit', rangeOf(call, 'nNodes'), message);
    }
    this.strings.push(design);
  }

  /** Gives each string's point on the plate. */
  private attach(calls: readonly Call[], stringCalls: readonly Call[], onPlate: (point: Point) => boolean): Point[] {
    const { diagnostics, strings } = this;
    const attached = new Map<number, Point>();
    for (const call of calls) {
      const values = readFields(call, BUILDING.attach_string, 0, diagnostics);
      const index = values && this.stringNamed(values.string, rangeOf(call, 'string'));
      if (!values || index === undefined) continue;
      const { string, x, y, parallelCoupling, perpendicularCoupling } = values;
      if (!onPlate([x, y])) {
        const message = `string ${quote(string)} is attached at ${x} ${y}, which is off the plate. Move it inside the outline, clear of any hole.`;
        diagnostics.error('instrument', rangeOf(call, 'x'), message);
      }
      attached.set(index, [x, y]);
      strings[index] = { ...strings[index], parallelCoupling, perpendicularCoupling };
    }
    return strings.map((string, index) => {
      const point = attached.get(index);
      if (point) return point;
      const message = `string ${quote(this.names[index])} is not attached to the plate, so it is silent. Add an attach_string.`;
      diagnostics.warn('instrument', stringCalls[index].range, message);
      strings[index] = { ...string, parallelCoupling: 0, perpendicularCoupling: 0 };
      return [0, 0];
    });
  }

  private response(call: Call, readResponse: ResponseReader): ImpulseResponse | undefined {
    const values = readFields(call, BUILDING.sound_board_impulse_response, 0, this.diagnostics);
    return values && this.diagnostics.attempt('value', rangeOf(call, 'file'), () => readResponse(values.file));
  }
}
