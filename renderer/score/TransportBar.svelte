<!-- Playing, recording, and which tracks are heard. -->
<script lang="ts">
  import { nameOf, type SessionStrip } from '../../engine/host/sets/session-state';
  import type { ScoreOptions, ScoreState } from '../../main/score/protocol';
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';
  import type { ScoreEditor } from './score-editor.svelte';

  const { station, editor, score }: { station: Station; editor: ScoreEditor; score: ScoreState } = $props();
  const SWITCHES = { loop: 'Loop', metronome: 'Metronome', follow: 'MIDI clock' } as const;
  const TRACK_SWITCHES = { mute: 'Mute', solo: 'Solo' };
  const GRIDS = { 0: 'As played', 4: '1/4', 8: '1/8', 12: '1/8 triplet', 16: '1/16', 24: '1/16 triplet', 32: '1/32' };
  const options = $derived(score.options);
  const names = $derived([...new Set(editor.check.tracks.map(({ name }) => name))]);
  const targets = $derived([...new Set([...names, 'bass', 'guitar', 'electric-guitar', 'violin', 'drums'])]);
  let wanted = $state('');
  const target = $derived(targets.includes(wanted) ? wanted : targets[0]);

  function clock(seconds: number): string {
    const whole = Math.max(0, Math.floor(seconds));
    return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
  }

  function toggle({ id, settings }: SessionStrip, key: string): void {
    editor.send({ kind: 'rack-turn', strip: id, scope: 'strip', key, value: settings[key] === 'on' ? 'off' : 'on' });
  }

  function record(): void {
    if (score.transport === 'recording') editor.send({ kind: 'score-stop' });
    else editor.play(true, target);
  }
</script>

<div class="row" role="group" aria-label="Transport">
  <button
    aria-label="Play score"
    title="Ctrl-Enter"
    aria-pressed={score.transport === 'playing'}
    onclick={() => editor.play(false)}
  >
    <Icon name="play" /> Play
  </button>
  <button title="Plays from the cursor's bar, or the selected bars. Ctrl-Shift-Enter" onclick={() => editor.play(true)}>
    From cursor
  </button>
  <button
    aria-label="Stop"
    disabled={score.transport === 'stopped'}
    onclick={() => editor.send({ kind: 'score-stop' })}
  >
    <Icon name="stop" /> Stop
  </button>
  {#each Object.entries(SWITCHES) as [key, label] (key)}
    {@const on = options[key as keyof typeof SWITCHES]}
    <button aria-pressed={on} onclick={() => editor.choose({ [key]: !on })}>{label}</button>
  {/each}
  <span role="timer" aria-label="Position">
    {#if editor.position}Bar {editor.position.bar + 1} · {clock(editor.position.seconds)} /{/if}
    {clock(editor.check.seconds)}
  </span>
  <button
    aria-label="Record"
    title="From the cursor's bar"
    aria-pressed={score.transport === 'recording'}
    onclick={record}
  >
    <Icon name="record" /> Record
  </button>
  <select aria-label="Track to record" value={target} onchange={(event) => (wanted = event.currentTarget.value)}>
    {#each targets as name (name)}<option>{name}</option>{/each}
  </select>
  <select
    aria-label="Quantise"
    value={String(options.quantise)}
    onchange={(event) => editor.choose({ quantise: Number(event.currentTarget.value) as ScoreOptions['quantise'] })}
  >
    {#each Object.entries(GRIDS) as [value, label] (value)}<option {value}>{label}</option>{/each}
  </select>
  <select
    aria-label="Count-in"
    value={String(options.countIn)}
    onchange={(event) => editor.choose({ countIn: Number(event.currentTarget.value) })}
  >
    {#each ['No count-in', 'Count 1 bar', 'Count 2 bars'] as label, bars (label)}<option value={String(bars)}>
        {label}
      </option>{/each}
  </select>
</div>
<div class="row tracks" role="group" aria-label="Tracks">
  {#each station.session?.score?.strips ?? [] as strip (strip.id)}
    <span class="track">
      {nameOf(strip)}
      {#each Object.entries(TRACK_SWITCHES) as [key, label] (key)}
        <button
          aria-label="{label} {nameOf(strip)}"
          aria-pressed={strip.settings[key] === 'on'}
          onclick={() => toggle(strip, key)}
        >
          {label[0]}
        </button>
      {/each}
    </span>
  {/each}
</div>

<style>
  [role='timer'] {
    flex: 1;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  [aria-label='Record'][aria-pressed='false'] :global(svg) {
    color: var(--alarm);
  }

  .tracks {
    flex: none;
    min-height: 1.9rem;
    max-height: 4.6rem;
    overflow-y: auto;
  }

  .track {
    display: flex;
    align-items: center;
    gap: 0.25rem;
    padding: 0.15rem 0.15rem 0.15rem 0.7rem;
    border-radius: 8px;
    background: var(--panel);
  }

  .track button {
    width: 2rem;
    min-height: 1.9rem;
    padding: 0;
    font-size: 0.85rem;
  }

  .track button:first-of-type {
    margin-left: 0.3rem;
  }
</style>
