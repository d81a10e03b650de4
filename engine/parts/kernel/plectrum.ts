// Whatever sets a string going: a pick, a finger or a thumb. It is a tip on a spring from a hand:
//
//   muscle -> hand mass -/\/\- tip mass -/\/\- string
//                        flex            contact
//
// Places run along the stroke, in metres; steps are metres per frame.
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
  handPlace: f64;
  handStep: f64;
  tipPlace: f64;
  tipStep: f64;
  /** How far the string has rolled around the tip's edge. */
  slip: f64;
  slipStep: f64;

  /** Steps hand and tip as if the string were not there. Returns the place of the surface that meets it. */
  advance(): f64 {
    const flexForce = this.flexStiffness * (this.handPlace - this.tipPlace);
    this.handStep += this.handGain * (this.muscleForce - flexForce);
    this.handPlace += this.handStep;
    const carried = (1 - this.flexLoss) * this.tipStep + 2 * this.flexLoss * this.handStep;
    this.tipStep = (carried + this.tipGain * flexForce) / (1 + this.flexLoss);
    this.tipPlace += this.tipStep;
    this.slip = Math.min(this.edgeRadius, this.slip + this.slipStep);
    const fall = this.edgeRadius - Math.sqrt(this.edgeRadius * this.edgeRadius - this.slip * this.slip);
    return this.tipPlace - fall;
  }

  /** Metres that the tip gives way in this frame for each newton from the string. */
  compliance(): f64 {
    return this.tipGain / (1 + this.flexLoss);
  }

  /** Takes the string's reaction, and leaves the string once it has slipped off or thrown the tip back. */
  react(force: f64, depth: f64): void {
    this.tipStep -= force * this.compliance();
    this.tipPlace -= force * this.compliance();
    this.contact.record(depth);
    const plucking = this.slipStep > 0;
    if (this.slip >= this.edgeRadius || (force == 0 && (plucking || this.tipStep <= 0))) this.touching = false;
  }
}

export function createPlectrum(): Plectrum {
  const plectrum = changetype<Plectrum>(allocate(<i32>offsetof<Plectrum>()));
  plectrum.contact = changetype<Contact>(allocate(<i32>offsetof<Contact>()));
  return plectrum;
}

export function shapePlectrum(
  plectrum: Plectrum,
  rate: f64,
  handMass: f64,
  tipMass: f64,
  flexStiffness: f64,
  flexDampingRatio: f64,
  contactStiffness: f64,
  contactRelaxation: f64,
  edgeRadius: f64,
): void {
  plectrum.handGain = 1 / (handMass * rate * rate);
  plectrum.tipGain = 1 / (tipMass * rate * rate);
  plectrum.flexStiffness = flexStiffness;
  plectrum.flexLoss = (flexDampingRatio * Math.sqrt(flexStiffness / tipMass)) / rate;
  plectrum.edgeRadius = edgeRadius;
  plectrum.contact.setMaterial(contactStiffness, contactRelaxation * rate);
}

/** Meets the string at `place`, leaning on it with `force`. A pluck has a slip step; a strike has a tip step. */
export function placePlectrum(plectrum: Plectrum, place: f64, force: f64, tipStep: f64, slipStep: f64): void {
  const depth = force / (plectrum.contact.stiffness - plectrum.contact.relief);
  plectrum.contact.restAt(depth);
  plectrum.touching = true;
  plectrum.muscleForce = force;
  plectrum.tipPlace = place + depth;
  plectrum.tipStep = tipStep;
  plectrum.handPlace = plectrum.tipPlace + force / plectrum.flexStiffness;
  plectrum.handStep = 0;
  plectrum.slip = 0;
  plectrum.slipStep = slipStep;
}

export function liftPlectrum(plectrum: Plectrum): void {
  plectrum.touching = false;
}

export function isPlectrumTouching(plectrum: Plectrum): bool {
  return plectrum.touching;
}
