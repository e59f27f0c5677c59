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

// A value in version 2 of Python's marshal format, much as Python would print it.
function pythonValue(from) {
  const { view } = from, int = () => view.getInt32(from.skip(4), true), real = () => view.getFloat64(from.skip(8), true);
  const items = () => {
    const list = [];
    for (let left = int(); left > 0; left--) list.push(pythonValue(from));
    return list.join(", ");
  };
  const long = () => {
    let size = int(), value = 0n;
    for (let i = 0; i < Math.abs(size); i++) value |= BigInt(view.getUint16(from.skip(2), true)) << BigInt(15 * i);
    return size < 0 ? -value : value;
  };
  const pairs = () => {
    const list = [];
    for (let key; (key = pythonValue(from)) !== ""; ) list.push(`${key}: ${pythonValue(from)}`);
    return list.join(", ");
  };
  const text = () => `'${utf8.decode(from.take(Math.min(int(), from.bytes.length - from.at)))}'`;
  const read = {
    0: () => "", N: () => "None", T: () => "True", F: () => "False", i: int, l: long, g: real, u: text,
    y: () => `complex(${real()}, ${real()})`, s: () => `b${text()}`, "(": () => `(${items()})`, "[": () => `[${items()}]`,
    "<": () => `{${items()}}`, ">": () => `{${items()}}`, "{": () => `{${pairs()}}`,
  }[String.fromCharCode(from.byte())];
  if (!read) throw new RangeError();
  return String(read());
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
    return (format === "marshal" ? pythonValue(new Reader(content)) : wordsOf(content, leftOut > 0)) + rest;
  } catch {
    return Array.from(content, (byte) => byte.toString(16).padStart(2, "0")).join(" ") + rest;
  }
}
