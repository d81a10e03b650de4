<!-- What the whole rack shares: its level, its room and its tuning. -->
<script lang="ts">
  import { isScoresMaster, type SessionState } from '../../engine/host/sets/session-state';
  import Control from '../controls/Control.svelte';
  import FileButton from '../controls/FileButton.svelte';
  import Icon from '../controls/Icon.svelte';
  import { retune } from '../library/actions';
  import type { Station } from '../station.svelte';
  import LevelMeter from '../status/LevelMeter.svelte';

  const KNOBS = { roomTime: 'Room time', roomTone: 'Room tone', referencePitch: 'Pitch of A4' };
  const FILES = [
    { part: 'scale', label: 'Scale', accept: '.scl', none: 'Equal temperament' },
    { part: 'keymap', label: 'Keymap', accept: '.kbm', none: 'From middle C' },
  ] as const;
  const { station, session }: { station: Station; session: SessionState } = $props();
  const { set, score } = $derived(session);
  const keeper = $derived.by(() => {
    const all = Object.entries({ level: 'Level', ...KNOBS });
    const ofScore = all.filter(([key]) => isScoresMaster(session, key)).map(([, label]) => label);
    if (ofScore.length === all.length) return 'Changes go to the score.';
    return ofScore.length === 0 ? 'Changes go to the set.' : `In the score: ${ofScore.join(', ')}.`;
  });
  const own = $derived({ station, strip: 0, scope: 'master' } as const);
</script>

<section class="card" aria-label="Master">
  <div class="shared">
    <h2>Master</h2>
    {#if score}<small class="quiet">{keeper}</small>{/if}
    <div class="knobs">
      {#each Object.entries(KNOBS) as [key, label] (key)}<Control {...own} {key} {label} />{/each}
    </div>
    {#each FILES as { part, label, accept, none } (part)}
      <div class="file">
        <FileButton label="{label} file" {accept} take={(file) => retune(station, part, file)}>{label}…</FileButton>
        <span class={set[part] ? 'clipped' : 'quiet'} title={set[part]?.name}>{set[part]?.name ?? none}</span>
        {#if set[part]}
          <button
            class="bare push"
            aria-label="Remove the {part}"
            onclick={() => station.send({ kind: 'rack-retune', part, file: null })}
          >
            <Icon name="close" />
          </button>
        {/if}
      </div>
    {/each}
  </div>
  <Control {...own} key="level" look="fader" spoken="Master level" />
  <LevelMeter label="Master meter" upright peaks={[station.meters.left, station.meters.right]} />
</section>

<style>
  section {
    display: flex;
  }

  .shared {
    display: flex;
    flex-direction: column;
    gap: 0.4rem;
    width: 17.5rem;
  }

  h2 {
    margin: 0;
  }

  .knobs {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    margin-bottom: auto;
  }

  .file {
    display: flex;
    align-items: center;
    gap: 0.6rem;
  }

  .file > :global(:first-child) {
    flex: 0 0 6.2rem;
  }

  @media (width < 1200px) {
    section {
      --knob: 3.1rem;
      --field: 4.6rem;
      padding: 0.6rem;
    }

    .shared {
      gap: 0.2rem;
      width: 12rem;
    }

    .file {
      gap: 0.3rem;
      font-size: 0.85rem;
      line-height: 1.1;
    }

    .file > :global(:first-child) {
      flex-basis: 5.5rem;
    }
  }
</style>
