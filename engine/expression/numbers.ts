// Numbers as C and C++ write and read them, which is how `vdb_ax` and ExprTk do.

/** The exact decimal digits of a size times a power of ten, rounded to a whole number with ties to even. */
function scaled(size: number, power: number): bigint {
  let [whole, halvings] = [size, 0n];
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  const ten = BigInt(`1${'0'.repeat(Math.abs(power))}`);
  const [top, bottom] = power >= 0 ? [BigInt(whole) * ten, 1n << halvings] : [BigInt(whole), ten << halvings];
  const [quotient, twiceRest] = [top / bottom, 2n * (top % bottom)];
  return twiceRest > bottom || (twiceRest === bottom && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

function signed(value: number, write: (size: number) => string): string {
  if (Number.isNaN(value)) return 'nan';
  const size = Math.abs(value);
  return (value < 0 || Object.is(value, -0) ? '-' : '') + (size === Infinity ? 'inf' : write(size));
}

function withDecimals(digits: bigint, decimals: number): string {
  const text = String(digits).padStart(decimals + 1, '0');
  return `${text.slice(0, text.length - decimals)}.${text.slice(text.length - decimals)}`;
}

/** `%f`. */
export function asFixed(value: number, decimals = 6): string {
  return signed(value, (size) => withDecimals(scaled(size, decimals), decimals));
}

/** `%g`: six digits, in the shorter of two forms. */
export function asGeneral(value: number): string {
  return signed(value, (size) => {
    const exponent = Number(size.toExponential(5).split('e')[1]);
    const isPlain = exponent >= -4 && exponent < 6;
    const digits = withDecimals(scaled(size, 5 - exponent), isPlain ? 5 - exponent : 5).replace(/\.?0*$/, '');
    return isPlain
      ? digits
      : `${digits}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  });
}

/** `atoi`, by way of a 64-bit integer that saturates. */
export function leadingWhole(text: string): number {
  const value = BigInt(/^[ \t-\r]*(?:\+|(-))?(\d+)/.exec(text)?.slice(1).join('') ?? 0);
  const limit = 1n << 63n;
  return value >= limit ? -1 : Number(BigInt.asIntN(32, value < -limit ? -limit : value));
}

const REAL =
  /^[ \t-\r]*([-+]?)(?:0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?|(inf)|(nan)|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))/i;

/** `atof`. */
export function leadingReal(text: string): number {
  const [, sign, whole, fraction, power = '0', infinity, nan, decimal = '0'] = REAL.exec(text) ?? [];
  let size = infinity ? Infinity : Number(nan ?? decimal);
  if (whole !== undefined) {
    size = parseInt(whole + fraction, 16);
    const twos = Math.max(-5000, Math.min(5000, Number(power) - 4 * fraction.length));
    for (let done = 0; done < Math.abs(twos); done++) size *= twos < 0 ? 0.5 : 2;
  }
  return sign === '-' ? -size : size;
}
