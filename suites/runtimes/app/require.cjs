const asdf = require("asdf-ts");
const { main } = require("./program.js");

main(asdf);
