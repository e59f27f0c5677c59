// Reads the bytes of a trace and of the messages in it.

const utf8 = new TextDecoder();

// Every read past the end throws a RangeError.
class Reader {
  constructor(bytes, at = 0) {
    Object.assign(this, { bytes, at, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) });
  }

  get more() { return this.at < this.bytes.length; }

  // Returns the position at which the skipped bytes begin.
  skip(size) {
    if (size < 0 || this.at + size > this.bytes.length) throw new RangeError();
    return (this.at += size) - size;
  }

  byte() { return this.bytes[this.skip(1)]; }
  take(size) { return this.bytes.subarray(this.skip(size), this.at); }

  // An unsigned msgpack integer. One of 64 bits is returned as a BigInt.
  word() {
    const first = this.byte();
    if (first < 0x80) return first;
    if (first === 0xcc) return this.byte();
    if (first === 0xcd) return this.view.getUint16(this.skip(2));
    if (first === 0xce) return this.view.getUint32(this.skip(4));
    if (first === 0xcf) return this.view.getBigUint64(this.skip(8));
    throw new RangeError();
  }

  // The length that comes before a msgpack byte string of under 64 KiB.
  length() { return this.byte() === 0xc4 ? this.byte() : this.view.getUint16(this.skip(2)); }
}

async function inflate(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// One of the msgpack extension types of cleave/_messages.py.
function pythonExtension(from, size) {
  const code = from.byte(), content = new Reader(from.take(size)), items = [];
  if (code === 5) return BigInt.asIntN(8 * size, content.bytes.reduce((sum, byte) => sum << 8n | BigInt(byte), 0n));
  while (content.more) items.push(pythonValue(content));
  const brackets = { 1: ["[", "]"], 2: ["{", "}"], 3: ["{", "}"], 4: ["complex(", ")"] }[code];
  if (!brackets) throw new RangeError();
  return brackets.join(items.join(", "));
}

// A msgpack value, much as Python would print it.
function pythonValue(from) {
  const first = from.byte(), next = () => pythonValue(from);
  const fixed = (type, size) => from.view[`get${type}`](from.skip(size));
  const size = (power) => fixed(`Uint${8 << power}`, 1 << power);
  const several = (count, read) => {
    const list = [];
    while (list.length < count) list.push(read());
    return list.join(", ");
  };
  const tuple = (count) => `(${several(count, next)})`, dict = (count) => `{${several(count, () => `${next()}: ${next()}`)}}`;
  const text = (count) => `'${utf8.decode(from.take(Math.min(count, from.bytes.length - from.at)))}'`;
  // Each form has its lowest first byte, and a reader that gets the distance from that byte.
  const [lowest, read] = [
    [0xe0, (n) => n - 32], [0xde, (n) => dict(size(n + 1))], [0xdc, (n) => tuple(size(n + 1))], [0xd9, (n) => text(size(n))],
    [0xd4, (n) => pythonExtension(from, 1 << n)], [0xd3, () => fixed("BigInt64", 8)], [0xd0, (n) => fixed(`Int${8 << n}`, 1 << n)],
    [0xcf, () => fixed("BigUint64", 8)], [0xcc, size], [0xca, (n) => fixed(`Float${32 << n}`, 4 << n)],
    [0xc7, (n) => pythonExtension(from, size(n))], [0xc4, (n) => `b${text(size(n))}`], [0xc2, (n) => (n ? "True" : "False")],
    [0xc1, null], [0xc0, () => "None"], [0xa0, text], [0x90, tuple], [0x80, dict], [0, (n) => n],
  ].find(([byte]) => first >= byte);
  if (!read) throw new RangeError();
  return String(read(first - lowest));
}

// Bytes that a C program sends as text would also pass for words, so those are shown both ways.
function wordsOf(bytes, isCut) {
  const from = new Reader(bytes), words = [];
  while (from.more && (!isCut || from.at + 9 <= bytes.length)) words.push(from.word());
  const isText = bytes.length > 3 && bytes.every((byte) => byte >= 32 && byte < 127);
  return isText ? `“${utf8.decode(bytes)}” (${words.join(" ")})` : words.join(" ");
}

function spellMessage({ content, leftOut }, format) {
  const rest = leftOut ? ` … (${number(content.length + leftOut)} bytes)` : "";
  if (!content.length) return "(empty)";
  try {
    if (format === "json") return utf8.decode(content) + rest;
    return (format === "python" ? pythonValue(new Reader(content)) : wordsOf(content, leftOut > 0)) + rest;
  } catch {
    return Array.from(content, (byte) => byte.toString(16).padStart(2, "0")).join(" ") + rest;
  }
}
