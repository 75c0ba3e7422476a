export default {
  summary: "print the keys of a file's tree, or of the map at a path",
  usage: "FILE [KEY...]",

  async run([name, ...path], { open }) {
    if (name === undefined) throw new Error("name a file");
    const { tree } = await open(name);
    const map = path.reduce((parent, key) => parent?.[key], tree);
    if (typeof map !== "object" || map === null) throw new Error(`there is no map at ${path.join(".")}`);
    console.log(Object.keys(map).join("\n"));
  },
};
