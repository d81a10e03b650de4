import Module from 'node:module';

/** Has `require` answer with what `make` gives, or throws, for a name that starts with `name`. */
export function replaceModule(name, make) {
  const load = Module._load;
  Module._load = (wanted, ...rest) => (wanted.startsWith(name) ? make() : load(wanted, ...rest));
}

export function removeModule(name) {
  replaceModule(name, () => {
    throw Object.assign(new Error(`Cannot find module '${name}'`), { code: 'MODULE_NOT_FOUND' });
  });
}
