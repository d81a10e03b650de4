// A computer on which no device addon loads.
const load = process.dlopen;
process.dlopen = (module, path, ...rest) => {
  if (/naudiodon|midi|audify|web-audio/.test(path)) throw new Error(`${path}: cannot open shared object file`);
  return load(module, path, ...rest);
};
