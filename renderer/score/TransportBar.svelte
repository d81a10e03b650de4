<!-- Playing and recording. -->
<script lang="ts">
  import type { ScoreOptions, ScoreState } from '../../main/score/protocol';
  import Icon from '../controls/Icon.svelte';
  import type { Station } from '../station.svelte';
  import type { Song } from './song.svelte';

  const { station, song, score }: { station: Station; song: Song; score: ScoreState } = $props();
  const SWITCHES = { metronome: 'Click', follow: 'MIDI clock' } as const;
  const GRIDS = { 0: 'As played', 4: '1/4', 8: '1/8', 12: '1/8 triplet', 16: '1/16', 24: '1/16 triplet', 32: '1/32' };
  const { editor } = $derived(song);
  const options = $derived(score.options);

  function clock(seconds: number): string {
    const whole = Math.max(0, Math.floor(seconds));
    return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
  }

  function record(): void {
    const { strip, track } = song;
    if (score.transport === 'recording') return editor.send({ kind: 'score-stop' });
    if (!strip || !station.session) return;
    song.stepping = false;
    song.select(song.usesRack ? station.session.set.strips[0] : strip);
    editor.send({ kind: 'score-arm', on: !song.usesRack });
    song.play(track);
  }
</script>

<div role="group" aria-label="Transport">
  <button
    aria-label="Play score"
    title="Plays from the marker. Space"
    aria-pressed={score.transport === 'playing'}
    onclick={() => song.play()}
  >
    <Icon name="play" /> Play
  </button>
  <button
    aria-label="Stop"
    title="Space"
    disabled={score.transport === 'stopped'}
    onclick={() => editor.send({ kind: 'score-stop' })}
  >
    <Icon name="stop" />
  </button>
  <button
    title="Plays from the text cursor's bar, or the selected bars. Ctrl-Shift-Enter"
    onclick={() => editor.playFromCursor()}
  >
    From cursor
  </button>
  <button
    title="Drag along the bar numbers to choose its bars"
    aria-pressed={options.loop}
    onclick={() => song.setLoop(!options.loop)}
  >
    Loop
  </button>
  {#each Object.entries(SWITCHES) as [key, label] (key)}
    {@const on = options[key as keyof typeof SWITCHES]}
    <button aria-pressed={on} onclick={() => editor.choose({ [key]: !on })}>{label}</button>
  {/each}
  <span class="clipped" role="timer" aria-label="Position">
    Bar {(editor.position?.bar ?? song.marker) + 1}
    <span class="quiet">
      · {#if editor.position}{clock(editor.position.seconds)} /{/if}
      {clock(editor.check.seconds)}
    </span>
  </span>
  <button
    class="record"
    title="Writes what you play into the selected track, from the marker"
    disabled={!song.strip}
    aria-pressed={score.transport === 'recording'}
    onclick={record}
  >
    <Icon name="record" /> Record notes
  </button>
  <select aria-label="Sound to record with" bind:value={song.usesRack}>
    <option value={false}>Hear the track</option>
    <option value={true}>Hear the rack</option>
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

<style>
  div {
    display: flex;
    align-items: center;
    gap: 0.3rem;
    white-space: nowrap;
  }

  [role='timer'] {
    flex: 1;
    padding-left: 0.4rem;
    font-variant-numeric: tabular-nums;
    font-weight: 600;
  }

  .record[aria-pressed='false'] :global(svg) {
    color: var(--alarm);
  }

  .record[aria-pressed='true'] {
    border-color: var(--alarm);
    background: var(--alarm);
  }
</style>
