// The page's texts, in the part of its address after `#`, which no server sees.

/** The bytes that a link may stand for. A short one could hold gigabytes. */
const LARGEST = 1 << 20;

export async function pack(fields) {
  const stream = new Blob([JSON.stringify(fields)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives only those fields that are text. Throws if the link is damaged or too large. */
export async function unpack(link) {
  const bytes = Uint8Array.from(atob(link.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  let length = 0;
  const limit = new TransformStream({
    transform(chunk, controller) {
      length += chunk.length;
      if (length > LARGEST) throw new RangeError("the link is too large");
      controller.enqueue(chunk);
    },
  });
  // The bytes go in a few at a time, as each piece is inflated whole.
  const pieces = Array.from({ length: Math.ceil(bytes.length / 1024) }, (_, at) => bytes.subarray(1024 * at, 1024 * (at + 1)));
  const source = new ReadableStream({ pull: (controller) => (pieces.length ? controller.enqueue(pieces.shift()) : controller.close()) });
  const fields = await new Response(source.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit)).json();
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => typeof value === "string"));
}
