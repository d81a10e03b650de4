// Finds the forces of several contacts on one string together: F >= 0 with depth - C F <= 0, and equality wherever
// F > 0. C is the compliance of each point under each force. It is symmetric and positive definite, so projected
// Gauss-Seidel sweeps converge:
//
//   F[i] = max(0, F[i] + (depth[i] - sum over j of C[i][j] * F[j]) / C[i][i])
//
// Nika 2014, section 3.4, finds the force of each fret in turn, once. That lets a later force undo an earlier one and
// can add energy. Solving them together is derived here.
import { Contact } from './contact';
import { MAX_OBSTACLES } from './layout';

const CAPACITY = MAX_OBSTACLES + 1;
const DOUBLE_BYTES = 8;
const MAX_SWEEPS = 200;
const TOLERANCE: f64 = 1e-6;

const depths = memory.data(CAPACITY * DOUBLE_BYTES, DOUBLE_BYTES);
const forces = memory.data(CAPACITY * DOUBLE_BYTES, DOUBLE_BYTES);
const compliances = memory.data(CAPACITY * CAPACITY * DOUBLE_BYTES, DOUBLE_BYTES);

function cell(table: usize, index: i32): usize {
  return table + <usize>(index * DOUBLE_BYTES);
}

/** Enters a contact with the depth that it would have if no force acted. */
export function setFreeDepth(contact: i32, depth: f64): void {
  store<f64>(cell(depths, contact), depth);
  store<f64>(cell(forces, contact), 0);
}

export function setCompliance(first: i32, second: i32, compliance: f64): void {
  store<f64>(cell(compliances, first * CAPACITY + second), compliance);
  store<f64>(cell(compliances, second * CAPACITY + first), compliance);
}

export function forceOf(contact: i32): f64 {
  return load<f64>(cell(forces, contact));
}

/** The depth that the present forces leave unanswered. */
function remainingDepth(contact: i32, count: i32): f64 {
  let depth = load<f64>(cell(depths, contact));
  for (let other = 0; other < count; other++) {
    depth -= load<f64>(cell(compliances, contact * CAPACITY + other)) * forceOf(other);
  }
  return depth;
}

export function solveContacts(count: i32): void {
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let change: f64 = 0;
    let size: f64 = 0;
    for (let contact = 0; contact < count; contact++) {
      const ownCompliance = load<f64>(cell(compliances, contact * CAPACITY + contact));
      const force = Math.max(0, forceOf(contact) + remainingDepth(contact, count) / ownCompliance);
      change += Math.abs(force - forceOf(contact));
      size += force;
      store<f64>(cell(forces, contact), force);
    }
    if (count == 1 || change <= TOLERANCE * size) return;
  }
}

/** How far a solved contact is pressed in at the end of the frame. */
export function finalDepth(entry: i32, count: i32, contact: Contact): f64 {
  return remainingDepth(entry, count) + contact.threshold() + forceOf(entry) / contact.stiffness;
}
