// Strings and body, frame by frame: the strings move with the bridge held (string.ts), and then their forces move the
// body (body.ts). For each string, with its port's displacement x,
//
//   the string's end = feedback * (perpendicular * x, parallel * x + rocking)
//   the port's force = perpendicular * upward force + parallel * sideways force
//
// The port's force is that of Herman, section 3.7. The motion that comes back to the strings, the rocking of the bridge
// and the air's spring are derived here. A second bank of modes is driven by the strings, and is too heavy or too high to
// act back on them.
import { allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES } from '../../../kernels/layout';
import { driveKnock, drivePorts, PORT_GROUP, readPorts, stepModes } from './body';
import { readCoils } from './coils';
import {
  ACROSS_PORT,
  ALONG_PORT,
  CAVITY_PORT,
  CLICK_PORT,
  FIRST_STRING_PORT,
  MAX_PORTS,
  MAX_STRINGS,
  READING_FLOATS,
  ROCKING_PORT,
  UP_PORT,
} from './layout';
import { Pulse } from './pulse';
import { advanceString, FdtdString } from './string';

@unmanaged
export class Guitar {
  strings: usize;
  stringCount: i32;
  body: usize;
  /** Whole vectors. With none, the sound is the strings' own. */
  modeCount: i32;
  displacements: usize;
  forces: usize;
  periodSquared: f32;
  /** Pascals for each cubic metre that the box grows. */
  cavityStiffness: f32;
  knock: Pulse;
  /** The modes that are only driven, and the forces on their ports. */
  driven: usize;
  drivenCount: i32;
  drivenForces: usize;
}

export function createGuitar(body: usize, periodSquared: f32): Guitar {
  const guitar = changetype<Guitar>(allocate(<i32>offsetof<Guitar>()));
  guitar.strings = allocate(MAX_STRINGS * <i32>sizeof<usize>());
  guitar.body = body;
  guitar.displacements = allocate(MAX_PORTS * FLOAT_BYTES);
  guitar.forces = allocate(MAX_PORTS * FLOAT_BYTES);
  guitar.drivenForces = allocate(PORT_GROUP * FLOAT_BYTES);
  guitar.knock = changetype<Pulse>(allocate(<i32>offsetof<Pulse>()));
  guitar.periodSquared = periodSquared;
  return guitar;
}

/** Stills the ports, and ends any knock. */
export function resetGuitar(guitar: Guitar): void {
  memory.fill(guitar.displacements, 0, bytesOf(MAX_PORTS));
  memory.fill(guitar.forces, 0, bytesOf(MAX_PORTS));
  guitar.knock.start(0, 0, 0);
}

export function addGuitarString(guitar: Guitar, string: FdtdString): void {
  store<FdtdString>(guitar.strings + guitar.stringCount++ * sizeof<usize>(), string);
}

export function setGuitarBody(guitar: Guitar, modeCount: i32, cavityStiffness: f32): void {
  guitar.modeCount = modeCount;
  guitar.cavityStiffness = cavityStiffness;
}

export function setGuitarDrivenModes(guitar: Guitar, modes: usize, count: i32): void {
  guitar.driven = modes;
  guitar.drivenCount = count;
}

export function knockGuitar(guitar: Guitar, force: f32, frames: f32): void {
  guitar.knock.start(force, 0, frames);
}

function advanceBody(guitar: Guitar, ports: i32, knock: f32, left: usize, right: usize): void {
  const body = guitar.body;
  const end = body + bytesOf(guitar.modeCount);
  const pressure = -guitar.cavityStiffness * load<f32>(guitar.displacements, CAVITY_PORT * FLOAT_BYTES);
  store<f32>(guitar.forces, guitar.periodSquared * pressure, CAVITY_PORT * FLOAT_BYTES);
  if (knock != 0) driveKnock(body, end, guitar.periodSquared * knock);
  for (let port = 0; port < ports; port += PORT_GROUP) drivePorts(body, end, port, guitar.forces + bytesOf(port));
  store<f32>(left, 0);
  store<f32>(right, 0);
  stepModes(body, end, left, right);
  for (let port = 0; port < ports; port += PORT_GROUP) readPorts(body, end, port, guitar.displacements + bytesOf(port));
  if (guitar.drivenCount == 0) return;
  const drivenEnd = guitar.driven + bytesOf(guitar.drivenCount);
  drivePorts(guitar.driven, drivenEnd, 0, guitar.drivenForces);
  stepModes(guitar.driven, drivenEnd, left, right);
}

/** Plays the first `count` strings. With no body, only the left channel is written. */
export function playGuitar(guitar: Guitar, count: i32, left: usize, right: usize, frames: i32): void {
  const periodSquared = guitar.periodSquared;
  for (let at: usize = 0, end = bytesOf(frames); at < end; at += FLOAT_BYTES) {
    const rocking = load<f32>(guitar.displacements, ROCKING_PORT * FLOAT_BYTES);
    let upward: f32 = 0;
    let sideways: f32 = 0;
    let along: f32 = 0;
    let clicks: f32 = 0;
    let sound: f32 = 0;
    for (let index = 0; index < count; index++) {
      const string = load<FdtdString>(guitar.strings + index * sizeof<usize>());
      const port = bytesOf(FIRST_STRING_PORT + index);
      if (string.awake) {
        const displacement = load<f32>(guitar.displacements + port);
        advanceString(
          string,
          string.feedback * string.perpendicular * displacement,
          string.feedback * (string.parallel * displacement + rocking),
          at,
        );
        readCoils(string.coilTaps, string.coilCount, string.readings + at * READING_FLOATS);
        sound += string.volume * (f32x4.extract_lane(string.sound, 0) + f32x4.extract_lane(string.sound, 2));
        along += string.pull;
      }
      const click: f32 = string.click.over ? 0 : string.click.next();
      const up = f32x4.extract_lane(string.force, 0);
      const across = f32x4.extract_lane(string.force, 2);
      store<f32>(
        guitar.forces + port,
        periodSquared * (string.perpendicular * (up + click) + string.parallel * across),
      );
      upward += up;
      sideways += across;
      clicks += click;
    }
    if (guitar.modeCount == 0) {
      store<f32>(left + at, sound + clicks);
      continue;
    }
    const knock: f32 = guitar.knock.over ? 0 : guitar.knock.next();
    store<f32>(guitar.forces, periodSquared * sideways, ROCKING_PORT * FLOAT_BYTES);
    store<f32>(guitar.drivenForces, periodSquared * (upward + knock), UP_PORT * FLOAT_BYTES);
    store<f32>(guitar.drivenForces, periodSquared * sideways, ACROSS_PORT * FLOAT_BYTES);
    store<f32>(guitar.drivenForces, periodSquared * along, ALONG_PORT * FLOAT_BYTES);
    store<f32>(guitar.drivenForces, periodSquared * clicks, CLICK_PORT * FLOAT_BYTES);
    advanceBody(guitar, FIRST_STRING_PORT + count, knock, left + at, right + at);
  }
}
