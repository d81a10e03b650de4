<!-- The templates and the examples. -->
<script lang="ts">
  import type { ScoreState } from '../../main/score/protocol';
  import { capitalised } from '../controls/wording';

  const { score, choose, close }: { score: ScoreState; choose: (path: string) => void; close: () => void } = $props();
</script>

<dialog class="card" aria-label="New score" {@attach (dialog) => dialog.showModal()} oncancel={close}>
  {#each Object.entries({ Templates: score.templates, Examples: score.examples }) as [heading, files] (heading)}
    <h2>{heading}</h2>
    <div class="choices">
      {#each files as { name, path, about } (path)}
        <button onclick={() => choose(path)}>
          <strong>{capitalised(name.replaceAll('-', ' '))}</strong>
          <small class="quiet">{about}</small>
        </button>
      {/each}
    </div>
  {/each}
  <div class="row"><button class="push" onclick={close}>Cancel</button></div>
</dialog>

<style>
  dialog.card {
    width: 58rem;
    max-width: 92vw;
  }

  .choices {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 0.5rem;
    margin-bottom: 1rem;
  }

  .choices button {
    display: grid;
    align-content: start;
    padding: 0.5rem 0.75rem;
    text-align: left;
  }

  small {
    font-weight: 400;
  }
</style>
