// Which nodes lie under a touch, and how much of each. A node's share of a stretch is the integral of its hat function,
// which is 1 at the node and 0 at its neighbours.
//
// A touch may be as narrow as a point or as wide as its string. So the entries of all a guitar's touches lie end to end in
// one pool, and those after a touch close up when it goes.
import { allocate } from '../../../kernels/assembly/rows';
import { CELL_BYTES, ENTRY_BYTES, MAX_ENTRIES, NUT_HALF } from './layout';
import { mobilityOf } from './nodes';
import { FdtdString } from './string';
import { Entry, entryOf, Touch } from './touches';

/** In metres. Narrower touches are this wide, which is a point to any grid. */
const POINT: f64 = 1e-6;

@unmanaged
export class EntryPool {
  end: usize;
  limit: usize;
  overflowed: bool;
}

export function createEntryPool(): EntryPool {
  const pool = changetype<EntryPool>(allocate(<i32>offsetof<EntryPool>()));
  pool.end = allocate(MAX_ENTRIES * ENTRY_BYTES);
  pool.limit = pool.end + MAX_ENTRIES * ENTRY_BYTES;
  return pool;
}

/** Whether a touch has been cut short for lack of room since the last call. */
export function takeOverflow(pool: EntryPool): bool {
  const overflowed = pool.overflowed;
  pool.overflowed = false;
  return overflowed;
}

export function uncoverTouch(pool: EntryPool, touch: Touch): void {
  if (touch.entries == 0) return;
  const bytes = <usize>(touch.entries * ENTRY_BYTES);
  touch.entries = 0;
  pool.end -= bytes;
  memory.copy(touch.first, touch.first + bytes, pool.end - touch.first);
  for (let at = touch.first; at < pool.end; at += changetype<Entry>(at).touch.entries * ENTRY_BYTES)
    changetype<Entry>(at).touch.first = at;
}

export function positionOf(string: FdtdString, node: i32): f64 {
  return load<f64>(string.positions + node * sizeof<f64>());
}

export function addressOf(string: FdtdString, node: i32): usize {
  if (node < string.cellCount) return string.cells + node * CELL_BYTES;
  return string.cells + (2 * string.cellCount - 1 - node) * CELL_BYTES + NUT_HALF;
}

function hatUpTo(string: FdtdString, node: i32, position: f64): f64 {
  const here = positionOf(string, node);
  const below = here - positionOf(string, node - 1);
  const above = positionOf(string, node + 1) - here;
  const risen = min<f64>(1, max<f64>(0, (position - positionOf(string, node - 1)) / below));
  const fallen = min<f64>(1, max<f64>(0, (position - here) / above));
  return (below * (risen * risen) + above * fallen * (2 - fallen)) / 2;
}

function addEntry(touch: Touch, node: usize, forceShare: f32, cover: f32, link: f32): void {
  const entry = entryOf(touch, touch.entries++);
  const half = node % CELL_BYTES;
  entry.touch = touch;
  entry.cell = node - half;
  entry.node = node;
  entry.mobilities = 0;
  entry.covers = 0;
  store<f32>(changetype<usize>(entry) + half, forceShare * mobilityOf(node), offsetof<Entry>('mobilities'));
  store<f32>(changetype<usize>(entry) + half, cover, offsetof<Entry>('covers'));
  entry.link = link;
}

/** Spreads the force evenly over a stretch. The dampers cover at least `leastWidth`, however narrow that is. */
export function coverTouch(
  pool: EntryPool,
  touch: Touch,
  string: FdtdString,
  from: f64,
  to: f64,
  leastWidth: f64,
): void {
  const end = max(to, from + POINT);
  const crowding = max<f64>(1, leastWidth / (end - from));
  uncoverTouch(pool, touch);
  touch.first = pool.end;
  for (let node = 1; node < string.nodeCount - 1 && positionOf(string, node - 1) < end; node++) {
    const here = positionOf(string, node);
    const next = positionOf(string, node + 1);
    if (next <= from) continue;
    if (pool.end == pool.limit) {
      pool.overflowed = true;
      return;
    }
    const covered = hatUpTo(string, node, end) - hatUpTo(string, node, from);
    const linked = max<f64>(0, min(end, next) - max(from, here));
    const link = (crowding * linked) / ((next - here) * (next - here));
    const cover = (crowding * covered) / ((next - positionOf(string, node - 1)) / 2);
    addEntry(touch, addressOf(string, node), <f32>(covered / (end - from)), <f32>cover, <f32>link);
    pool.end += ENTRY_BYTES;
  }
}
