<!-- What the whole rack shares: its level, its room and its tuning. -->
<script lang="ts">
  import { MASTER_PARAMETERS } from '../../engine/host/parameters';
  import { isScoresMaster, type SessionState } from '../../engine/host/sets/session-state';
  import Control from '../controls/Control.svelte';
  import FileButton from '../controls/FileButton.svelte';
  import Icon from '../controls/Icon.svelte';
  import { retune } from '../library/actions';
  import type { Station } from '../station.svelte';
  import LevelMeter from '../status/LevelMeter.svelte';

  const FILES = [
    { part: 'scale', label: 'Scale', accept: '.scl', none: 'Equal temperament' },
    { part: 'keymap', label: 'Keymap', accept: '.kbm', none: 'From middle C' },
  ] as const;
  const { station, session }: { station: Station; session: SessionState } = $props();
  const { set, score } = $derived(session);
  const ofScore = $derived(Object.keys(MASTER_PARAMETERS).map((key) => isScoresMaster(session, key)));
  const keeper = $derived(
    ofScore.every(Boolean) ? 'the score' : ofScore.some(Boolean) ? 'the score where it states them' : 'the set',
  );
  const own = $derived({ station, strip: 0, scope: 'master' } as const);
</script>

<section class="card" aria-label="Master">
  <div class="shared">
    <h2>
      Master {#if score}<small class="quiet">Changes go to {keeper}</small>{/if}
    </h2>
    <div class="knobs">
      <Control {...own} key="roomTime" label="Room time" />
      <Control {...own} key="roomTone" label="Room tone" />
      <Control {...own} key="referencePitch" label="Pitch of A4" />
    </div>
    {#each FILES as { part, label, accept, none } (part)}
      <div class="file">
        <FileButton label="{label} file" {accept} take={(file) => retune(station, part, file)}>{label}…</FileButton>
        <span class="clipped" class:quiet={!set[part]}>{set[part]?.name ?? none}</span>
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

  small {
    font-weight: 400;
    letter-spacing: normal;
    text-transform: none;
  }

  .knobs {
    display: flex;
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
</style>
