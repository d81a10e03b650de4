export type Complex = readonly [real: number, imaginary: number];

export function plus(first: Complex, second: Complex): Complex {
  return [first[0] + second[0], first[1] + second[1]];
}

export function minus(first: Complex, second: Complex): Complex {
  return [first[0] - second[0], first[1] - second[1]];
}

export function times(first: Complex, second: Complex): Complex {
  return [first[0] * second[0] - first[1] * second[1], first[0] * second[1] + first[1] * second[0]];
}

export function scaled([real, imaginary]: Complex, factor: number): Complex {
  return [real * factor, imaginary * factor];
}

export function conjugate([real, imaginary]: Complex): Complex {
  return [real, -imaginary];
}

export function powerOf([real, imaginary]: Complex): number {
  return real * real + imaginary * imaginary;
}

export function over(first: Complex, second: Complex): Complex {
  return scaled(times(first, conjugate(second)), 1 / powerOf(second));
}

export function angleOf([real, imaginary]: Complex): number {
  return Math.atan2(imaginary, real);
}

export function polar(size: number, angle: number): Complex {
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

export function raised(value: Complex, exponent: number): Complex {
  return polar(powerOf(value) ** (exponent / 2), angleOf(value) * exponent);
}
