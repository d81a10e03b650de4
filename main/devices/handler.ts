import { InputError } from '../../engine/errors';
import { instrumentById } from '../../engine/instruments/registry';
import type { Preferences } from '../library/preferences';
import type { RequestHandler, Send, Services } from '../request-handler';
import type { Session } from '../session/session';
import { DeviceManager } from './device-manager';
import { listSerialPorts } from './knob-box';
import { type Latency, measureLatency } from './latency';
import type { DeviceRequest } from './protocol';

const METER_PERIOD_MS = 33;

export class DeviceHandler implements RequestHandler<DeviceRequest> {
  readonly devices: DeviceManager;
  private readonly meterTimer: NodeJS.Timeout;

  constructor(
    private readonly services: Services,
    private readonly session: Session,
    { audio, ignoredMidiPorts }: Preferences,
  ) {
    const { engine, broadcast } = services;
    this.devices = new DeviceManager(engine, audio, ignoredMidiPorts);
    this.devices.on('change', () => this.greet(broadcast)).on('notice', (text) => broadcast({ kind: 'notice', text }));
    this.meterTimer = setInterval(() => broadcast({ kind: 'meters', reading: engine.meters.take() }), METER_PERIOD_MS);
  }

  greet(send: Send): void {
    send({ kind: 'rig', state: this.devices.state });
  }

  async handle(request: DeviceRequest, reply: Send): Promise<void> {
    const { devices, services } = this;
    switch (request.kind) {
      case 'devices-choose-audio':
        services.remember('audio', request.choice);
        return devices.chooseAudio(request.choice);
      case 'devices-want-midi-port':
        devices.wantMidiPort(request.name, request.wanted);
        services.remember('ignoredMidiPorts', [...devices.ignoredPorts]);
        return;
      case 'devices-refresh':
        return devices.refresh();
      case 'devices-list-serial-ports':
        reply({ kind: 'serial-ports', paths: await listSerialPorts() });
        return;
      case 'devices-measure-latency': {
        let latency: Latency | null = null;
        try {
          this.refuseFeedback();
          latency = await measureLatency(services.engine);
        } finally {
          reply({ kind: 'latency', latency });
        }
      }
    }
  }

  close(): void {
    clearInterval(this.meterTimer);
    this.devices.close();
  }

  private refuseFeedback(): void {
    for (const { patch } of this.session.state.set.strips) {
      if (!instrumentById(patch.instrument).hears?.(patch.parameters)) continue;
      throw new InputError(
        `${patch.name} is played by the input, and would howl through a cable from the output. Load another patch first.`,
      );
    }
  }
}
