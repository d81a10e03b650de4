<script lang="ts">
  import { encode } from 'uqr';
  import type { Station } from '../station.svelte';
  import Pick from './Pick.svelte';

  const { station }: { station: Station } = $props();
  const { tablet, networks } = $derived(station.window);
  const code = $derived(tablet && encode(tablet.address, { border: 3, ecc: 'M' }));
  const squares = $derived(
    code?.data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join(''),
  );
</script>

<section class="card" aria-label="Tablet">
  <h2>Tablet</h2>
  <div class="labelled">
    <Pick
      label="Control surface"
      entries={[[null, 'Off'], ...networks.map(({ host, name }) => [host, `On ${name} (${host})`] as const)]}
      value={tablet?.host ?? null}
      choose={(host) => station.send({ kind: 'window-tablet', host })}
    />
  </div>
  {#if tablet && code}
    <div class="code">
      <svg role="img" aria-label="The address as a QR code" viewBox="0 0 {code.size} {code.size}">
        <path d={squares} />
      </svg>
      <p class="note">
        <code>{tablet.address}</code>
        Whoever has this address controls Soundpost. It is not encrypted, so use a network that you trust.
      </p>
    </div>
  {:else}
    <p class="note">Shows this window on a tablet on the same network. The sound stays here.</p>
  {/if}
</section>

<style>
  .code {
    display: flex;
    gap: 1rem;
    margin-top: 0.8rem;
  }

  svg {
    flex: none;
    width: 11rem;
    height: 11rem;
    border-radius: 6px;
    background: #fff;
    shape-rendering: crispEdges;
  }

  code {
    display: block;
    margin-bottom: 0.5rem;
    color: var(--text);
    user-select: all;
  }
</style>
