// A computer on which neither device addon could be built.
const load = process.dlopen;
process.dlopen = (module, path, ...rest) => {
  if (/naudiodon|midi/.test(path)) throw new Error(`${path}: cannot open shared object file`);
  return load(module, path, ...rest);
};
