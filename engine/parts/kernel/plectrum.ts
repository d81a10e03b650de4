// Whatever sets a string going: a pick, a finger or a thumb. It is a tip on a spring from a hand:
//
//   muscle -> hand mass -/\/\- tip mass -/\/\- string
//                        flex            contact
//
// Displacements run along the stroke, in metres, and velocities are in metres a frame. In each frame,
//
//   flex          = flexStiffness * (handDisplacement - tipDisplacement)
//   handVelocity += handGain * (muscleForce - flex)
//   tipVelocity   = ((1 - loss) * tipVelocity + 2 * loss * handVelocity + tipGain * (flex - force)) / (1 + loss)
//
// and each displacement gains its velocity. `force` is the string's, from contact.ts. The two masses and springs are
// those of Nika 2014, section 3.5.1. The loss, the muscle and the string's roll off the rounded edge are derived here.
import { allocate } from '../../kernels/assembly/rows';
import { Contact } from './contact';

@unmanaged
export class Plectrum {
  contact: Contact;
  touching: bool;

  /** Metres per frame gained from one newton over one frame. */
  handGain: f64;
  tipGain: f64;
  flexStiffness: f64;
  flexLoss: f64;
  edgeRadius: f64;

  muscleForce: f64;
  handDisplacement: f64;
  handVelocity: f64;
  tipDisplacement: f64;
  tipVelocity: f64;
  /** How far the string has rolled around the tip's edge. */
  slip: f64;
  slipVelocity: f64;

  /** Steps hand and tip as if the string were not there. Returns the displacement of the surface that meets it. */
  advance(): f64 {
    const flexForce = this.flexStiffness * (this.handDisplacement - this.tipDisplacement);
    this.handVelocity += this.handGain * (this.muscleForce - flexForce);
    this.handDisplacement += this.handVelocity;
    const carried = (1 - this.flexLoss) * this.tipVelocity + 2 * this.flexLoss * this.handVelocity;
    this.tipVelocity = (carried + this.tipGain * flexForce) / (1 + this.flexLoss);
    this.tipDisplacement += this.tipVelocity;
    this.slip = Math.min(this.edgeRadius, this.slip + this.slipVelocity);
    const fall = this.edgeRadius - Math.sqrt(this.edgeRadius * this.edgeRadius - this.slip * this.slip);
    return this.tipDisplacement - fall;
  }

  /** Metres that the tip gives way in this frame for each newton from the string. */
  compliance(): f64 {
    return this.tipGain / (1 + this.flexLoss);
  }

  /** Takes the string's reaction, and leaves the string once it has slipped off or thrown the tip back. */
  react(force: f64, depth: f64): void {
    this.tipVelocity -= force * this.compliance();
    this.tipDisplacement -= force * this.compliance();
    this.contact.record(depth);
    const plucking = this.slipVelocity > 0;
    if (this.slip >= this.edgeRadius || (force == 0 && (plucking || this.tipVelocity <= 0))) this.touching = false;
  }
}

export function createPlectrum(): Plectrum {
  const plectrum = changetype<Plectrum>(allocate(<i32>offsetof<Plectrum>()));
  plectrum.contact = changetype<Contact>(allocate(<i32>offsetof<Contact>()));
  return plectrum;
}

export function shapePlectrum(plectrum: Plectrum, rate: f64, fractions: usize): void {
  const handMass = load<f64>(fractions);
  const tipMass = load<f64>(fractions, 1 * sizeof<f64>());
  const flexStiffness = load<f64>(fractions, 2 * sizeof<f64>());
  const flexDampingRatio = load<f64>(fractions, 3 * sizeof<f64>());
  const contactStiffness = load<f64>(fractions, 4 * sizeof<f64>());
  const contactRelaxation = load<f64>(fractions, 5 * sizeof<f64>());
  const edgeRadius = load<f64>(fractions, 6 * sizeof<f64>());
  plectrum.handGain = 1 / (handMass * rate * rate);
  plectrum.tipGain = 1 / (tipMass * rate * rate);
  plectrum.flexStiffness = flexStiffness;
  plectrum.flexLoss = (flexDampingRatio * Math.sqrt(flexStiffness / tipMass)) / rate;
  plectrum.edgeRadius = edgeRadius;
  plectrum.contact.setMaterial(contactStiffness, contactRelaxation * rate);
}

/** Meets the string at `displacement`, leaning with `force`. A pluck has a slip velocity, a strike a tip velocity. */
export function placePlectrum(
  plectrum: Plectrum,
  displacement: f64,
  force: f64,
  tipVelocity: f64,
  slipVelocity: f64,
): void {
  const depth = force / (plectrum.contact.stiffness - plectrum.contact.relief);
  plectrum.contact.restAt(depth);
  plectrum.touching = true;
  plectrum.muscleForce = force;
  plectrum.tipDisplacement = displacement + depth;
  plectrum.tipVelocity = tipVelocity;
  plectrum.handDisplacement = plectrum.tipDisplacement + force / plectrum.flexStiffness;
  plectrum.handVelocity = 0;
  plectrum.slip = 0;
  plectrum.slipVelocity = slipVelocity;
}

export function liftPlectrum(plectrum: Plectrum): void {
  plectrum.touching = false;
}

export function isPlectrumTouching(plectrum: Plectrum): bool {
  return plectrum.touching;
}
