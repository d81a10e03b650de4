<!-- Plays the strings where they are touched. Along the board that slurs, and across the strings it strums. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import { clamp } from '../../engine/dsp/scalar';
  import { CENTRE_DATA, MAX_DATA, Status } from '../../engine/midi/messages';
  import { pointing } from '../controls/pointing.svelte';
  import { spotOf } from '../display/scene';
  import type { Station } from '../station.svelte';
  import { edgeAt, fretAt, type Neck, stringAt } from './neck';

  interface Props {
    station: Station;
    neck: Neck;
    /** The frets that are held for a stroke past the end of the board. A string with none is muted. */
    shape?: readonly (number | undefined)[];
    /** How long a string rings after the pointer has left it. */
    ringMs?: number;
  }

  interface Touch {
    string: number;
    fret: number | undefined;
    time: number;
  }

  const USUAL_VELOCITY = 100;
  const HINT = { label: 'Strings', help: 'Press one to play it. Drag along it to slur, or across them to strum.' };
  const { station, neck, shape, ringMs = 0 }: Props = $props();
  const touches: Record<number, Touch | undefined> = {};
  /** By string. */
  const notes: ({ key: number; timer?: number } | undefined)[] = [];

  function release(string: number): void {
    const note = notes[string];
    notes[string] = undefined;
    clearTimeout(note?.timer);
    if (note && !notes.some((other) => other?.key === note.key)) station.midi(Status.noteOff, note.key, CENTRE_DATA);
  }

  function leave(string: number): void {
    const note = notes[string];
    clearTimeout(note?.timer);
    if (note) note.timer = window.setTimeout(() => release(string), ringMs);
  }

  function play(string: number, onBoard: number | undefined, velocity: number, slurred: boolean): void {
    const fret = onBoard ?? (shape ? shape[string] : 0);
    if (!slurred) release(string);
    if (fret === undefined) return;
    const key = neck.openKeys[string] + fret;
    station.send({ kind: 'midi', bytes: [Status.noteOn, key, velocity], manner: { string, slurred } });
    release(string);
    notes[string] = { key };
  }

  function press(event: PointerEvent & { currentTarget: Element }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const spot = spotOf(event);
    const touch = { string: stringAt(neck, spot), fret: fretAt(neck, spot.x), time: event.timeStamp };
    touches[event.pointerId] = touch;
    play(touch.string, touch.fret, USUAL_VELOCITY, false);
  }

  function move(event: PointerEvent): void {
    const last = touches[event.pointerId];
    if (!last) return;
    const spot = spotOf(event);
    const [string, fret] = [stringAt(neck, spot), fretAt(neck, spot.x)];
    if (string === last.string && (fret === last.fret || fret === undefined)) return;
    // A quicker stroke is a harder one.
    const msPerString = (event.timeStamp - last.time) / Math.max(1, Math.abs(string - last.string));
    const velocity = Math.round(clamp(150 - 17 * Math.log(1 + msPerString), 55, MAX_DATA));
    if (string === last.string) play(string, fret, USUAL_VELOCITY, true);
    for (let crossed = last.string; crossed !== string;) {
      leave(crossed);
      crossed += Math.sign(string - last.string);
      play(crossed, fret, velocity, false);
    }
    touches[event.pointerId] = { string, fret, time: event.timeStamp };
  }

  function lift({ pointerId }: PointerEvent): void {
    const touch = touches[pointerId];
    touches[pointerId] = undefined;
    if (touch) leave(touch.string);
  }

  onDestroy(() => notes.forEach((_, string) => release(string)));
</script>

<!-- The piano keys below play the same notes from the computer's keyboard. -->
<rect
  role="presentation"
  data-strings
  x={-1.06 * neck.length}
  y={-1.15 * edgeAt(neck, 0)}
  width={1.06 * neck.length}
  height={2.3 * edgeAt(neck, 0)}
  onpointerdown={press}
  onpointermove={move}
  onlostpointercapture={lift}
  onpointerenter={() => (pointing.hint = HINT)}
  onpointerleave={() => (pointing.hint = undefined)}
/>

<style>
  rect {
    cursor: pointer;
    fill: transparent;
  }
</style>
