// Strings and body, frame by frame: the strings move with the bridge held (string.ts), and then their forces move the
// body (body.ts). For each string, with its port's displacement x,
//
//   the string's end = feedback * (perpendicular * x, parallel * x + rocking)
//   the port's force = perpendicular * upward force + parallel * sideways force
//
// The port's force is that of Herman, section 3.7. The motion that comes back to the strings, the rocking of the bridge
// and the air's spring are derived here.
import { allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES } from '../../../kernels/layout';
import { driveKnock, drivePorts, PORT_GROUP, readPorts, stepModes } from './body';
import { CAVITY_PORT, FIRST_STRING_PORT, MAX_PORTS, MAX_STRINGS, ROCKING_PORT } from './layout';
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
  /** A knock is half a sine of force. It is over when its phase reaches π. */
  knockForce: f32;
  knockPhase: f32;
  knockAdvance: f32;
}

export function createGuitar(body: usize, periodSquared: f32): Guitar {
  const guitar = changetype<Guitar>(allocate(<i32>offsetof<Guitar>()));
  guitar.strings = allocate(MAX_STRINGS * <i32>sizeof<usize>());
  guitar.body = body;
  guitar.displacements = allocate(MAX_PORTS * FLOAT_BYTES);
  guitar.forces = allocate(MAX_PORTS * FLOAT_BYTES);
  guitar.periodSquared = periodSquared;
  return guitar;
}

/** Stills the ports, and ends any knock. */
export function resetGuitar(guitar: Guitar): void {
  memory.fill(guitar.displacements, 0, bytesOf(MAX_PORTS));
  memory.fill(guitar.forces, 0, bytesOf(MAX_PORTS));
  guitar.knockPhase = Mathf.PI;
}

export function addGuitarString(guitar: Guitar, string: FdtdString): void {
  store<FdtdString>(guitar.strings + guitar.stringCount++ * sizeof<usize>(), string);
}

export function setGuitarBody(guitar: Guitar, modeCount: i32, cavityStiffness: f32): void {
  guitar.modeCount = modeCount;
  guitar.cavityStiffness = cavityStiffness;
}

export function knockGuitar(guitar: Guitar, force: f32, frames: f32): void {
  guitar.knockForce = force;
  guitar.knockAdvance = Mathf.PI / frames;
  guitar.knockPhase = guitar.knockAdvance / 2;
}

function advanceBody(guitar: Guitar, ports: i32, left: usize, right: usize): void {
  const body = guitar.body;
  const end = body + bytesOf(guitar.modeCount);
  const pressure = -guitar.cavityStiffness * load<f32>(guitar.displacements, CAVITY_PORT * FLOAT_BYTES);
  store<f32>(guitar.forces, guitar.periodSquared * pressure, CAVITY_PORT * FLOAT_BYTES);
  if (guitar.knockPhase < Mathf.PI) {
    driveKnock(body, end, guitar.periodSquared * guitar.knockForce * Mathf.sin(guitar.knockPhase));
    guitar.knockPhase += guitar.knockAdvance;
  }
  for (let port = 0; port < ports; port += PORT_GROUP) drivePorts(body, end, port, guitar.forces + bytesOf(port));
  stepModes(body, end, left, right);
  for (let port = 0; port < ports; port += PORT_GROUP) readPorts(body, end, port, guitar.displacements + bytesOf(port));
}

/** Plays the first `count` strings. With no body, only the left channel is written. */
export function playGuitar(guitar: Guitar, count: i32, left: usize, right: usize, frames: i32): void {
  for (let at: usize = 0, end = bytesOf(frames); at < end; at += FLOAT_BYTES) {
    const rocking = load<f32>(guitar.displacements, ROCKING_PORT * FLOAT_BYTES);
    let sideways: f32 = 0;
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
        );
        sound += string.volume * (f32x4.extract_lane(string.sound, 0) + f32x4.extract_lane(string.sound, 2));
      }
      const across = f32x4.extract_lane(string.force, 2);
      const force = string.perpendicular * f32x4.extract_lane(string.force, 0) + string.parallel * across;
      store<f32>(guitar.forces + port, guitar.periodSquared * force);
      sideways += across;
    }
    store<f32>(guitar.forces, guitar.periodSquared * sideways, ROCKING_PORT * FLOAT_BYTES);
    if (guitar.modeCount > 0) advanceBody(guitar, FIRST_STRING_PORT + count, left + at, right + at);
    else store<f32>(left + at, sound);
  }
}
