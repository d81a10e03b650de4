// The signs that say which bar comes next, and the movements that they belong to.

export interface Jump {
  /** The name of its segno, which may be empty. A da capo has none. */
  readonly segno?: string;
  readonly until?: 'fine' | 'coda';
  /** Repeats are taken again after it. */
  readonly repeats?: boolean;
  /** The times through its bar at which it is taken, if not the first. */
  readonly visits?: readonly number[];
}

/** A segno and a coda stand at the start of their bar, and the others at its end. Names may be empty. */
export interface RoadSigns {
  opens?: boolean;
  /** How often the repeat that it closes is played, and whether that holds after a jump too. */
  times?: number;
  afterJump?: boolean;
  /** The passes on which it is played, if it lies in an ending. */
  passes?: readonly number[];
  segno?: string;
  coda?: string;
  toCoda?: string;
  /** A coda sign that does not say whether it is the place to leave or to arrive. */
  codaSign?: 'start' | 'end';
  fine?: boolean;
  jump?: Jump;
  /** It ends with a final bar line. */
  final?: boolean;
  /** The bars' numbers begin again at it. */
  renumbered?: boolean;
  /** It states both a metre and a tempo. */
  fresh?: boolean;
  /** The words over its start. */
  heading?: string;
}

const NUMBERED = /^(?:[IVX]{1,4}(?:\.|$|\s+\p{Lu})|\d\d?\.\s*\p{L}|(?:movement|mvt|satz)\b)/u;
const MIDDLE_PART = /^\W*(trio|alternativo|minore|maggiore|musette|double|\w+ (II|2do))\b/i;
const LATER_PART = /^\W*(coda|var(\b|ia))/i;

/** Of two coda signs round a jump, the first is where to leave and the second where to arrive. */
function readCodaSigns(bars: readonly RoadSigns[]): void {
  const lastJump = bars.findLastIndex(({ jump }) => jump);
  let [leaves, jumped] = [false, false];
  bars.forEach((bar, index) => {
    const { codaSign, toCoda, coda } = bar;
    if (codaSign && toCoda === undefined && coda === undefined) {
      const after = codaSign === 'start' ? index : index + 1;
      const arrives = (leaves && (jumped || (codaSign === 'end' && bar.jump))) ?? false;
      if (arrives || index > lastJump) (bars.at(bar.jump ? after : index) ?? bar).coda ??= '';
      else if (after > 0) [bars[after - 1].toCoda, leaves, jumped] = [bars[after - 1].toCoda ?? '', true, false];
    }
    if (bar.coda !== undefined) leaves = false;
    if (toCoda !== undefined) [leaves, jumped] = [true, false];
    if (bar.jump) jumped = true;
  });
}

function mayBeginMovement(bar: RoadSigns, before: RoadSigns, hadFine: boolean): boolean {
  const { heading = '', renumbered, fresh, coda, passes } = bar;
  const closes = before.times !== undefined || before.jump !== undefined;
  if (NUMBERED.test(heading) && [closes, before.final, renumbered, fresh].some(Boolean)) return true;
  if (MIDDLE_PART.test(heading) || LATER_PART.test(heading) || coda !== undefined || passes) return false;
  return [renumbered, before.final, closes && fresh, before.jump && hadFine].some(Boolean);
}

/**
 * The first bar of each movement. MusicXML has no sign for one, so they are told by final bar lines, bar numbers and
 * headings. Signs that are only implied are written into the bars.
 */
export function movementStarts(bars: readonly RoadSigns[]): number[] {
  readCodaSigns(bars);
  const starts = [0];
  const last = { exit: -1, jump: -1, segno: -1, middle: -1 };
  bars.forEach((bar, index) => {
    let start = starts[starts.length - 1];
    if (index > 0 && mayBeginMovement(bar, bars[index - 1], last.exit >= start)) starts.push((start = index));
    else if (index > start && last.middle <= start && MIDDLE_PART.test(bar.heading ?? '')) last.middle = index;
    if (bar.fine || bar.toCoda !== undefined) last.exit = index;
    if (bar.segno !== undefined) last.segno = index;
    if (!bar.jump) return;
    // A final bar line also stands at a Fine, and a trio may be numbered afresh.
    const earlier = starts.at(-2) ?? Infinity;
    const lacks = (sign: number): boolean => sign < start && sign >= earlier;
    const needsExit = bar.jump.until !== undefined || (!bars[start].renumbered && last.jump < earlier);
    const reachesBack = bar.jump.segno === undefined ? needsExit && lacks(last.exit) : lacks(last.segno);
    if (reachesBack && !NUMBERED.test(bars[start].heading ?? '')) starts.pop();
    // A minuet with no Fine ends where its trio begins.
    else if (last.exit < start && last.middle > Math.max(start, last.segno + 1))
      bars[(last.exit = last.middle - 1)].fine = true;
    last.jump = index;
  });
  return starts;
}
