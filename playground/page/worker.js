// Runs Picky. The first message is the compiled module, and each later one is a question.

let picky;

/** Half of a surrogate pair is no text to Rust. Its replacement has the same length. */
const wellFormed = (_, value) => (typeof value === "string" ? value.toWellFormed() : value);

function answer(question) {
  const bytes = new TextEncoder().encode(JSON.stringify(question, wellFormed));
  // The memory may grow in any call, so a view of it is made afterwards.
  const buffer = (length) => {
    const start = picky.picky_buffer(length) >>> 0;
    return new Uint8Array(picky.memory.buffer, start, length);
  };
  buffer(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(buffer(picky.picky_answer())));
}

onmessage = ({ data }) => {
  try {
    if (data instanceof WebAssembly.Module) {
      picky = new WebAssembly.Instance(data).exports;
    } else {
      postMessage({ answer: answer(data) });
    }
  } catch {
    postMessage({ failure: "This needs more stack or memory than the browser allows. The `picky` command has more." });
  }
};
