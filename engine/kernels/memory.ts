// Under V8's sandbox, as in Electron, a process can have only 124 WebAssembly memories. So models share them.
//
//   arena:  | each module's static tables | a model's region | a model's region | ... unused
import { GROUP_BYTES, PAGE_BYTES } from './layout';

const USUAL_BYTES = 2 ** 24;
/** Each arena is this many times the last, so that any number of models needs only a few. */
const GROWTH = 4;
const LARGEST_BYTES = 2 ** 30;
const COMMON_BYTES = 2 ** 27;

export interface KernelModule {
  /** In base 64. */
  readonly wasm: string;
  /** Where the static tables of all modules end. */
  readonly staticBytes: number;
}

export interface Region {
  readonly exports: WebAssembly.Exports;
  readonly buffer: ArrayBuffer;
  readonly start: number;
}

const compiled = new Map<KernelModule, WebAssembly.Module>();

function bytesOf({ wasm }: KernelModule): Uint8Array<ArrayBuffer> {
  const text = atob(wasm);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function compile(module: KernelModule): WebAssembly.Module {
  const known = compiled.get(module) ?? new WebAssembly.Module(bytesOf(module));
  compiled.set(module, known);
  return known;
}

/**
 * One memory, which never grows, so that views into it stay valid. It has one instance of each module: V8 calls a kernel
 * without boxing its arguments only where the call always meets the same instance.
 */
class Arena {
  private readonly memory: WebAssembly.Memory;
  private readonly instances = new Map<KernelModule, WebAssembly.Instance>();

  constructor(
    readonly bytes: number,
    private unused: number,
  ) {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  }

  get freeBytes(): number {
    return this.bytes - this.unused;
  }

  take(module: KernelModule, bytes: number): Region | undefined {
    const start = GROUP_BYTES * Math.ceil(this.unused / GROUP_BYTES);
    if (start + bytes > this.bytes) return undefined;
    this.unused = start + bytes;
    const { memory } = this;
    const instance = this.instances.get(module) ?? new WebAssembly.Instance(compile(module), { env: { memory } });
    this.instances.set(module, instance);
    return { exports: instance.exports, buffer: memory.buffer, start };
  }
}

/** The kernels' memory for any number of models on one thread. Pages cost nothing until they are written to. */
export class KernelMemory {
  private static common: KernelMemory | undefined;
  private arena: Arena | undefined;

  constructor(private readonly firstBytes = USUAL_BYTES) {}

  /**
   * For a host that brings no memory. V8 collects the whole heap for every second memory that is made, which takes longer
   * than a short note does to render. So hosts that follow one another, as a fit's do, share one until it is nearly full.
   */
  static forAnyHost(): KernelMemory {
    const arena = this.common?.arena;
    if (arena && (arena.bytes > COMMON_BYTES || arena.freeBytes < USUAL_BYTES)) this.common = undefined;
    return (this.common ??= new KernelMemory(COMMON_BYTES));
  }

  /** Zeroed. It is freed when its arena's models have all gone. */
  take(module: KernelModule, bytes: number): Region {
    const region = this.arena?.take(module, bytes);
    if (region) return region;
    const wanted = this.arena ? Math.min(LARGEST_BYTES, GROWTH * this.arena.bytes) : this.firstBytes;
    this.arena = new Arena(Math.max(wanted, module.staticBytes + GROUP_BYTES + bytes), module.staticBytes);
    return this.take(module, bytes);
  }
}
