<!-- Schelleng's diagram for one string: where a bow's force and position give a clean note. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import { keyFrequency, keyName } from '../../engine/dsp/pitch';
  import { clamp } from '../../engine/dsp/scalar';
  import { BOW_POSITION, BOW_SHARE } from '../../engine/instruments/snapshot';
  import { openKeysOf, type ViolinValues } from '../../engine/instruments/violin/parameters';
  import { findImpedances, greatestForce, leastForceShare } from '../../engine/instruments/violin/bow/bowing-limits';
  import { CENTRE_DATA, Status } from '../../engine/midi/messages';
  import { travelOf, valueAt } from '../../engine/patches/travel';
  import { decayRateOf, PERCENT } from '../../engine/units';
  import { pointing } from '../controls/pointing.svelte';
  import { newDrag } from '../controls/turning';
  import Canvas from '../display/Canvas.svelte';
  import { dot, INK, line, type Pen, type Size, stroke, trace, write } from '../display/ink';
  import type { PanelProps } from '../display/scene';

  interface Props extends Omit<PanelProps, 'page'> {
    /** The note that was last bowed, and the record of the string under the bow now. */
    note: { string: number; interval: number };
    bowed: () => Float32Array | undefined;
  }

  const [NEAREST, FURTHEST] = [0.03, 0.24];
  /** The axis of force, as shares of the greatest force at the nearest place. */
  const [LIGHTEST, HEAVIEST] = [0.0008, 2.5];
  const VELOCITY = 105;
  const HINT = {
    label: 'Bow',
    help: 'Press to bow, and drag. Until Help is off, the player keeps within the clean region.',
  };

  const { station, strip, feed, note, bowed }: Props = $props();
  const values = $derived(strip.patch.parameters as ViolinValues);
  const openKeys = $derived(openKeysOf(values));
  const key = $derived(openKeys[note.string] + note.interval);
  const loss = $derived(
    decayRateOf(values.sustain) / keyFrequency(key) +
      (note.interval > 0 ? values.fingerLoss : values.nutLoss) * PERCENT,
  );
  const impedances = $derived(findImpedances(values, openKeys, new Float64Array(openKeys.length)));
  const newtons = $derived(greatestForce(values, impedances[note.string], values.bowSpeed, NEAREST));
  let drag: string | undefined;
  let held: number | undefined;

  function paint(pen: Pen, { width, height }: Size): void {
    const yOf = (force: number): number => (height * Math.log(HEAVIEST / force)) / Math.log(HEAVIEST / LIGHTEST);
    // The bridge is to the right, as it is on the instrument.
    const place = (position: number, share: number): [number, number] => [
      clamp((width * Math.log(FURTHEST / position)) / Math.log(FURTHEST / NEAREST), 0, width),
      clamp(yOf((share * NEAREST) / position), 0, height),
    ];
    const least = (position: number): [number, number] => place(position, Math.min(1, leastForceShare(loss, position)));
    for (const force of [0.01, 0.1, 1, 10]) {
      line(pen, [0, yOf(force / newtons)], [width, yOf(force / newtons)]);
      write(pen, `${force} N`, 4, yOf(force / newtons) - 3);
    }
    const corners = [place(FURTHEST, 1), place(NEAREST, 1), least(NEAREST), least(FURTHEST)];
    trace(pen, corners.length, (corner) => corners[corner]);
    pen.closePath();
    pen.fillStyle = `${INK.good}26`;
    pen.fill();
    stroke(pen, `${INK.good}99`, 1);
    write(pen, 'Raucous', 0.3 * width, 0.13 * height, INK.quiet, 'center');
    write(pen, 'Clean', ...place(0.16, 0.12), INK.good, 'center');
    write(pen, 'Glassy', 0.8 * width, 0.85 * height, INK.quiet, 'center');
    pen.beginPath();
    pen.arc(...place(values.bowPosition * PERCENT, values.bowForce * PERCENT), 8, 0, 2 * Math.PI);
    stroke(pen, INK.accent, 2.5);
    const record = bowed();
    if (record) dot(pen, ...place(record[BOW_POSITION], record[BOW_SHARE]), 4, INK.text);
  }

  function set(name: string, value: number): void {
    const control = { strip: strip.id, scope: 'patch', key: name } as const;
    const { parameter } = station.reading(control);
    if (parameter.kind === 'quantity')
      station.turn(control, valueAt(parameter, travelOf(parameter, clamp(value, parameter.min, parameter.max))), drag);
  }

  function move({ clientX, clientY, currentTarget }: PointerEvent & { currentTarget: Element }): void {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const position = FURTHEST * (NEAREST / FURTHEST) ** ((clientX - left) / width);
    const force = HEAVIEST * (LIGHTEST / HEAVIEST) ** ((clientY - top) / height);
    set('bowPosition', position / PERCENT);
    set('bowForce', (force * position) / NEAREST / PERCENT);
  }

  function press(event: PointerEvent & { currentTarget: Element }): void {
    if (event.button !== 0 || held !== undefined) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = newDrag();
    move(event);
    // While the other hand holds a note, the pad only steers its bow.
    held = bowed() ? -1 : key;
    if (held >= 0)
      station.send({ kind: 'midi', bytes: [Status.noteOn, key, VELOCITY], manner: { string: note.string } });
  }

  function lift(): void {
    if (held !== undefined && held >= 0) station.midi(Status.noteOff, held, CENTRE_DATA);
    held = undefined;
  }

  onDestroy(lift);
</script>

<figure>
  <figcaption>Bow force and position <span class="quiet">{keyName(key)}</span></figcaption>
  <!-- The knobs Bow force and Bow position do the same from the keyboard. -->
  <div
    role="presentation"
    data-pad
    onpointerdown={press}
    onpointermove={(event) => held !== undefined && move(event)}
    onlostpointercapture={lift}
    onpointerenter={() => (pointing.hint = HINT)}
    onpointerleave={() => (pointing.hint = undefined)}
  >
    <Canvas label="The playable region, and the bow in it" {feed} {paint} />
  </div>
  <small class="quiet"><span>Fingerboard</span><span>Bridge</span></small>
</figure>

<style>
  figure {
    display: grid;
    flex: 0 0 27%;
    grid-template-rows: auto 1fr auto;
    gap: 0.2rem;
    margin: 0;
    padding: 0.4rem 0.9rem 0.3rem;
    border-left: 1px solid #2a2a2f;
    background: var(--well);
    font-size: 0.8rem;
    font-weight: 550;
  }

  div {
    position: relative;
    cursor: crosshair;
    outline: 1px solid #2a2a2f;
    touch-action: none;
  }

  small {
    display: flex;
    justify-content: space-between;
    font-size: inherit;
    font-weight: 400;
  }
</style>
