// Strings and body, frame by frame: the strings move with the bridge held, and then their force moves the body.
import { allocate, bytesOf } from '../../../kernels/assembly/rows';
import { FLOAT_BYTES } from '../../../kernels/layout';
import { driveKnock, drivePorts, PORT_GROUP, readPorts, stepModes } from './body';
import { CAVITY_PORT, FIRST_STRING_PORT, MAX_PORTS, MAX_STRINGS, ROCKING_PORT } from './layout';
import { advanceWire, Wire } from './string';

@unmanaged
export class Guitar {
  wires: usize;
  wireCount: i32;
  body: usize;
  /** Whole vectors. With none, the sound is the strings' own. */
  modeCount: i32;
  places: usize;
  pushes: usize;
  periodSquared: f32;
  /** Pascals for each cubic metre that the box grows. */
  cavityStiffness: f32;
  /** A knock is half a sine of force. It is over when its phase reaches π. */
  knockForce: f32;
  knockPhase: f32;
  knockAdvance: f32;
}

export function createGuitar(body: usize, places: usize, periodSquared: f32): Guitar {
  const guitar = changetype<Guitar>(allocate(<i32>offsetof<Guitar>()));
  guitar.wires = allocate(MAX_STRINGS * <i32>sizeof<usize>());
  guitar.body = body;
  guitar.places = places;
  guitar.pushes = allocate(MAX_PORTS * FLOAT_BYTES);
  guitar.periodSquared = periodSquared;
  guitar.knockPhase = Mathf.PI;
  return guitar;
}

export function addGuitarWire(guitar: Guitar, wire: Wire): void {
  store<Wire>(guitar.wires + guitar.wireCount++ * sizeof<usize>(), wire);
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
  const pressure = -guitar.cavityStiffness * load<f32>(guitar.places, CAVITY_PORT * FLOAT_BYTES);
  store<f32>(guitar.pushes, guitar.periodSquared * pressure, CAVITY_PORT * FLOAT_BYTES);
  if (guitar.knockPhase < Mathf.PI) {
    driveKnock(body, end, guitar.periodSquared * guitar.knockForce * Mathf.sin(guitar.knockPhase));
    guitar.knockPhase += guitar.knockAdvance;
  }
  for (let port = 0; port < ports; port += PORT_GROUP) drivePorts(body, end, port, guitar.pushes + bytesOf(port));
  stepModes(body, end, left, right);
  for (let port = 0; port < ports; port += PORT_GROUP) readPorts(body, end, port, guitar.places + bytesOf(port));
}

/** Plays the first `strings` wires. With no body, only the left channel is written. */
export function playGuitar(guitar: Guitar, strings: i32, left: usize, right: usize, frames: i32): void {
  for (let at: usize = 0, end = bytesOf(frames); at < end; at += FLOAT_BYTES) {
    const rocking = load<f32>(guitar.places, ROCKING_PORT * FLOAT_BYTES);
    let sideways: f32 = 0;
    let sound: f32 = 0;
    for (let index = 0; index < strings; index++) {
      const wire = load<Wire>(guitar.wires + index * sizeof<usize>());
      const port = bytesOf(FIRST_STRING_PORT + index);
      if (wire.awake) {
        const place = load<f32>(guitar.places + port);
        advanceWire(
          wire,
          wire.feedback * wire.perpendicular * place,
          wire.feedback * (wire.parallel * place + rocking),
        );
        sound += wire.volume * (f32x4.extract_lane(wire.sound, 0) + f32x4.extract_lane(wire.sound, 2));
      }
      const across = f32x4.extract_lane(wire.force, 2);
      const force = wire.perpendicular * f32x4.extract_lane(wire.force, 0) + wire.parallel * across;
      store<f32>(guitar.pushes + port, guitar.periodSquared * force);
      sideways += across;
    }
    store<f32>(guitar.pushes, guitar.periodSquared * sideways, ROCKING_PORT * FLOAT_BYTES);
    if (guitar.modeCount > 0) advanceBody(guitar, FIRST_STRING_PORT + strings, left + at, right + at);
    else store<f32>(left + at, sound);
  }
}
