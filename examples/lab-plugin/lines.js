// A format: a .lines file is a list of words, one to a line.
export default {
  async read(source) {
    const text = new TextDecoder().decode(await source.read(0, source.size));
    return { words: text.split("\n").filter((word) => word !== "") };
  },

  // `get` passes the value that it chose, and `convert` the whole tree.
  *write(value) {
    const words = Array.isArray(value) ? value : value.words;
    if (!Array.isArray(words)) throw new Error("it takes a list, or a tree with a list under words");
    for (const word of words) yield `${word}\n`;
  },
};
