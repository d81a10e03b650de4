import { InputError } from '../../engine/errors';
import { instrumentById } from '../../engine/instruments/registry';
import type { Desk, Send, Studio } from '../desk';
import type { Preferences } from '../library/preferences';
import type { Workbench } from '../stage/workbench';
import { listSerialPorts } from './knob-box';
import { type Latency, measureLatency } from './latency';
import type { DeviceRequest } from './protocol';
import { Rig } from './rig';

const METER_PERIOD_MS = 33;

export class DeviceDesk implements Desk<DeviceRequest> {
  readonly rig: Rig;
  private readonly meterTimer: NodeJS.Timeout;

  constructor(
    private readonly studio: Studio,
    private readonly workbench: Workbench,
    { audio, ignoredMidiPorts }: Preferences,
  ) {
    const { engine, broadcast } = studio;
    this.rig = new Rig(engine, audio, ignoredMidiPorts);
    this.rig.on('change', () => this.greet(broadcast)).on('notice', (text) => broadcast({ kind: 'notice', text }));
    this.meterTimer = setInterval(() => broadcast({ kind: 'meters', reading: engine.meters.take() }), METER_PERIOD_MS);
  }

  greet(send: Send): void {
    send({ kind: 'rig', state: this.rig.state });
  }

  async handle(request: DeviceRequest, reply: Send): Promise<void> {
    const { rig, studio } = this;
    switch (request.kind) {
      case 'devices-choose-audio':
        studio.remember('audio', request.choice);
        return rig.chooseAudio(request.choice);
      case 'devices-want-midi-port':
        rig.wantMidiPort(request.name, request.wanted);
        studio.remember('ignoredMidiPorts', [...rig.ignoredPorts]);
        return;
      case 'devices-refresh':
        return rig.refresh();
      case 'devices-list-serial-ports':
        reply({ kind: 'serial-ports', paths: await listSerialPorts() });
        return;
      case 'devices-measure-latency': {
        let latency: Latency | null = null;
        try {
          this.refuseFeedback();
          latency = await measureLatency(studio.engine);
        } finally {
          reply({ kind: 'latency', latency });
        }
      }
    }
  }

  close(): void {
    clearInterval(this.meterTimer);
    this.rig.close();
  }

  private refuseFeedback(): void {
    for (const { patch } of this.workbench.state.set.strips) {
      if (!instrumentById(patch.instrument).hears?.(patch.parameters)) continue;
      throw new InputError(
        `${patch.name} is played by the input, and would howl through a cable from the output. Load another patch first.`,
      );
    }
  }
}
